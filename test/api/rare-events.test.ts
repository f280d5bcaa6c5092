import { describe, expect, it } from "vitest";
import { range } from "../../src/common/lists.ts";
import { answer, networkOf } from "../pricing/support.ts";
import { liborSpec } from "../support/libor.ts";
import { useServer } from "../support/server.ts";

const server = useServer();

const ESTIMATE = "{ value standardError warning }";
const names = Object.entries({ safe: 1e-6, sound: 0.004, solid: 0.004, risky: 0.2 }).map(([id, constant]) => ({
  id,
  clock: { constant },
}));

async function price(fields, method = "MONTE_CARLO") {
  const effect = fields.includes("guaranty") ? "guaranteeEffect: { multiplier: 2 }" : "";
  const query = `query ($names: [NameInput!]!, $method: Method) {
    pricer(model: { recovery: 0.4, shortRate: { constant: 0 } ${effect} }, names: $names, numerics: { method: $method, paths: 5000 }) { ${fields} } }`;
  return (await server.ask(query, { names, method })).pricer;
}

describe("a pricer's estimate that few paths decide", () => {
  it.each([
    ["defaultProbability", `(name: "safe", horizon: 1) ${ESTIMATE}`],
    ["jointDefaultProbability", `(names: ["sound", "solid"], horizon: 1) ${ESTIMATE}`],
    ["bond", `(name: "safe", terms: { maturity: 1 }) ${ESTIMATE}`],
    ["cds.parSpread", `(name: "safe", seller: "risky", terms: { maturity: 1 }) { parSpread ${ESTIMATE} }`],
    ["cds.value", `(name: "safe", terms: { maturity: 1, spread: 0.01 }) { value ${ESTIMATE} }`],
    ["defaultCorrelations", `(names: ["sound", "solid"], horizon: 1) { correlation ${ESTIMATE} }`],
    [
      "guaranty.contagionCost",
      `(guarantees: { guarantor: "safe", debtor: "risky" }, maturity: 1) { contagionCost ${ESTIMATE} }`,
    ],
    [
      "guaranty.guarantees.worth",
      `(guarantees: { guarantor: "risky", debtor: "safe" }, maturity: 1) { guarantees { worth ${ESTIMATE} } }`,
    ],
  ])("covers the exact %s, and is named in warnings that are selected first", async (label, rest) => {
    const estimateIn = (tree) => ("standardError" in tree ? tree : estimateIn(Object.values(tree)[0]));
    const field = `field: ${label.split(".")[0]}${rest}`;
    const [simulated, exact] = await Promise.all([price(`warnings ${field}`), price(field, "EXACT")]);
    const { value, standardError, warning } = estimateIn(simulated.field);
    expect(Math.abs(value - estimateIn(exact.field).value)).toBeLessThan(standardError);
    expect(warning).toContain("more paths");
    expect(simulated.warnings).toEqual([expect.stringContaining(`: ${label}.`)]);
  });

  it("is named in the warnings of its own scenario and of the pricer above, and in no others", async () => {
    const { warnings, under } = await price(`warnings under(scenarios: [{}, { clockScale: 1e-4 }]) {
      warnings jointDefaultProbability(names: ["risky"], horizon: 1) { value } }`);
    expect(warnings).toEqual([expect.stringContaining("under.jointDefaultProbability")]);
    expect(under.map((each) => each.warnings.length)).toEqual([0, 1]);
  });

  it("is told apart from one that is well observed or certain", async () => {
    const { warnings, now } = await price(`warnings cds(name: "risky", terms: { maturity: 5 }) {
      parSpread { value } annuity { value } } now: defaultProbability(name: "safe", horizon: 0) ${ESTIMATE}`);
    expect(warnings).toEqual([]);
    expect(now).toEqual({ value: 0, standardError: 0, warning: null });
  });

  it("is refused as a break-even, which would come out as 0", async () => {
    const field = `guaranty(guarantees: { guarantor: "risky", debtor: "safe" }, maturity: 1) { breakEvenScale { value } }`;
    await expect(price(field)).rejects.toThrow(/too few paths/);
  });

  it.each([0.5, 3, 7])("is within two errors of the truth in 19 of 20 runs that expect %d events", (events) => {
    const network = networkOf({}, [{ id: "n", pd: events / 100 }]);
    const question = { kind: "defaultProbabilities", names: [0], horizon: 1 };
    const runs = range(200).map((seed) => answer(network, question, { method: "MONTE_CARLO", paths: 100, seed })[0]);
    const missed = runs.filter(({ value, standardError }) => Math.abs(value - events / 100) > 2 * standardError);
    expect(missed.length).toBeLessThanOrEqual(10);
  });
});

describe("a Libor option that few paths take into the money", () => {
  async function priceLibor(fields, model = liborSpec()) {
    const query = `query ($model: LiborModelInput!) { liborPricer(model: $model, numerics: { paths: 1000 }) { ${fields} } }`;
    const { liborPricer } = await server.ask(query, { model });
    return { ...liborPricer, warnings: liborPricer.warnings.filter((warning) => warning.startsWith("Few paths")) };
  }

  it("has an error that covers Black's price, and a warning", async () => {
    const terms = "strike: 0.085, start: 1, end: 1.5";
    const { warnings, cap } = await priceLibor(`warnings cap(${terms}) ${ESTIMATE}
      floor(strike: 0.01, start: 1, end: 1.5) { value } impliedVolatility(${terms}) { value }`);
    // Black's formula at a forward rate of 3.28% and a volatility of 25%.
    const black = 1.006e-7;
    expect(cap).toMatchObject({ value: 0, warning: expect.any(String) });
    expect(cap.standardError).toBeGreaterThan(black);
    expect(warnings).toEqual([expect.stringContaining("cap, floor, impliedVolatility")]);
  });

  it("allows for a jump that no path shows", async () => {
    const merton = { rate: 1e-4, mean: 2, standardDeviation: 0 };
    const cap = `warnings cap(strike: 0.034, start: 1, end: 1.5) ${ESTIMATE}`;
    const result = await priceLibor(cap, liborSpec({ drivers: [{ merton }] }));
    // One jump in the first year multiplies the forward rate of 3.28% by exp(0.25 · 2).
    const truth = 1e-4 * 0.5 * 0.9538 * (0.0328 * Math.exp(0.5) - 0.034);
    expect(Math.abs(result.cap.value - truth)).toBeLessThan(result.cap.standardError);
    expect(result.warnings).toHaveLength(1);
  });

  it("is told apart from one near the money, one already fixed and one that cannot pay", async () => {
    const { warnings } = await priceLibor(`warnings near: cap(strike: 0.04, start: 1, end: 3) { value }
      fixed: cap(strike: 0.09, start: 0, end: 0.5) { value } floor(strike: 0, start: 1, end: 2) { value }`);
    expect(warnings).toEqual([]);
  });
});
