import { calibrateFromMatrix, portfolioRisk, pricer } from "obligo";

// A made-up one-year matrix, in percent.
const { generator } = calibrateFromMatrix({
  ratings: ["A", "B", "D"],
  cells: [
    [92, 7.5, 0.5],
    [6, 90, 4],
  ],
});

const cds = pricer({ model: { generator }, names: [{ id: "firm", rating: "B" }] }).cds("firm", { maturity: 5 });
console.log("Par spread", (await cds.parSpread).value.toFixed(4));

const risk = await portfolioRisk({
  positions: Array.from({ length: 100 }, (_, index) => ({ obligor: `firm ${index}`, exposure: 1, rating: "B" })),
  model: { generator },
  copula: { correlation: 0.2 },
  asOf: "2026-01-01",
});
console.log("Expected shortfall", (await risk.expectedShortfall(0.99)).value.toFixed(1));
