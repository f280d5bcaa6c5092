import { describe, expect, it, vi } from "vitest";
import { liborSpec, simulate } from "../support/libor.ts";
import { useServer } from "../support/server.ts";

const server = useServer();
const model = liborSpec();

const pricing = (fields, numerics = "{ paths: 2000 }") =>
  `query ($model: LiborModelInput!) { liborPricer(model: $model, numerics: ${numerics}) { ${fields} } }`;
const price = async (fields, numerics) => (await server.ask(pricing(fields, numerics), { model })).liborPricer;
const CAP = `cap(rating: "B", strike: 0.05, start: 2, end: 2.5) { value standardError }`;

describe("liborPricer", () => {
  it("answers all fields from one simulation, with the digits of a single thread", async () => {
    const run = vi.spyOn(server.runtime.pool, "run");
    const answer = await price(
      `${CAP} survival(rating: "C", maturity: 3) { value } warnings safeguards { flooredShare }`,
    );
    const batches = run.mock.calls.flatMap(([, { bounds }]) => (bounds ? [bounds.at(-1) - bounds[0]] : []));
    run.mockRestore();
    const { sample, prices } = simulate(model, { payments: [{ payoff: "CAP", rating: 1, strike: 0.05, period: 4 }] });
    expect(batches.reduce((total, paths) => total + paths)).toBe(2000);
    expect(answer.cap).toEqual({ value: prices[0].value, standardError: prices[0].standardError });
    expect(answer.survival.value).toBe(sample.survival(2, 6).value);
  });

  it("prices swaps exactly unless told to simulate", async () => {
    const terms = `rating: "C", start: 0, end: 3`;
    const { parSwapRate } = await price(`parSwapRate(${terms})`);
    const swap = `swap(${terms}, strike: ${parSwapRate}) { value standardError method }`;
    expect((await price(swap, "{ method: EXACT }")).swap).toEqual({ value: 0, standardError: 0, method: "EXACT" });
    const { value, standardError, method } = (await price(swap, "{ method: MONTE_CARLO, paths: 2000 }")).swap;
    expect(method).toBe("MONTE_CARLO");
    expect(Math.abs(value)).toBeLessThan(4 * standardError);
  });

  it("implies the input volatility from default-free caps, and none from a rate already fixed", async () => {
    const { flat, fixed } =
      await price(`flat: impliedVolatility(strike: 0.033, start: 0, end: 3) { value standardError }
      fixed: impliedVolatility(strike: 0.033, start: 0, end: 0.5) { value }`);
    expect(Math.abs(flat.value - 0.25)).toBeLessThan(4 * flat.standardError);
    expect(flat.standardError).toBeLessThan(0.01);
    expect(fixed).toBeNull();
  });

  it("lists forward rates that compound from the inter-rating spreads", async () => {
    const { curves } = await price("curves { rating start forwardRate spread interRatingSpread }");
    const [free, a, b] = curves.filter(({ start }) => start === 1);
    expect([free.rating, a.rating, b.rating]).toEqual([null, "A", "B"]);
    expect(free.forwardRate).toBeCloseTo(2 * (model.discountFactors[1] / model.discountFactors[2] - 1), 14);
    expect(1 + b.forwardRate / 2).toBeCloseTo((1 + a.forwardRate / 2) * (1 + b.interRatingSpread / 2), 14);
    expect(b.spread).toBeCloseTo(b.forwardRate - free.forwardRate, 14);
  });

  it.each([
    [`survival(rating: "A", maturity: 0.7) { value }`, undefined, /^BAD_USER_INPUT: maturity is 0.7.*0.5, 1, 1.5/],
    [`survival(rating: "D", maturity: 1) { value }`, undefined, /^BAD_USER_INPUT.*"D".*A, B, C/],
    [`cdsPremium(rating: "A", maturity: 0.5) { value }`, undefined, /^BAD_USER_INPUT: maturity.*after 0.5/],
    [`cap(strike: 0.03, start: 1, end: 1) { value }`, undefined, /^BAD_USER_INPUT: end.*after 1/],
    [`floor(strike: 3, start: 1, end: 2) { value }`, undefined, /^BAD_USER_INPUT: strike/],
    [CAP, "{ method: EXACT }", /^BAD_USER_INPUT.*numerics.method/],
    [CAP, "{ paths: 10000000 }", /^LIMIT_EXCEEDED.*Libor/],
  ])("refuses %s with %s", async (fields, numerics, refusal) => {
    const costly = { ...model, stepsPerPeriod: 50 };
    expect(await server.refusal(pricing(fields, numerics), { model: costly })).toMatch(refusal);
  });
});

describe("stored Libor models", () => {
  const SAVE = `mutation ($key: ID!, $model: LiborModelInput!) {
    saveLiborModel(key: $key, model: $model) { version calibration { key version } } }`;
  const saveGenerator = (generator) =>
    server.ask(
      `mutation ($generator: GeneratorInput!) { saveGenerator(key: "g", generator: $generator) { version } }`,
      {
        generator,
      },
    );
  const { generator, ...curves } = model;

  it("pins its calibration, and prices as the inline model does", async () => {
    await saveGenerator(generator);
    await server.ask(SAVE, { key: "pinned", model: { ...curves, calibration: "g" } });
    await saveGenerator({ ...generator, rates: generator.rates.map((row) => row.map((rate) => rate / 2)) });
    const { saveLiborModel } = await server.ask(SAVE, { key: "pinned", model: { ...curves, calibration: "g" } });
    expect(saveLiborModel).toEqual({ version: 2, calibration: { key: "g", version: 2 } });

    const read = (version) => `liborModel(key: "pinned", version: ${version}) {
      definition { discountFactors generator { ratings } } pricer(numerics: { paths: 2000 }) { ${CAP} } }`;
    const { first, second } = await server.ask(`{ first: ${read(1)} second: ${read(2)} }`);
    expect(first.definition).toEqual({ discountFactors: model.discountFactors, generator: null });
    expect(first.pricer).toEqual(await price(CAP));
    expect(second.pricer).not.toEqual(first.pricer);
    await expect(server.runtime.database.prisma.calibration.deleteMany()).rejects.toThrow(/libor_model/);
  });

  it("lists and deletes versions, and never reuses a number", async () => {
    const save = async () => (await server.ask(SAVE, { key: "listed", model })).saveLiborModel.version;
    const DELETE = `mutation { deleteLiborModel(key: "listed", version: 2) }`;
    await save();
    await save();
    expect(await server.ask(DELETE)).toEqual({ deleteLiborModel: true });
    expect(await server.refusal(DELETE)).toMatch(/^NOT_FOUND.*Libor model "listed"/);
    expect(await save()).toBe(3);
    const { all, latest } = await server.ask(`{ all: liborModels(key: "listed") { nodes { version } }
      latest: liborModels(search: "LIST", latestOnly: true) { totalCount } }`);
    expect(all.nodes).toEqual([{ version: 3 }, { version: 1 }]);
    expect(latest.totalCount).toBe(1);
  });

  it.each([
    [{}, /^BAD_USER_INPUT.*calibration or model.generator/],
    [{ calibration: "missing" }, /^NOT_FOUND.*"missing"/],
    [{ calibration: "g", generator }, /^BAD_USER_INPUT.*both/],
    [{ generator, calibrationVersion: 1 }, /^BAD_USER_INPUT.*calibrationVersion/],
    [{ generator: { ...generator, rates: generator.rates.with(0, [-2, 0, 2, 0]) } }, /^BAD_USER_INPUT.*too thin/],
  ])("refuses %j and stores nothing", async (fields, refusal) => {
    expect(await server.refusal(SAVE, { key: "refused", model: { ...curves, ...fields } })).toMatch(refusal);
    expect(await server.ask(`{ liborModel(key: "refused") { version } }`)).toEqual({ liborModel: null });
  });
});
