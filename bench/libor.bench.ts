// The Libor model through the API, and the engine alone on one thread.
import { clientOf } from "../test/support/client.ts";
import { BROWNIAN, liborSpec, MERTON, NIG, SEVEN_CLASSES, simulate } from "../test/support/libor.ts";
import { medianSeconds, report, withServer } from "./support.ts";

const PATHS = 20_000;
const SEVEN = { generator: SEVEN_CLASSES, periods: 10, premium: 0.001 };
const oneDriver = liborSpec({ ...SEVEN, drivers: [MERTON] });
const twoDrivers = liborSpec({
  ...SEVEN,
  drivers: [BROWNIAN, NIG],
  volatility: [0.25, 0],
  spreadVolatility: () => [-0.1, 0.33],
});

const fields = SEVEN_CLASSES.ratings.slice(0, -1).map(
  (rating) => `cap${rating}: cap(rating: "${rating}", strike: 0.04, start: 0.5, end: 5) { value }
    cds${rating}: cdsPremium(rating: "${rating}", maturity: 5) { value }`,
);
const QUERY = `query ($model: LiborModelInput!) {
  liborPricer(model: $model, numerics: { paths: ${PATHS} }) { ${fields.join(" ")} warnings } }`;

const before = process.cpuUsage();
simulate(oneDriver, { paths: PATHS });
report("The engine alone, one driver", process.cpuUsage(before).user / 1e6, "CPU s");

await withServer(async ({ url }) => {
  const seconds = (model) => medianSeconds(() => clientOf(url).ask(QUERY, { model }), { rounds: 3 });
  report(`7 classes, 10 periods, ${PATHS} paths, a cap and a CDS per class`, await seconds(oneDriver), "s", {
    atMost: 3,
  });
  report("The same with two drivers", await seconds(twoDrivers), "s");
});
