import { describe, expect, it } from "vitest";
import { FOUR_GRADES, JUMPY } from "../pricing/models.ts";
import { useServer } from "../support/server.ts";

const server = useServer();

const MUTATION = `mutation ($key: ID!, $model: ModelInput!, $quotes: [SpreadQuoteInput!]!) {
  calibrateToSpreads(key: $key, model: $model, quotes: $quotes) { generator fitError warnings quotes { rating residual } }
}`;
const fit = async (key, model, quotes) => (await server.ask(MUTATION, { key, model, quotes })).calibrateToSpreads;
const fiveYears = (spreads) => Object.entries(spreads).map(([rating, spread]) => ({ rating, maturity: 5, spread }));

async function quotesOf(model, maturities) {
  const { pricer } = await server.ask(
    `query ($model: ModelInput!, $maturities: [Float!]!) { pricer(model: $model, names: [{ id: "n", rating: "R0" }]) {
      curves(name: "n", maturities: $maturities) { rating maturity parSpread { value } } } }`,
    { model, maturities },
  );
  return pricer.curves.map(({ rating, maturity, parSpread }) => ({ rating, maturity, spread: parSpread.value }));
}

describe("calibrateToSpreads", () => {
  it("recovers known premia under a random clock", async () => {
    const rates = FOUR_GRADES.rates.map((row, from) => row.map((rate) => rate * [4, 0.7, 2.5, 0][from]));
    const quotes = await quotesOf({ ...JUMPY, generator: { ...FOUR_GRADES, rates } }, [1, 5]);
    const { generator, fitError, warnings } = await fit("known", { ...JUMPY, generator: FOUR_GRADES }, quotes);
    expect(generator).toEqual(rates.map((row) => row.map((rate) => expect.closeTo(rate, 7))));
    expect(fitError).toBeLessThan(1e-10);
    expect(warnings).toEqual([]);
  });

  it("fits distressed quotes, and stores a generator that prices them", async () => {
    const rates = FOUR_GRADES.rates.map((row, from) => row.map((rate) => rate * [0.1, 9, 14, 0][from]));
    const quotes = await quotesOf({ generator: { ...FOUR_GRADES, rates } }, [5]);
    expect(quotes[2].spread).toBeGreaterThan(0.4);
    await fit("distressed", { generator: FOUR_GRADES }, quotes);
    const repriced = await quotesOf({ calibration: "distressed" }, [5]);
    expect(repriced).toEqual(quotes.map((quote) => ({ ...quote, spread: expect.closeTo(quote.spread, 9) })));
  });

  it.each([0.9, 4])("scales the default rate alone for a quote of %d, above any whole row's reach", async (R2) => {
    const quotes = fiveYears({ R0: 0.002, R1: 0.05, R2 });
    const { warnings, generator } = await fit("beyond", { generator: FOUR_GRADES }, quotes);
    const repriced = await quotesOf({ calibration: "beyond" }, [5]);
    expect(repriced).toEqual(quotes.map((quote) => ({ ...quote, spread: expect.closeTo(quote.spread, 9) })));
    expect(generator[2].slice(0, 2)).toEqual(FOUR_GRADES.rates[2].slice(0, 2));
    expect(generator[1][0] / 0.05).toBeCloseTo(generator[1][3] / 0.025, 12);
    expect(warnings).toEqual([
      expect.stringContaining(`scaled by ${Number((generator[2][3] / 0.22).toPrecision(4))} `),
    ]);
  });

  it("recovers a distressed rating's default and migration from two maturities", async () => {
    const rates = FOUR_GRADES.rates.with(2, [0.005, 0.075, -1.58, 1.5]);
    const quotes = await quotesOf({ generator: { ...FOUR_GRADES, rates } }, [1, 5]);
    const { generator, warnings } = await fit("curve", { generator: FOUR_GRADES }, quotes);
    expect(generator).toEqual(rates.map((row) => row.map((rate) => expect.closeTo(rate, 7))));
    expect(warnings).toEqual([expect.stringMatching(/row of R2 .* by 6\.818 .* by 0\.5\.$/)]);
  });

  it("does not give up the other quotes for one that is out of reach", async () => {
    const generator = { ...FOUR_GRADES, rates: FOUR_GRADES.rates.with(0, [-0.13, 0.11, 0.02, 0]) };
    const { warnings } = await fit("reach", { generator }, fiveYears({ R0: 0.5, R1: 0.03, R2: 0.12 }));
    expect(warnings).toEqual([expect.stringMatching(/quotes: R0 5y \(5000 bp, fitted [\d.]+\)\.$/)]);
  });

  it("warns of a quote that is met only by a rating that nobody keeps", async () => {
    const rates = FOUR_GRADES.rates.map((row, from) => row.map((rate) => rate * [1, 100, 1, 0][from]));
    const quotes = await quotesOf({ generator: { ...FOUR_GRADES, rates } }, [5]);
    const { warnings } = await fit("fleeting", { generator: FOUR_GRADES }, quotes);
    expect(warnings).toEqual([expect.stringContaining("within a month on average: R1.")]);
  });

  it("names the quotes that it cannot meet, and the ratings that have none", async () => {
    const quotes = [...fiveYears({ R0: 0.01, R2: 0.2 }), { rating: "R2", maturity: 1, spread: 0.05 }];
    const { warnings, fitError, quotes: fitted } = await fit("unmet", { generator: FOUR_GRADES }, quotes);
    expect(warnings).toEqual([expect.stringContaining("R2 1y (500 bp"), expect.stringContaining("R1")]);
    expect(fitError).toBeCloseTo(Math.hypot(...fitted.map(({ residual }) => residual)) / Math.sqrt(3), 12);
  });

  it.each([
    [{}, fiveYears({ Alive: 0.01 }), "model.calibration"],
    [{ generator: FOUR_GRADES }, [], "quotes is empty"],
    [{ generator: FOUR_GRADES }, fiveYears({ D: 0.01 }), "quotes[0].rating"],
    [{ generator: FOUR_GRADES }, fiveYears({ R0: 120 }), "basis points"],
  ])("refuses bad input %#", async (model, quotes, mention) => {
    expect(await server.refusal(MUTATION, { key: "bad", model, quotes })).toContain(mention);
  });
});
