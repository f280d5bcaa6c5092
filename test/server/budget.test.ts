import { beforeAll, describe, expect, it } from "vitest";
import { tasksDuring, useServer } from "../support/server.ts";
import { endedRun, GENERATOR, madeUpPositions, saveBook, startSweep } from "../support/sweeps.ts";

const BUDGET = 3e7;
const server = useServer({ OBLIGO_MAX_WORK: String(BUDGET) });

beforeAll(async () => {
  await saveBook(server, "rated", madeUpPositions(30));
  const withPds = (pdOf) => madeUpPositions(3000).map((own, at) => ({ ...own, rating: undefined, pd: pdOf(at) }));
  await saveBook(
    server,
    "alike",
    withPds((at) => (1 + (at % 5)) / 100),
  );
  await saveBook(
    server,
    "distinct",
    withPds((at) => (1 + at) / 1e5),
  );
  const model = { generator: GENERATOR };
  await server.ask(`mutation ($model: ModelInput!) { saveModel(key: "stored", model: $model) { version } }`, { model });
});

const input = (paths, more = "") =>
  `input: { model: { base: "stored" }, copula: { correlation: 0.2 }, asOf: "2026-01-01", numerics: { paths: ${paths} } ${more} }`;
const onBook = (fields, key = "rated") => `portfolio(key: "${key}") { ${fields} }`;
const risk = (paths, fields = "expectedLoss { value }", more = "") => `risk(${input(paths, more)}) { ${fields} }`;
const names = Array.from({ length: 20 }, (_, at) => `{ id: "n${at}" }`);
const pricer = (paths) => `pricer(model: { clock: { constant: 0.1 } }, names: [${names}],
  numerics: { method: MONTE_CARLO, paths: ${paths} }) { defaultCount(horizon: 1) { value } }`;

/** The paths at which `field` takes about a `share` of the budget, going by the refusal of far too many. */
async function pathsFor(field, share) {
  const [, work] = /([\d,]+) is over the limit/.exec(await server.refusal(`{ ${field(1e6)} }`));
  return Math.round((share * BUDGET * 1e6) / Number(work.replaceAll(",", "")));
}

describe("a request over its budget", () => {
  const plain = (paths) => onBook(risk(paths));
  const late = (paths) =>
    `portfolios(key: "rated", latestOnly: true) { nodes { ${risk(paths, undefined, "mode: MIGRATION")} } }`;

  it.each([
    ["a risk", plain],
    ["a pricer", pricer],
  ])("starts no simulation, though %s is ready before the alias that exceeds it", async (_, early) => {
    const fields = [early(await pathsFor(early, 0.6)), late(await pathsFor(late, 0.6))];
    const tasks = await tasksDuring(server, async () => {
      expect(await server.refusal(`{ a: ${fields[0]} b: ${fields[1]} }`)).toMatch(/^LIMIT_EXCEEDED.*OBLIGO_MAX_WORK/);
    });
    const simulations = (names) => names.filter((name) => /simulate|answer/.test(name));
    expect(simulations(tasks)).toEqual([]);
    for (const alone of fields) {
      expect(simulations(await tasksDuring(server, () => server.ask(`{ ${alone} }`)))).not.toEqual([]);
    }
  });

  const search = (paths) => `reverseStress(${input(paths)}, shock: { field: CLOCK_SCALE }, to: 9,
    measure: EXPECTED_LOSS, limit: 1000) { outcome }`;
  const contributions = (paths) => risk(paths, "contributions(level: 0.01, by: SECTOR) { name }");

  it.each([
    ["a search", search, 0.2],
    ["contributions", contributions, 0.7],
  ])("starts no simulation if the later steps of %s would not fit", async (_, field, share) => {
    const paths = await pathsFor(plain, share);
    const tasks = await tasksDuring(server, async () => {
      expect(await server.refusal(`{ ${onBook(field(paths))} }`)).toMatch(/^LIMIT_EXCEEDED.*OBLIGO_MAX_WORK/);
    });
    expect(tasks).not.toContain("simulateBlock");
  });
});

it("charges for every scenario of a stored run before it simulates any again", async () => {
  const model = { generator: GENERATOR, sectorEffects: [{ sector: "Energy", effect: { multiplier: 1.2 } }] };
  const calm = (paths) =>
    onBook(`risk(input: { model: { base: "stored" }, asOf: "2026-01-01", numerics: { paths: ${paths} } }) {
      expectedLoss { value } }`);
  const risk = { model, asOf: "2026-01-01", numerics: { paths: await pathsFor(calm, 0.15) } };
  const grid = [{ field: "CLOCK_SCALE", range: { from: 1, to: 2, count: 8 } }];
  const id = await startSweep(server, { portfolio: "rated", risk, grid });
  await endedRun(server, id);
  const contagion = (first) => `{ run(id: ${id}) { results(first: ${first}) {
    risk { contagion { expectedLoss { share { value } } } } } } }`;
  const tasks = await tasksDuring(server, async () => {
    expect(await server.refusal(contagion(8))).toMatch(/^LIMIT_EXCEEDED.*OBLIGO_MAX_WORK/);
  });
  expect(tasks).not.toContain("simulateBlock");
  await server.ask(contagion(1));
});

it.each([
  `expectedLossByYear(model: {}, asOf: "2026-01-01", years: 2) { warnings }`,
  `presentValue(model: {}, asOf: "2026-01-01") { value }`,
  `risk(input: { model: {}, mode: MIGRATION, asOf: "2026-01-01", numerics: { paths: 100 } }) { warnings }`,
])("charges for the curve of each distinct pd in %s", async (field) => {
  await server.ask(`{ ${onBook(field, "alike")} }`);
  expect(await server.refusal(`{ ${onBook(field, "distinct")} }`)).toMatch(/^LIMIT_EXCEEDED.*curves for 3000 distinct/);
});
