import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, it } from "vitest";
import { tasksDuring, useServer } from "../support/server.ts";
import {
  endedRun,
  GENERATOR,
  madeUpPositions,
  MEASURES,
  readRun,
  saveBook,
  START,
  startSweep,
  until,
} from "../support/sweeps.ts";

const server = useServer();

const asOf = "2026-01-01";
const numerics = { paths: 4000, seed: 7 };
const risk = { model: { generator: GENERATOR }, copula: { correlation: 0.2 }, asOf, numerics };
const factor = (id) => ({ id, initial: 1, meanReversion: 0.5, level: 1, volatility: 0.4 });
const contagious = {
  generator: GENERATOR,
  factors: [factor("cycle")],
  clock: { loadings: [{ on: "cycle", weight: 1 }] },
  sectorEffects: [{ sector: "Energy", effect: { multiplier: 1.2 } }],
};
const sweep = (more) => ({ portfolio: "book", risk, ...more });
const finished = async (more, fields) => endedRun(server, await startSweep(server, sweep(more)), fields);
const runCount = async () => (await server.ask("{ runs { totalCount } }")).runs.totalCount;

async function liveRisk(input, scenario, fields, key = "book") {
  const query = `query ($input: RiskInput!, $scenario: ScenarioInput) {
    portfolio(key: "${key}") { risk(input: $input, scenario: $scenario) { ${fields} } } }`;
  return (await server.ask(query, { input, scenario })).portfolio.risk;
}

beforeAll(() => saveBook(server, "book", madeUpPositions(30).with(1, { ...madeUpPositions(2)[1], guarantor: "o0" })));

describe("results", () => {
  const everything = `${MEASURES} probabilityOfLossAbove(loss: 500) { value standardError } warnings
    histogram(bins: 5) { from to probability }
    contributions(level: 0.95, by: SECTOR) { name estimate { value standardError } }
    contagion { expectedLoss { difference { value standardError } } }
    guaranteeSavings { histogram(bins: 3) { probability baselineProbability } }`;
  const shocks = { notches: 1, defaulted: ["o3"], sectorShocks: [{ sector: "Retail", recoveryShift: -0.1 / 3 }] };

  it.each([
    ["a copula, over several blocks", { ...risk, numerics: { paths: 250_001 } }, shocks],
    [
      "importance sampling",
      { ...risk, copula: { correlation: 0.3, degreesOfFreedom: 5, importanceLevel: 0.99 } },
      shocks,
    ],
    ["contagion", { model: contagious, asOf, numerics }, { factorShocks: [{ factor: "cycle", scale: 2 }] }],
    [
      "migration, with a shock to a factor of the revaluation alone",
      { ...risk, mode: "MIGRATION", revaluation: contagious },
      { rateShift: 0.01, factorShocks: [{ factor: "cycle", shift: 0.5 }] },
    ],
  ])("are the bits of Portfolio.risk under %s", async (_, input, scenario) => {
    const run = await finished(
      { risk: input, scenarios: [scenario] },
      `status base { ${MEASURES} } results { risk { ${everything} } }`,
    );
    expect(run).toEqual({
      status: "SUCCEEDED",
      base: await liveRisk(input, undefined, MEASURES),
      results: [{ risk: await liveRisk(input, scenario, everything) }],
    });
  });

  it("give the change from the base with the error of a paired difference", async () => {
    await saveBook(server, "one", [{ obligor: "x", exposure: 1, recovery: 0 }]);
    const paths = 40_000;
    const input = { model: { clock: { constant: 0.5 } }, numerics: { paths } };
    const { rows, results } = await finished(
      { portfolio: "one", risk: input, scenarios: [{ clockScale: 1.1 }, { name: "as it is" }] },
      `rows(levels: []) { scenario measure value standardError baseValue change changeStandardError }
       results { change { expectedLoss { difference { value standardError } } } }`,
    );
    // On common numbers the two losses differ just when the default falls between the two horizons.
    const exact = Math.exp(-0.5) - Math.exp(-0.55);
    const [stressed, , unchanged] = rows;
    expect(stressed).toMatchObject({ scenario: "Scenario 1", measure: "EXPECTED_LOSS", baseValue: unchanged.value });
    expect(Math.abs(stressed.change - exact)).toBeLessThan(4 * stressed.changeStandardError);
    expect(stressed.changeStandardError / Math.sqrt((exact * (1 - exact)) / paths)).toBeCloseTo(1, 1);
    expect(unchanged).toMatchObject({ scenario: "as it is", change: 0, changeStandardError: 0 });
    expect(results[0].change.expectedLoss.difference).toEqual({
      value: stressed.change,
      standardError: stressed.changeStandardError,
    });
  });

  it("come as rows and as CSV, in parts, and say where a tail is thin", async () => {
    const some = "(levels: [0.9, 0.999], losses: [400], afterNumber: 1, first: 1)";
    const { rows, csv } = await finished(
      { scenarios: [{ name: "=slump" }], grid: [{ field: "NOTCHES", sector: "Energy", values: [0, 1, 2] }] },
      `rows${some} { number measure level loss value warning } csv${some}`,
    );
    expect(rows.map(({ measure, level, loss, warning }) => [measure, level ?? loss, warning !== null])).toEqual([
      ["EXPECTED_LOSS", null, false],
      ["STANDARD_DEVIATION", null, false],
      ["VALUE_AT_RISK", 0.9, false],
      ["VALUE_AT_RISK", 0.999, true],
      ["EXPECTED_SHORTFALL", 0.9, false],
      ["EXPECTED_SHORTFALL", 0.999, true],
      ["PROBABILITY_OF_LOSS_ABOVE", 400, false],
    ]);
    const records = parse(csv, { columns: true });
    expect(records.map(({ value }) => Number(value))).toEqual(rows.map(({ value }) => value));
    expect(records[0]).toMatchObject({ number: "2", scenario: "'=slump, Energy.notches 1", "Energy.notches": "1" });
  });

  it("say in the rows where a shock does nothing", async () => {
    const { rows } = await finished(
      { grid: [{ field: "RATE_SHIFT", values: [0, 0.01] }] },
      "rows(levels: []) { scenarioWarning }",
    );
    const idle = expect.stringMatching(/^scenario.rateShift does nothing/);
    expect(rows.map(({ scenarioWarning }) => scenarioWarning)).toEqual([null, null, idle, idle]);
  });
});

describe("reading a run", () => {
  const runReading = () => server.runtime.database.prisma.runReading;
  const readingCount = (id, where) => runReading().count({ where: { runId: Number(id), ...where } });

  /** A run whose worker has kept each scenario's four measures and changes, the added base's measures, and the stakes. */
  async function settledRun(more) {
    const id = await startSweep(server, sweep({ scenarios: [{ clockScale: 2 }, { notches: 1 }], ...more }));
    // A run ends with its last block, a moment before the job that stored it.
    const { pool } = server.runtime.database;
    await until(async () => (await pool.query("SELECT FROM graphile_worker.jobs")).rowCount === 0);
    expect(await readingCount(id)).toBe(2 * 8 + 4 + 1);
    return id;
  }

  async function readWithTasks(id, fields) {
    let run;
    const tasks = await tasksDuring(server, async () => (run = await readRun(server, id, fields)));
    return { run, tasks };
  }

  it("computes nothing for the usual figures, even the first time, and they are those that the losses give", async () => {
    const id = await settledRun();
    const change = "expectedShortfall(level: 0.99) { difference { value standardError } share { value } }";
    const usual = `csv base { expectedLoss { value method } }
      results { risk { valueAtRisk(level: 0.99) { value } warnings } change { ${change} } }`;
    const first = await readWithTasks(id, usual);
    expect(first.tasks).toEqual([]);
    // Another release takes none of them over.
    await runReading().updateMany({
      where: { runId: Number(id) },
      data: { programVersion: "0.0.1", answerJson: "{}" },
    });
    const afresh = await readWithTasks(id, usual);
    expect(afresh.tasks).toContain("compareAll");
    expect(afresh.run).toEqual(first.run);
  });

  it("simulates for contributions, contagion and guarantees only once", async () => {
    const input = { model: contagious, asOf, numerics };
    const id = await settledRun({ risk: input });
    const fields = (
      level,
      first,
    ) => `contributions(level: 0.95, by: OBLIGOR, first: ${first}) { name estimate { value } }
      contagion { valueAtRisk(level: ${level}) { share { value standardError } } }
      guaranteeSavings { expectedShortfall(level: ${level}) { difference { value standardError } } }`;
    const read = (...args) => readWithTasks(id, `results(first: 1) { risk { ${fields(...args)} } }`);
    const first = await read(0.9, 3);
    expect(first.tasks).toEqual(expect.arrayContaining(["simulateBlock", "replayTail"]));
    expect(await read(0.9, 3)).toEqual({ run: first.run, tasks: [] });
    const other = await read(0.8, 20);
    expect(new Set(other.tasks)).toEqual(new Set(["unpackDistribution", "compareAll"]));
    expect(other.run.results[0].risk).toEqual(await liveRisk(input, { clockScale: 2 }, fields(0.8, 20)));
  });

  it("keeps only the largest contributions and so many figures, and still gives all", async () => {
    await saveBook(server, "wide", madeUpPositions(1200));
    const input = { ...risk, numerics: { paths: 200 } };
    const id = await settledRun({ portfolio: "wide", risk: input });
    const all = "contributions(level: 0.9, by: OBLIGOR) { name estimate { value } }";
    const live = await liveRisk(input, undefined, all, "wide");
    for (let time = 0; time < 2; time++) expect(await readRun(server, id, `base { ${all} }`)).toEqual({ base: live });
    const where = { runId: Number(id), question: { startsWith: "contributions" } };
    expect(JSON.parse((await runReading().findFirst({ where })).answerJson)).toHaveLength(1000);

    const many = Array.from({ length: 150 }, (_, at) => `p${at}: probabilityOfLossAbove(loss: ${100 * at}) { value }`);
    expect((await readRun(server, id, `base { ${many} }`)).base).toEqual(
      await liveRisk(input, undefined, many, "wide"),
    );
    expect(await readingCount(id, { scenario: 0 })).toBe(100);
  });
});

describe("scenarios", () => {
  const SAVE = `mutation ($scenarios: [ScenarioInput!]!) { saveScenarioSet(key: "set", scenarios: $scenarios) { version } }`;

  it("come from a list, then a stored set, each at every point of a grid", async () => {
    await server.ask(SAVE, { scenarios: [{ name: "stored", clockScale: 3 }] });
    await server.ask(SAVE, { scenarios: [{ name: "newer" }] });
    const grid = [
      { field: "CLOCK_SCALE", values: [1, 2] },
      { field: "RECOVERY_SHIFT", obligor: "o2", range: { from: -0.1, to: 0.2, count: 4 } },
    ];
    const run = await finished(
      { scenarios: [{ name: "listed" }], scenarioSet: "set", scenarioSetVersion: 1, grid },
      `axes scenarioCount finishedCount scenarioSet { version }
       results { name gridValues definition { clockScale obligorShocks { obligor recoveryShift } } }`,
    );
    expect(run).toMatchObject({ axes: ["clockScale", "o2.recoveryShift"], scenarioCount: 16, finishedCount: 16 });
    expect(run.results.slice(0, 5).map(({ gridValues }) => gridValues.join())).toEqual([
      "1,-0.1",
      "1,0",
      "1,0.1",
      "1,0.2",
      "2,-0.1",
    ]);
    expect(run.results[15]).toEqual({
      name: "stored, clockScale 2, o2.recoveryShift 0.2",
      gridValues: [2, 0.2],
      definition: { clockScale: 6, obligorShocks: [{ obligor: "o2", recoveryShift: 0.2 }] },
    });
    expect(await server.refusal(`mutation { deleteScenarioSet(key: "set", version: 1) }`)).toMatch(/^CONFLICT.*a run/);
    await server.ask(`mutation { deleteScenarioSet(key: "set", version: 2) }`);
    expect(await server.ask(`{ scenarioSets { totalCount } scenarioSet(key: "set") { scenarios { name } } }`)).toEqual({
      scenarioSets: { totalCount: 1 },
      scenarioSet: { scenarios: [{ name: "stored" }] },
    });
  });

  it.each([
    [[], /is empty/],
    [[{}, { sectorShocks: [{ sector: "Any", clockScale: -1 }] }], /Scenario 2: scenario.sectorShocks\[0\].clockScale/],
    [[{ factorShocks: [{ factor: "any", scale: -1 }] }], /factorShocks\[0\].scale/],
  ])("are not stored as a set if they could never run: %j", async (scenarios, message) => {
    expect(await server.refusal(SAVE, { scenarios })).toMatch(message);
  });

  const axis = (more) => ({ grid: [{ field: "CLOCK_SCALE", values: [2], ...more }] });
  const thousand = { range: { from: 1, to: 2, count: 1000 } };

  it.each([
    [{}, /^BAD_USER_INPUT: scenarios is empty/],
    [
      { scenarios: [{}, { name: "bad", clockScale: -1 }] },
      /^BAD_USER_INPUT: Scenario 2 \("bad"\): scenario.clockScale/,
    ],
    [{ scenarios: [{ defaulted: ["o29", "nobody"] }] }, /^BAD_USER_INPUT.*defaulted\[1\].*"nobody"/],
    [{ scenarios: [{}], risk: { ...risk, model: contagious } }, /^BAD_USER_INPUT: A copula/],
    [{ scenarios: [{}], portfolio: "none" }, /^NOT_FOUND/],
    [{ scenarioSet: "none" }, /^NOT_FOUND.*scenario set/],
    [{ scenarios: [{}], scenarioSetVersion: 1 }, /needs scenarioSet/],
    [axis({ sector: "Mining" }), /"Mining", which no name is in/],
    [axis({ field: "FACTOR_SCALE" }), /grid\[0\].factor is needed/],
    [axis({ field: "FACTOR_SHIFT", factor: "none" }), /not in model.factors/],
    [axis({ field: "RATE_SHIFT", sector: "Energy" }), /sector does not apply/],
    [axis({ field: "NOTCHES", values: [0.5] }), /whole number/],
    [axis({ values: [] }), /needs values or a range/],
    [axis(thousand), /both values and a range/],
    [
      {
        grid: [
          { field: "CLOCK_SCALE", ...thousand },
          { field: "DOWNGRADE_SCALE", ...thousand },
        ],
      },
      /^LIMIT.*SWEEP_SCENARIOS/,
    ],
    [
      { grid: [{ field: "CLOCK_SCALE", ...thousand }], risk: { ...risk, numerics: { paths: 1e7 } } },
      /^LIMIT.*SWEEP_WORK/,
    ],
  ])("are refused before anything is queued: %#", async (more, message) => {
    const before = await runCount();
    expect(await server.refusal(START, sweep(more))).toMatch(message);
    expect(await runCount()).toBe(before);
  });

  it("fail alone, and say why", async () => {
    // Without defaults, so fast a clock moves a name more often than a path allows.
    const generator = {
      ratings: GENERATOR.ratings,
      rates: [
        [-9, 9, 0, 0],
        [9, -9, 0, 0],
        [0, 0, -1, 1],
        [0, 0, 0, 0],
      ],
    };
    const scenarios = [{ name: "mild" }, { name: "absurd", clockScale: 1e5 }, { clockScale: 2 }];
    const run = await finished(
      { risk: { model: { ...contagious, generator }, asOf, numerics: { paths: 100 } }, scenarios },
      "status progress error results { number } scenarios { status error }",
    );
    expect(run).toMatchObject({ status: "FAILED", progress: 1, results: [{ number: 1 }, { number: 3 }] });
    expect(run.scenarios.map(({ status }) => status)).toEqual(["SUCCEEDED", "FAILED", "SUCCEEDED"]);
    expect(run.scenarios[1].error).toMatch(/changed its rating more than/);
    expect(run.error).toBe(`Scenario 2 ("absurd") failed: ${run.scenarios[1].error}`);
  });
});

describe("a run", () => {
  const pinned = `results { risk { ${MEASURES} contributions(level: 0.9, by: RATING) { name estimate { value } } } }`;
  const importRatings = (text) =>
    server.ask(
      `mutation ($text: String!) { importRatingHistory(scale: "own", file: { text: $text }) { __typename } }`,
      {
        text: `obligor,date,rating\n${text}`,
      },
    );

  it("keeps the versions and ratings that it started with, and can be repeated", async () => {
    await server.ask(`mutation { saveRatingScale(key: "own", ratings: ["A", "B", "C", "D"]) { key } }`);
    await importRatings("p,2020-01-01,A\nq,2020-01-01,B");
    await saveBook(server, "rated", [
      { obligor: "p", exposure: 10 },
      { obligor: "q", exposure: 20 },
    ]);
    const calibrate = (key, stay) =>
      server.ask(
        `mutation ($text: String!) { calibrateFromMatrix(key: "${key}", file: { text: $text }) { version } }`,
        {
          text: `from,A,B,C,D\nA,${stay},${99 - stay},0.5,0.5\nB,5,85,7,3\nC,1,9,70,20\nD,0,0,0,100`,
        },
      );
    for (const key of ["real", "priced"]) {
      await calibrate(key, 90);
      await server.ask(
        `mutation { saveModel(key: "${key}", model: { calibration: "${key}", scale: "own" }) { version } }`,
      );
    }
    const input = { model: { base: "real" }, revaluation: { base: "priced" }, mode: "MIGRATION", asOf, numerics };
    const id = await startSweep(server, { portfolio: "rated", risk: input, scenarios: [{ clockScale: 2 }] });
    const before = await endedRun(server, id, pinned);

    await importRatings("p,2021-01-01,C");
    await calibrate("real", 80);
    await saveBook(server, "rated", [{ obligor: "p", exposure: 99 }]);
    const { repeatRun } = await server.ask(`mutation { repeatRun(id: ${id}) { id repeatOf } }`);
    expect(repeatRun.repeatOf).toBe(id);
    expect(before.results[0].risk.contributions.map(({ name }) => name)).toEqual(["B", "A"]);
    expect(await readRun(server, id, pinned)).toEqual(before);
    expect(await endedRun(server, repeatRun.id, pinned)).toEqual(before);
    expect(
      await readRun(server, repeatRun.id, "asOf seed portfolio { version } revaluationCalibration { key }"),
    ).toEqual({
      asOf,
      seed: 7,
      portfolio: { version: 1 },
      revaluationCalibration: { key: "priced" },
    });

    const deletions = [`deletePortfolio(key: "rated"`, `deleteModel(key: "real"`, `deleteModel(key: "priced"`].map(
      (start) => `mutation { ${start}, version: 1) }`,
    );
    for (const deletion of deletions) expect(await server.refusal(deletion)).toMatch(/^CONFLICT.*a run/);
    await server.ask(`mutation { a: deleteRun(id: ${id}) b: deleteRun(id: ${repeatRun.id}) }`);
    for (const deletion of deletions) await server.ask(deletion);
    expect(await readRun(server, id, "id")).toBeNull();
  });

  it("is started once for one idempotency key, even by requests at the same time", async () => {
    const request = sweep({ scenarios: [{}], name: "Nightly", idempotencyKey: "night-1" });
    const ids = await Promise.all([1, 2, 3].map(() => startSweep(server, request)));
    expect(new Set([...ids, await startSweep(server, request)]).size).toBe(1);
    expect(await server.refusal(START, { ...request, scenarios: [{ notches: 1 }] })).toMatch(
      /^CONFLICT.*other arguments/,
    );
    const { runs } = await server.ask(`{ runs(search: "night", portfolio: "book") { nodes { id } } }`);
    expect(runs.nodes).toEqual([{ id: ids[0] }]);
  });

  it("simulates contributions afresh, and says so, for losses that another release gave", async () => {
    const id = await startSweep(server, sweep({ scenarios: [{}] }));
    await endedRun(server, id);
    await server.runtime.database.prisma.run.update({
      where: { id: Number(id) },
      data: { seed: 8, programVersion: "0.0.1" },
    });
    // The measures do not notice the other seed, so they are not simulated again.
    expect(await readRun(server, id, `base { ${MEASURES} }`)).toEqual({
      base: await liveRisk(risk, undefined, MEASURES),
    });
    const again = "contributions(level: 0.99, by: SECTOR) { name estimate { value } }";
    const { base } = await readRun(server, id, `base { ${again} notices { reason } }`);
    const { notices, ...figures } = base;
    expect(figures).toEqual(await liveRisk({ ...risk, numerics: { ...risk.numerics, seed: 8 } }, undefined, again));
    expect(notices).toContainEqual({ reason: "SIMULATED_AGAIN" });
  });

  it.each(["0", "x", "1.0", "99999999999"])("is not found under the id %s", async (id) => {
    expect(await readRun(server, JSON.stringify(id), "id")).toBeNull();
    expect(await server.refusal(`mutation { cancelRun(id: "${id}") { id } }`)).toMatch(/^NOT_FOUND/);
  });
});
