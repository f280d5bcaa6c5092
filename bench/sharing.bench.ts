// While one client sends a request that is too large or too costly, how long do another's reads take, and how much
// memory does the server need? All data is made up. BENCH_ONLY=TEXT keeps the requests with TEXT in their name.
import { setTimeout as sleep } from "node:timers/promises";
import { range } from "../src/common/lists.ts";
import { report, withServer } from "./support.ts";
import { whileReading } from "./while-reading.ts";

const OBLIGORS = 100_000;
/** A request that is still being served by then is abandoned, as an impatient client would. */
const PATIENCE_MS = 8000;
const AFTERMATH_MS = 1500;

const aliases = (count, field) =>
  range(count)
    .map((index) => `a${index}: ${field(index)}`)
    .join(" ");
const links = (count) =>
  range(count).map((at) => ({
    source: `o${at % OBLIGORS}`,
    target: `o${(at + 1 + Math.floor(at / OBLIGORS)) % OBLIGORS}`,
    effect: { multiplier: 2 },
  }));
const SAVE_MODEL = `mutation ($key: ID!, $model: ModelInput!) { saveModel(key: $key, model: $model) { version } }`;
const CYCLE = `factors: [{ id: "x", initial: 1, meanReversion: 0.5, level: 1, volatility: 0.5 }], clock: { loadings: [{ on: "x", weight: 1 }] }`;
const riskOf = (input) =>
  `{ portfolio(key: "book") { risk(input: { asOf: "2026-01-01", ${input} }) { valueAtRisk(level: 0.99) { value } } } }`;

/** Each gives a query and its variables. */
const REQUESTS = {
  "a horizon of 5e-324": () => [riskOf(`model: { base: "web", ${CYCLE} }, horizon: 5e-324, numerics: { paths: 100 }`)],
  "2,000 aliases of 5,000 links": () => [
    `{ ${aliases(2000, () => `model(key: "web") { definition { links { source target effect { multiplier } } } }`)} }`,
  ],
  "300 aliases of a search in 100,000 positions": () => [
    `{ portfolio(key: "book") { ${aliases(300, (at) => `positions(search: "${at}", first: 1) { totalCount }`)} } }`,
  ],
  "5,000 aliased mutations": () => [
    `mutation { ${aliases(5000, () => `saveModel(key: "many", model: {}) { version }`)} }`,
  ],
  "a million empty scenarios": () => [
    `mutation ($s: [ScenarioInput!]!) { startSweep(portfolio: "book", risk: { model: {} }, scenarios: $s) { id } }`,
    { s: new Array(1e6).fill({}) },
  ],
  "1,000,001 positions": () => [
    `mutation ($p: [PositionInput!]!) { savePortfolio(key: "long", positions: $p) { key } }`,
    { p: range(1_000_001).map((at) => ({ obligor: `o${at}`, exposure: 1, pd: 0.01 })) },
  ],
  "a model of 200,000 links": () => [SAVE_MODEL, { key: "large", model: { links: links(200_000) } }],
  "2,000 pricers of a million paths": () => {
    const pricer = `pricer(model: $model, names: $names, numerics: $numerics) { defaultProbability(name: "n0", horizon: 5) { value } }`;
    const factors = [{ id: "x", initial: 0.02, meanReversion: 0.5, level: 0.02, volatility: 0.1 }];
    return [
      `query ($model: ModelInput!, $names: [NameInput!]!, $numerics: NumericsInput) { ${aliases(2000, () => pricer)} }`,
      {
        model: { factors, clock: { loadings: [{ on: "x", weight: 1 }] } },
        names: range(5).map((at) => ({ id: `n${at}` })),
        numerics: { method: "MONTE_CARLO", paths: 1e6 },
      },
    ];
  },
  "a Student t migration with importance sampling": () => [
    riskOf(`model: { calibration: "letters" }, mode: MIGRATION, numerics: { paths: 1000000 },
      copula: { correlation: 0.2, degreesOfFreedom: 4, importanceLevel: 0.999 }`),
  ],
  "100,000 obligors with contagion": () => [
    riskOf(
      `model: { base: "web", sectorEffects: [{ sector: "s0", effect: { addHazard: 0.0001 } }], ${CYCLE} }, numerics: { paths: 1000000 }`,
    ),
  ],
};

async function setUp(server) {
  const rows = range(OBLIGORS).map(
    (at) => `o${at},${100 + (at % 900)},0.01,${"AB"[at % 2]},s${at % 10},2030-01-01,0.04`,
  );
  await server.ask(
    `mutation ($file: FileInput!) { importPortfolio(key: "book", file: $file) { key }
      saveGenerator(key: "letters", generator: { ratings: ["A", "B", "D"], rates: [[-0.1, 0.09, 0.01], [0.05, -0.1, 0.05], [0, 0, 0]] }) { key } }`,
    { file: { text: ["obligor,exposure,pd,rating,sector,maturity,coupon", ...rows].join("\n") } },
  );
  await server.ask(SAVE_MODEL, { key: "web", model: { links: links(5000) } });
}

/** How the request ended, and after how long. */
async function outcomeOf(url, body) {
  const startedAt = performance.now();
  const options = { method: "POST", headers: { "content-type": "application/json" }, body };
  const outcome = await fetch(`${url}/graphql`, { ...options, signal: AbortSignal.timeout(PATIENCE_MS) })
    .then((response) => response.json())
    .then(
      ({ errors }) => errors?.[0].message.slice(0, 150) ?? "answered",
      () => "abandoned",
    );
  const seconds = (performance.now() - startedAt) / 1000;
  await sleep(AFTERMATH_MS);
  return `${seconds.toFixed(1)} s: ${outcome}`;
}

await withServer(
  async (server) => {
    await setUp(server);
    for (const [name, make] of Object.entries(REQUESTS).filter(([name]) =>
      name.includes(process.env.BENCH_ONLY ?? ""),
    )) {
      const [query, variables] = make();
      const body = Buffer.from(JSON.stringify({ query, variables }));
      const { result, slowestPercent, gigabytes } = await whileReading(server, () => outcomeOf(server.url, body));
      console.log(`\n${name}. After ${result}`);
      report("  Another client's reads, 99th percentile", slowestPercent, "ms", { atMost: 200 });
      report("  The server's memory", gigabytes, "GB", { atMost: 1.5 });
    }
  },
  { OBLIGO_LOG_LEVEL: "warn" },
);
