// Capital and the allowance of made-up books through the API. OBLIGO_BENCH_POSITIONS sets the larger book's size.
import { dayFromNumber } from "../src/common/days.ts";
import { range } from "../src/common/lists.ts";
import { medianSeconds, report, timed, withServer } from "./support.ts";
import { whileReading } from "./while-reading.ts";

const LARGEST = Number(process.env.OBLIGO_BENCH_POSITIONS ?? 1_000_000);
const RATINGS = ["AA", "A", "BBB", "BBB", "BB", "BB", "B", "CCC"];
const MATRIX = `from,AA,A,BBB,BB,B,CCC,D
AA,92,7,0.7,0.2,0.05,0.03,0.02
A,2,92,5,0.7,0.2,0.04,0.06
BBB,0.2,4,91,4,0.5,0.1,0.2
BB,0.1,0.2,6,85,7,0.9,0.8
B,0,0.1,0.4,6,84,5,4.5
CCC,0,0,0.5,1,15,53.5,30`;
const MODEL = `{ calibration: "made-up", copula: { correlation: 0.2 } }`;
const SCENARIOS = `[{ name: "Up", weight: 0.2, cycle: [1, 0.5] }, { name: "Base", weight: 0.5 },
  { name: "Down", weight: 0.3, cycle: [-2, -1, -0.5] }]`;
const FIGURES = [
  ["Capital", `irbCapital(model: ${MODEL}) { capital }`, 2],
  ["The allowance", `expectedCreditLoss(input: { model: ${MODEL}, scenarios: ${SCENARIOS} }) { allowance }`, 5],
] as const;

/** Two loans an obligor, a fifth of them in stage 2 and a tenth guaranteed, for up to 20 years. */
function tape(size: number): string {
  const rows = range(size).map((row) => {
    const obligor = row >> 1;
    const maturity = dayFromNumber(20_700 + ((row * 7919) % 7300));
    const terms = [1000 + (row % 977), row % 300, 0.75, row % 500, 0.4, 0.05, maturity, row % 5 ? 1 : 2];
    const guarantor = row % 10 === 3 ? `C${(obligor + 1) % (size >> 1)}` : "";
    return `L${row},C${obligor},${RATINGS[obligor % 8]},${terms},${["bullet", "linear", "annuity"][row % 3]},${guarantor}\n`;
  });
  return `id,obligor,rating,drawn,undrawn,ccf,collateral,recovery,coupon,maturity,stage,amortization,guarantor\n${rows.join("")}`;
}

await withServer(async (server) => {
  await server.ask(`mutation ($file: FileInput!) { calibrateFromMatrix(key: "made-up", file: $file) { version } }`, {
    file: { text: MATRIX },
  });
  const seconds = new Map<string, number>();
  for (const size of [LARGEST / 10, LARGEST]) {
    const variables = { key: `book-${size}`, file: { text: tape(size) } };
    const query = `mutation ($key: ID!, $file: FileInput!) {
      importPortfolio(key: $key, file: $file, reportingDate: "2026-06-30") { positionCount } }`;
    const { result, slowestPercent } = await whileReading(server, () => timed(() => server.ask(query, variables)));
    report(`Importing ${size} positions`, result, "s");
    report("  99th percentile of other reads meanwhile", slowestPercent, "ms");
    for (const [label, field, atMost] of FIGURES) {
      const ask = () => server.ask(`{ portfolio(key: "book-${size}") { ${field} } }`);
      const taken = await medianSeconds(ask, { rounds: 3 });
      report(`${label} of ${size} positions`, taken, "s", size <= 100_000 ? { atMost } : {});
      if (seconds.has(label)) report("  against a tenth of them", taken / seconds.get(label)!, "times", { atMost: 12 });
      seconds.set(label, taken);
    }
  }
});
