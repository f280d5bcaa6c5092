// Each figure of a guaranty on the made-up example book, against the time that its value takes.
import { clientOf } from "../test/support/client.ts";
import { report, timed, withServer } from "./support.ts";

const HALF_THE_DEADLINE = 150;
const FIELDS = {
  "Every guarantee's worth": "guarantees { worth { value } }",
  "The break-even": "breakEvenScale { value }",
  "The odds ratios": "guaranteed { oddsRatios { estimate { value } } }",
};

async function measure({ url }) {
  const secondsFor = (fields, maturity = 1) =>
    timed(() =>
      clientOf(url).ask(`{ portfolio(key: "example-book") {
        pricer(model: { base: "example-contagion" }, asOf: "2026-01-01") { portfolioGuaranty(maturity: ${maturity}) { ${fields} } }
      } }`),
    );
  const value = await secondsFor("value { value }");
  report("The value of a 2,000-obligor book's guarantees over a year, on 100,000 paths", value, "s");
  for (const [label, fields] of Object.entries(FIELDS))
    report(label, (await secondsFor(fields)) / value, "times as long");
  report("Every guarantee's worth over five years", await secondsFor("guarantees { worth { value } }", 5), "s", {
    atMost: HALF_THE_DEADLINE,
  });
  const ofLoans = `{ portfolio(key: "example-book") {
    guaranteeValues(input: { model: { base: "example-contagion" }, asOf: "2026-01-01", horizon: 5 }) { totalCount } } }`;
  report(
    "The same by guaranteeValues, on the loans' own maturities",
    await timed(() => clientOf(url).ask(ofLoans)),
    "s",
    {
      atMost: HALF_THE_DEADLINE,
    },
  );
}

await withServer(measure, { OBLIGO_EXAMPLES: "true" });
