import { expect, it } from "vitest";
import { GENERATOR, positionsOf } from "../portfolio/support.ts";
import { tasksDuring, useServer } from "../support/server.ts";
import { endedRun } from "../support/sweeps.ts";

const server = useServer();

const effect = { multiplier: 3, duration: 0.5 };
const model = {
  generator: GENERATOR,
  copula: { correlation: 0.2, sectors: [{ sector: "S0", correlation: 0.4 }] },
  stress: { constant: 1.2 },
  groupEffect: effect,
  sectorEffects: [{ sector: "S1", effect, compounds: false }],
  recoveryRisk: { concentration: 4, correlation: 0.3 },
};
const book = positionsOf(40, (n) => ({
  exposure: 10,
  rating: "ABC"[n % 3],
  sector: `S${n % 2}`,
  group: n < 30 ? `G${n % 3}` : undefined,
}));
const settings = { asOf: "2025-01-01", numerics: { paths: 2000 } };

const save = (key, positions) =>
  server.ask(
    "mutation ($key: ID!, $positions: [PositionInput!]!) { savePortfolio(key: $key, positions: $positions) { key } }",
    { key, positions },
  );

async function riskOf(key, input, fields, scenario) {
  const query = `query ($input: RiskInput!, $scenario: ScenarioInput) { portfolio(key: "${key}") { risk(input: $input, scenario: $scenario) { ${fields} } } }`;
  return (await server.ask(query, { input: { ...settings, ...input }, scenario })).portfolio.risk;
}

it("stores every part of the model, and runs it alike in a request and in a grid over the common factor", async () => {
  await save("book", book);
  await server.ask(`mutation ($model: ModelInput!) { saveModel(key: "whole", model: $model) { key } }`, { model });
  const fields = `expectedLoss { value } valueAtRisk(level: 0.95) { value } economicCapital(level: 0.95) { value }
    contributions(level: 0.95, by: GROUP) { name estimate { value } } contagion { expectedLoss { difference { value } } }`;
  const inline = await riskOf("book", { model }, fields, { commonFactor: -1.5 });
  expect(inline.economicCapital.value).toBeCloseTo(inline.valueAtRisk.value - inline.expectedLoss.value, 9);
  expect(inline.contributions).toHaveLength(3 + 10);
  expect(inline.contagion.expectedLoss.difference.value).toBeGreaterThan(0);
  expect(await riskOf("book", { model: { base: "whole" } }, fields, { commonFactor: -1.5 })).toEqual(inline);

  const { startSweep } = await server.ask(
    `mutation ($risk: RiskInput!) {
      startSweep(portfolio: "book", risk: $risk, scenarios: [{}], grid: [{ field: COMMON_FACTOR, values: [-1.5] }]) { id } }`,
    { risk: { ...settings, model: { base: "whole" } } },
  );
  expect(await endedRun(server, startSweep.id, `results { risk { ${fields} } }`)).toEqual({
    results: [{ risk: inline }],
  });
});

it("lays a book out once for any seed, and again when a stored rating that it uses has changed", async () => {
  const rate = (rating) =>
    server.ask(
      `mutation ($text: String!) { importRatingHistory(scale: "own", file: { text: $text, ratingOrder: ["A", "B", "C", "D"] }) { rowsStored } }`,
      {
        text: `obligor,date,rating\nlone,2024-01-01,${rating}`,
      },
    );
  await rate("A");
  await save("unrated", [{ obligor: "lone", exposure: 100 }]);
  const lossAt = async (seed) => {
    const input = { model: { generator: GENERATOR, scale: "own" }, numerics: { paths: 2000, seed } };
    return (await riskOf("unrated", input, "expectedLoss { value }")).expectedLoss.value;
  };
  const first = await lossAt(1);
  expect(await tasksDuring(server, async () => expect(await lossAt(2)).not.toBe(first))).not.toContain("prepareBook");
  await rate("D");
  expect(await lossAt(1)).toBe(60);
});
