import { describe, expect, it } from "vitest";
import { useServer } from "../support/server.ts";

const server = useServer();

/** Every default is from B. */
const generator = {
  ratings: ["A", "B", "D"],
  rates: [
    [-0.2, 0.2, 0],
    [0, -0.3, 0.3],
    [0, 0, 0],
  ],
};
const fromA = (years) => 1 - 3 * Math.exp(-0.2 * years) + 2 * Math.exp(-0.3 * years);
const ESTIMATE = "{ value standardError warning }";

let books = 0;
async function onBook(positions, fields, model) {
  const key = `book-${books++}`;
  await server.ask(
    `mutation ($key: ID!, $positions: [PositionInput!]!) { savePortfolio(key: $key, positions: $positions) { key } }`,
    { key, positions },
  );
  const query = `query ($key: ID!, $model: ModelInput!) { portfolio(key: $key) { ${fields} } }`;
  return (await server.ask(query, { key, model: { shortRate: { constant: 0 }, ...model } })).portfolio;
}
const price = async (positions, model, fields) =>
  (await onBook(positions, `pricer(model: $model, asOf: "2026-01-01") { ${fields} }`, model)).pricer;

describe("a portfolio's pricer", () => {
  it("keeps each position's loss and cover from the rating before default, under stacked shifts", async () => {
    const positions = [
      { obligor: "a", exposure: 60, undrawn: 80, conversionFactor: 0.5, collateral: 30, rating: "A", guarantor: "g" },
      { obligor: "a", exposure: 50, recovery: 0.9 },
      { obligor: "g", exposure: 0, rating: "A" },
    ];
    const fields =
      "basket(trigger: DEFAULT, terms: { maturity: 5 }) { protectionLeg { value } } portfolioGuaranty(maturity: 5) { mitigation { value } }";
    const result = await price(
      positions,
      { generator, recovery: [0.7, 0.2] },
      `warnings ${fields} under(scenarios: { recoveryShift: -0.4 }) { ${fields} }`,
    );
    const losing = (guaranteed, rest) => ({
      basket: { protectionLeg: { value: expect.closeTo((guaranteed + rest) * fromA(5), 7) } },
      portfolioGuaranty: { mitigation: { value: expect.closeTo(guaranteed * fromA(5) * (1 - fromA(5)), 7) } },
    });
    expect(result).toEqual({ warnings: [], ...losing(70 * 0.8, 5), under: [losing(70, 25)] });
  });

  it("says how much matures before the contract ends", async () => {
    const positions = [
      { obligor: "a", exposure: 30, rating: "B", maturity: "2026-02-01" },
      { obligor: "a", exposure: 70 },
    ];
    const { notices } = await price(
      positions,
      { generator, recovery: [0.4] },
      "notices { reason values } basket(trigger: DEFAULT, terms: { maturity: 5 }) { protectionLeg { value } }",
    );
    expect(notices).toEqual([{ reason: "MATURITIES_IGNORED", values: { amount: 30, share: 0.3 } }]);
  });

  it("strains a guarantor by its net worth, and only by a default while the loan is live", async () => {
    const [debtor, own, added, live, horizon] = [0.2, 0.02, 0.5 * (10 / 40), 90 / 365.25, 5];
    const positions = [
      { obligor: "a", exposure: 10, pd: -Math.expm1(-debtor), maturity: "2026-04-01", guarantor: "g" },
      { obligor: "g", exposure: 1, pd: -Math.expm1(-own), netWorth: 40 },
    ];
    const { defaultProbability } = await price(
      positions,
      { guaranteeEffect: { addHazard: 0.5 } },
      `defaultProbability(name: "g", horizon: ${horizon}) ${ESTIMATE}`,
    );
    const called = (debtor * Math.exp(-added * horizon) * Math.expm1((added - debtor) * live)) / (added - debtor);
    const truth = 1 - Math.exp(-own * horizon) * (Math.exp(-debtor * live) + called);
    expect(Math.abs(defaultProbability.value - truth)).toBeLessThan(1e-8 + 4 * defaultProbability.standardError);
  });
});

it("covers a guarantee saving and a knock-on loss that few paths show", async () => {
  const positions = [
    { obligor: "a", exposure: 1e8, pd: 1e-5, guarantor: "g" },
    { obligor: "g", exposure: 0, pd: 0.001 },
  ];
  const input = "input: { model: $model, numerics: { paths: 2000 } }";
  const { risk, knockOnLosses } = await onBook(
    positions,
    `risk(${input}) { warnings guaranteeSavings { expectedLoss { difference ${ESTIMATE} } } }
    knockOnLosses(${input}, obligors: ["g"]) { warnings obligors { estimate ${ESTIMATE} } }`,
    { recovery: [0.4] },
  );
  for (const { value, standardError, warning } of [
    risk.guaranteeSavings.expectedLoss.difference,
    knockOnLosses.obligors[0].estimate,
  ]) {
    expect(Math.abs(value - 6e7 * 1e-5 * 0.999)).toBeLessThan(standardError);
    expect(warning).toContain("more paths");
  }
  expect(risk.warnings.join()).toContain("guaranteeSavings.expectedLoss");
  expect(knockOnLosses.warnings.join()).toContain("Few paths");
});
