import { describe, expect, it } from "vitest";
import { useServer } from "../support/server.ts";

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
