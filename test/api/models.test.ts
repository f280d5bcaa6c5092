import { beforeAll, describe, expect, it } from "vitest";
import { portfolioRisk } from "../../src/library/risk.ts";
import { useServer } from "../support/server.ts";
import { endedRun, GENERATOR, madeUpPositions, MEASURES, saveBook, startSweep } from "../support/sweeps.ts";

const server = useServer();

const generator = (rate) => ({
  ratings: ["A", "D"],
  rates: [
    [-rate, rate],
    [0, 0],
  ],
});
const SAVE_GENERATOR = `mutation ($key: ID!, $generator: GeneratorInput!) {
  saveGenerator(key: $key, generator: $generator) { version generator transitionMatrix(horizon: 2) } }`;
const SAVE_MODEL = `mutation ($key: ID!, $model: ModelInput!) { saveModel(key: $key, model: $model) {
  version calibration { key version } definition { recovery generator { ratings } clock { constant } } } }`;
const saveModel = async (key, model) => (await server.ask(SAVE_MODEL, { key, model })).saveModel;

describe("stored generators and models", () => {
  it("keeps rates to the last digit", async () => {
    const rate = 0.1 + 0.2;
    const { saveGenerator } = await server.ask(SAVE_GENERATOR, { key: "digits", generator: generator(rate) });
    expect(saveGenerator.generator).toEqual(generator(rate).rates);
    expect(saveGenerator.transitionMatrix[0][0]).toBeCloseTo(Math.exp(-2 * rate), 15);
  });

  it("pins the calibration's version, and lets fields replace those of a base", async () => {
    await server.ask(SAVE_GENERATOR, { key: "g", generator: generator(0.1) });
    await saveModel("base", { calibration: "g", recovery: [0.3], clock: { constant: 2 } });
    await server.ask(SAVE_GENERATOR, { key: "g", generator: generator(0.2) });
    expect(await saveModel("child", { base: "base", recovery: [0.5], clock: null })).toMatchObject({
      calibration: { key: "g", version: 1 },
      definition: { recovery: [0.5], clock: { constant: 2 } },
    });
    expect((await saveModel("child", { base: "base", calibrationVersion: 2 })).calibration.version).toBe(2);
    expect(await saveModel("inline", { base: "base", generator: generator(0.3) })).toMatchObject({ calibration: null });
    expect((await saveModel("back", { base: "inline", calibration: "g" })).definition.generator).toBeNull();
  });

  it.each([
    [{ calibration: "missing" }, /^NOT_FOUND.*"missing"/],
    [{ base: "missing" }, /^NOT_FOUND.*"missing"/],
    [{ baseVersion: 1 }, /^BAD_USER_INPUT.*baseVersion/],
    [{ calibrationVersion: 1 }, /^BAD_USER_INPUT.*calibrationVersion/],
    [{ calibration: "g", generator: generator(1) }, /^BAD_USER_INPUT.*both/],
    [{ recovery: [40] }, /^BAD_USER_INPUT.*recovery/],
    [{ clock: { loadings: [{ on: "nowhere", weight: 1 }] } }, /^BAD_USER_INPUT.*nowhere/],
    [{ scale: "a\0b" }, /^BAD_USER_INPUT.*scale/],
  ])("refuses %j and stores nothing", async (model, refusal) => {
    expect(await server.refusal(SAVE_MODEL, { key: "refused", model })).toMatch(refusal);
    expect(await server.ask(`{ model(key: "refused") { version } }`)).toEqual({ model: null });
  });
});

describe("a model with many links", () => {
  const links = Array.from({ length: 4500 }, (_, at) => ({
    source: `é${at % 100}`,
    target: `é${((at % 100) + 1 + Math.floor(at / 100)) % 100}`,
    effect: { multiplier: 1 + at / 70_000 },
  }));
  const riskOf = (model) => ({ model, asOf: "2026-01-01", numerics: { paths: 500 } });
  const LIVE = `query ($input: RiskInput!) { portfolio(key: "linked") { risk(input: $input) { ${MEASURES} } } }`;
  const live = async (model) => (await server.ask(LIVE, { input: riskOf(model) })).portfolio.risk;

  beforeAll(async () => {
    await saveBook(server, "linked", madeUpPositions(100, "é"));
    await saveModel("many", { generator: GENERATOR, links });
    await saveModel("heir", { base: "many" });
    await saveModel("none", { base: "many", links: [] });
  });

  it("keeps every link in its order", async () => {
    const read = async (key) =>
      (await server.ask(`{ model(key: "${key}") { definition { links { source target effect { multiplier } } } } }`))
        .model.definition.links;
    expect(await read("heir")).toEqual(links);
    expect(await read("none")).toEqual([]);
  });

  it("gives the library's digits, stored or inline, live or in a sweep", async () => {
    const model = { generator: GENERATOR, links };
    const inProcess = await portfolioRisk({ ...riskOf(model), positions: madeUpPositions(100, "é") });
    const expected = await live(model);
    expect(await inProcess.expectedLoss()).toMatchObject(expected.expectedLoss);
    expect(await live({ base: "heir" })).toEqual(expected);
    const without = await live({ base: "none" });
    expect(without.expectedLoss.value).toBeLessThan(expected.expectedLoss.value);
    for (const [given, base] of [
      [{ base: "heir" }, expected],
      [{ base: "none", links }, expected],
      [{ base: "heir", links: [] }, without],
    ]) {
      const id = await startSweep(server, { portfolio: "linked", risk: riskOf(given), scenarios: [{}] });
      const { repeatRun } = await server.ask(`mutation { repeatRun(id: ${id}) { id } }`);
      for (const run of [id, repeatRun.id])
        expect(await endedRun(server, run, `base { ${MEASURES} }`)).toEqual({ base });
    }
  });
});
