// changeSince against one risk, and the value of every guarantee, on made-up books through the API.
// OBLIGO_BENCH_POSITIONS sets the larger book's size.
import { dayFromNumber } from "../src/common/days.ts";
import { range } from "../src/common/lists.ts";
import { GENERATOR, madeUpObligors } from "./portfolio-books.ts";
import { medianSeconds, report, withServer } from "./support.ts";

const LARGEST = Number(process.env.OBLIGO_BENCH_POSITIONS ?? 100_000);
const ROUNDS = { rounds: 3 };

/** Two loans an obligor, a tenth of them guaranteed. In the later quarter every cause has changed some. */
function tape(size: number, later: boolean): string {
  const obligors = madeUpObligors(size / 2);
  const rows = range(size).flatMap((row) => {
    if (row % 25 === (later ? 0 : 12)) return [];
    const { obligor, exposure, grade } = obligors[row >> 1];
    const rating = GENERATOR.ratings[later && (row >> 1) % 20 === 0 ? Math.min(6, grade + 1) : grade];
    const maturity = dayFromNumber(20_600 + ((row * 7919) % 3650));
    const guarantor = row % 10 === 3 ? obligors[row >> 2].obligor : "";
    const recovery = later && row % 30 === 1 ? 0.3 : 0.4;
    return `L${row},${obligor},${rating},${later ? 0.97 * exposure : exposure},${recovery},${maturity},${guarantor}\n`;
  });
  return `id,obligor,rating,exposure,recovery,maturity,guarantor\n${rows.join("")}`;
}

await withServer(async (server) => {
  let [requests, before] = [0, 0];
  for (const size of [LARGEST / 10, LARGEST]) {
    const key = `book-${size}`;
    for (const date of ["2026-03-31", "2026-06-30"]) {
      await server.ask(
        `mutation ($key: ID!, $file: FileInput!, $date: Date) {
          importPortfolio(key: $key, file: $file, reportingDate: $date) { version } }`,
        { key, date, file: { text: tape(size, date === "2026-06-30") } },
      );
    }
    // Each request has a correlation of its own, so that none finds its book laid out already.
    const secondsFor = (field: string, asOf?: string) =>
      medianSeconds(() => {
        const copula = { correlation: 0.2 + 1e-6 * requests++ };
        const model = { generator: GENERATOR, copula, guaranteeEffect: { multiplier: 2 } };
        const query = `query ($key: ID!, $input: RiskInput!) { portfolio(key: $key) { ${field} } }`;
        return server.ask(query, { key, input: { model, asOf, numerics: { paths: 10_000 } } });
      }, ROUNDS);
    const measures = "expectedLoss { value } expectedShortfall(level: 0.99) { value }";
    const risk = await secondsFor(`risk(input: $input) { ${measures} }`, "2026-06-30");
    const change = await secondsFor("changeSince(version: 1, input: $input, level: 0.99) { expectedLoss { value } }");
    const guarantees = await secondsFor("guaranteeValues(input: $input) { totalCount }");
    report(`risk of ${size} positions`, risk, "s");
    report("  changeSince against it", change / risk, "times", size === LARGEST ? { atMost: 7 } : {});
    if (before) report("  changeSince against a tenth of the positions", change / before, "times", { atMost: 12 });
    report("  guaranteeValues against it", guarantees / risk, "times");
    before = change;
  }
});
