import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import * as obligo from "../src/index.ts";
import { useServer } from "./support/server.ts";

const server = useServer();

const generator = {
  ratings: ["A", "B", "D"],
  rates: [
    [-0.11, 0.1, 0.01],
    [0.05, -0.15, 0.1],
    [0, 0, 0],
  ],
};
const names = [
  { id: "a", rating: "A" },
  { id: "b", rating: "B" },
];
const model = {
  generator,
  shortRate: { constant: 0.03 },
  links: [{ source: "b", target: "a", effect: { multiplier: 3 } }],
};

it("exports only what is supported", () => {
  expect(Object.keys(obligo).sort()).toEqual([
    "ObligoError",
    "assetCorrelation",
    "backtest",
    "calibrateFromMatrix",
    "calibrateToSpreads",
    "changeSince",
    "estimateModel",
    "expectedCreditLoss",
    "guaranteeValues",
    "irbCapital",
    "largeExposures",
    "liborPricer",
    "outlook",
    "portfolioRisk",
    "pricer",
    "standardCds",
    "transitionMatrix",
    "whatIf",
  ]);
});

it("loads no package of the server", () => {
  const [files, packages] = [new Set([resolve("dist/index.js")]), new Set()];
  for (const file of files) {
    for (const [, name] of readFileSync(file, "utf8").matchAll(/^(?:import|export) (?:[^"\n]* from )?"(.+)";$/gm)) {
      if (name.startsWith(".")) files.add(resolve(dirname(file), name));
      else if (!name.startsWith("node:")) packages.add(name.split("/")[0]);
    }
  }
  expect([...packages].sort()).toEqual(["@stdlib", "dataloader"]);
});

it("has its example in the manual, whose test runs it", () => {
  expect(readFileSync("docs/library.md", "utf8")).toContain(readFileSync("examples/library.ts", "utf8"));
});

it("recovers the generator of a matrix", () => {
  const cells = obligo.transitionMatrix(generator, 2);
  const fitted = obligo.calibrateFromMatrix({ ratings: generator.ratings, cells }, { horizon: 2 }).generator;
  expect(fitted.rates).toEqual(generator.rates.map((row) => row.map((rate) => expect.closeTo(rate, 10))));
});

it("gives the API's prices and outlooks, with the same defaults", async () => {
  const served = await server.ask(
    `query ($model: ModelInput!, $names: [NameInput!]!) {
      pricer(model: $model, names: $names) {
        bond(name: "a", terms: { maturity: 3, coupon: 0.05 }) { value }
        basket(trigger: DEFAULT, terms: { maturity: 3 }) { parSpread { value } }
        guaranty(guarantees: [{ guarantor: "a", debtor: "b" }], maturity: 3) { value { value } } }
      outlook(model: $model, names: $names, hidden: { gammaVariance: 1 }, evidence: { now: 1 }) { defaultCount(by: 3) } }`,
    { model, names },
  );
  const pricer = obligo.pricer({ model, names });
  expect({
    pricer: {
      bond: await pricer.bond("a", { maturity: 3, coupon: 0.05 }),
      basket: { parSpread: await pricer.basket("DEFAULT", { maturity: 3 }).parSpread },
      guaranty: { value: await pricer.guaranty([{ guarantor: "a", debtor: "b" }], 3).value },
    },
    outlook: {
      defaultCount: await obligo
        .outlook({ model, names, hidden: { gammaVariance: 1 }, evidence: { now: 1 } })
        .defaultCount(3),
    },
  }).toMatchObject(served);
});

it("gives the API's risk to the last bit", async () => {
  const positions = names.map(({ id, rating }, index) => ({ obligor: id, rating, exposure: 7 + index }));
  const input = { model, asOf: "2026-01-01" };
  const { savePortfolio } = await server.ask(
    `mutation ($positions: [PositionInput!]!, $input: RiskInput!) {
      savePortfolio(key: "k", positions: $positions) { risk(input: $input) { expectedShortfall(level: 0.99) { value standardError } } } }`,
    { positions, input },
  );
  const risk = await obligo.portfolioRisk({ positions, ...input });
  expect(await risk.expectedShortfall(0.99)).toMatchObject(savePortfolio.risk.expectedShortfall);
  await expect(risk.valueAtRisk(99)).rejects.toMatchObject({ name: "ObligoError", code: "BAD_USER_INPUT" });
});

it("keeps the parity of cap, floor and swap", async () => {
  const tenor = [1, 2, 3];
  const curve = (rate) => tenor.map((time) => Math.exp(-rate * time));
  const libor = await obligo.liborPricer({
    model: {
      tenor,
      generator: {
        ratings: ["B", "D"],
        rates: [
          [-0.1, 0.1],
          [0, 0],
        ],
      },
      discountFactors: curve(0.03),
      classes: [{ rating: "B", discountFactors: curve(0.05), recovery: 0.4, spreadVolatility: [[0.2]] }],
      drivers: [{ pieces: [{ variance: 1 }] }],
      volatility: [[0.2]],
    },
    numerics: { paths: 2000 },
  });
  const terms = { strike: 0.02, start: 1, end: 3 };
  const [cap, floor, swap] = await Promise.all([libor.cap(terms), libor.floor(terms), libor.swap(terms)]);
  expect(Math.abs(cap.value - floor.value - swap.value)).toBeLessThan(4 * (cap.standardError + floor.standardError));
  expect(cap.standardError).toBeLessThan(0.05 * cap.value);
});

describe("a program in plain JavaScript", () => {
  const options = { positions: [{ obligor: "a", exposure: 1, rating: "A" }], model: { generator }, asOf: "2026-01-01" };
  const unknownIn = (notices) => notices.find(({ reason }) => reason === "UNKNOWN_FIELDS")?.values.paths;

  it("is warned of each field that is not used", async () => {
    const misspelt = { ...options, horizn: 5, model: { generator, base: "x" }, scenario: { downgradescale: 3 } };
    const risk = await obligo.portfolioRisk(misspelt);
    expect(unknownIn(await risk.notices()).sort()).toEqual(["horizn", "model.base", "scenario.downgradescale"]);
    expect(unknownIn(await (await obligo.portfolioRisk(options)).notices())).toBeUndefined();
    expect(unknownIn(obligo.irbCapital({ ...options, horizon: 2 }).notices)).toEqual(["horizon"]);
    const links = [{ source: "b", target: "a", effect: { multiplyer: 3 } }];
    expect(unknownIn(obligo.pricer({ model: { generator, links }, names }).notices)).toEqual([
      "model.links.effect.multiplyer",
    ]);
  });

  it("has a choice that does not exist refused", async () => {
    await expect(obligo.portfolioRisk({ ...options, mode: "migration" })).rejects.toThrow(
      "mode must be one of DEFAULT",
    );
    expect(() => obligo.pricer({ model, names }).basket("jump", { maturity: 1 })).toThrow("trigger must be one of");
    const events = [{ obligor: "a", date: "2020-01-01", rating: null }];
    const history = { ratings: generator.ratings, events, from: "2020-01-01", to: "2022-01-01" };
    await expect(obligo.backtest({ history, model: { generator } })).rejects.toThrow("events[0].rating must be text");
  });
});
