import { beforeAll, expect } from "vitest";
import { runExample } from "../../src/api/examples.ts";
import { useServer } from "../support/server.ts";

export const RISK = { model: { base: "example-bank-model" }, numerics: { paths: 4000, seed: 5 } };
export const AS_OF = "2025-12-31";
export const ALLOWANCE = {
  scenarios: [
    { name: "Base", weight: 0.7 },
    { name: "Downside", weight: 0.3, cycle: [-1.5, -0.5] },
  ],
};

/** A server with the made-up bank's two quarters, its model and the example stresses. */
export function useBank(environment = {}) {
  const server = useServer(environment);
  beforeAll(async () => {
    for (const step of ["05-bank", "10-matrix-and-book", "15-bank-model", "50-scenarios"]) {
      await runExample(server.runtime, `setup/${step}.graphql`);
    }
  });
  return server;
}

/** Equal but for the order of a sum. */
export const about = (value) => expect.closeTo(value, 10 - Math.log10(Math.max(1, Math.abs(value))));

/** What the rest of the API says of the bank's last quarter. */
export async function figuresOfApi(server) {
  const query = `query ($input: RiskInput!, $model: ModelInput!, $loss: CreditLossInput!) { portfolio(key: "example-bank") {
    risk(input: $input) {
      expectedLoss { value } valueAtRisk(level: 0.99) { value } expectedShortfall(level: 0.99) { value }
      economicCapital(level: 0.999) { value }
      byObligor: contributions(level: 0.99, by: OBLIGOR) { name estimate { value standardError } }
      SECTOR: contributions(level: 0.99, by: SECTOR) { name estimate { value } }
      RATING: contributions(level: 0.99, by: RATING) { name estimate { value } }
      GROUP: contributions(level: 0.99, by: GROUP) { name estimate { value } }
    }
    irbCapital(model: $model) { riskWeightedAssets capital expectedLoss exposureAtDefault
      positions(first: 1000) { obligor exposureAtDefault riskWeight pd } }
    expectedCreditLoss(input: $loss) { allowance stages { stage exposureAtDefault allowance } scenarios { name allowance }
      positions(first: 1000) { obligor stage allowance } }
  } }`;
  const { model } = RISK;
  return (await server.ask(query, { input: { ...RISK, asOf: AS_OF }, model, loss: { model, ...ALLOWANCE } })).portfolio;
}
