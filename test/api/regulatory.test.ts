import { expect, it } from "vitest";
import { useServer } from "../support/server.ts";

const server = useServer();

it("pages the live positions of capital and the allowance, from the book's reporting date", async () => {
  const positions = [
    { id: "repaid", obligor: "a", exposure: 999, pd: 0.5, maturity: "2020-06-30" },
    { id: "sound", obligor: "b", exposure: 100, pd: 0.01, recovery: 0.55 },
    { id: "failed", obligor: "c", exposure: 40, pd: 1, recovery: 0.5, maturity: "2020-07-01" },
  ];
  const { savePortfolio } = await server.ask(
    `mutation ($positions: [PositionInput!]!) {
      savePortfolio(key: "book", positions: $positions, reportingDate: "2020-06-30") {
        irbCapital(model: {}) { asOf positions(first: 1) { id riskWeight } }
        expectedCreditLoss(input: { model: {} }) { allowance positions(offset: 1) { id stage allowance } }
        largeExposures(tier1: 500) { name netShare } } }`,
    { positions },
  );
  expect(savePortfolio).toEqual({
    irbCapital: { asOf: "2020-06-30", positions: [{ id: "sound", riskWeight: expect.closeTo(0.923168, 6) }] },
    expectedCreditLoss: {
      allowance: expect.closeTo(20.45, 10),
      positions: [{ id: "failed", stage: 3, allowance: 20 }],
    },
    largeExposures: [{ name: "b", netShare: 0.2 }],
  });
});
