import { setTimeout as sleep } from "node:timers/promises";

export const GENERATOR = {
  ratings: ["A", "B", "C", "D"],
  rates: [
    [-0.11, 0.09, 0.015, 0.005],
    [0.05, -0.17, 0.09, 0.03],
    [0.01, 0.1, -0.31, 0.2],
    [0, 0, 0, 0],
  ],
};

export const MEASURES = `expectedLoss { value standardError } standardDeviation { value standardError }
  valueAtRisk(level: 0.99) { value standardError } expectedShortfall(level: 0.975) { value standardError }`;

/** Made-up positions. */
export const madeUpPositions = (count, prefix = "o") =>
  Array.from({ length: count }, (_, at) => ({
    obligor: `${prefix}${at}`,
    exposure: 100 + ((at * 7919) % 1000) / 7,
    rating: GENERATOR.ratings[at % 3],
    sector: ["Energy", "Retail"][at % 2],
    maturity: `${2028 + (at % 4)}-06-30`,
  }));

export const saveBook = (server, key, positions) =>
  server.ask(
    `mutation ($key: ID!, $positions: [PositionInput!]!) { savePortfolio(key: $key, positions: $positions) { version } }`,
    { key, positions },
  );

export const START = `mutation ($portfolio: ID!, $risk: RiskInput!, $scenarios: [ScenarioInput!]! = [],
  $grid: [GridAxisInput!], $scenarioSet: ID, $scenarioSetVersion: Int, $name: String, $idempotencyKey: String) {
  startSweep(portfolio: $portfolio, risk: $risk, scenarios: $scenarios, grid: $grid, scenarioSet: $scenarioSet,
    scenarioSetVersion: $scenarioSetVersion, name: $name, idempotencyKey: $idempotencyKey) { id } }`;

export const startSweep = async (server, sweep) => (await server.ask(START, sweep)).startSweep.id;

export const readRun = async (server, id, fields) => (await server.ask(`{ run(id: ${id}) { ${fields} } }`)).run;

/** Waits for `read` to give something true. The test's own timeout is the only deadline, as the machine may be busy. */
export async function until(read) {
  while (!(await read())) await sleep(100);
}

/** The run's `fields`, once it has ended. */
export async function endedRun(server, id, fields = "status") {
  await until(async () => (await readRun(server, id, "finishedAt")).finishedAt);
  return readRun(server, id, fields);
}
