import { expect } from "vitest";
import { range } from "../../src/common/lists.ts";
import { closeRows } from "../../src/model/generator.ts";
import { contributionsFrom, replayTail, tailPaths } from "../../src/portfolio/measures/contributions.ts";
import { distributionOf } from "../../src/portfolio/measures/distribution.ts";
import { measureRisk } from "../../src/portfolio/measures/measures.ts";
import { prepareBook } from "../../src/portfolio/prepare.ts";
import { simulateBlock } from "../../src/portfolio/simulate.ts";

export const GENERATOR = {
  ratings: ["A", "B", "C", "D"],
  rates: closeRows([
    [0, 0.1, 0.02, 0.005],
    [0.08, 0, 0.1, 0.03],
    [0.01, 0.15, 0, 0.2],
    [0, 0, 0, 0],
  ]),
};

export const positionsOf = (count, positionAt) => range(count).map((n) => ({ obligor: `o${n}`, ...positionAt(n) }));

export const inputsOf = (positions, settings = {}) => ({
  model: {},
  positionsJson: JSON.stringify(positions),
  obligorsJson: "[]",
  asOf: "2025-01-01",
  mode: "DEFAULT",
  horizon: 1,
  paths: 20_000,
  seed: 1,
  ...settings,
  copula: settings.copula && { sectorCorrelation: 1, ...settings.copula },
});

/** A whole calculation on this thread. */
export function riskOf(positions, settings, variant) {
  const inputs = inputsOf(positions, settings);
  const book = prepareBook({ inputs, variant });
  const { simulation } = book;
  const distribution = distributionOf(simulateBlock({ simulation, block: { firstPath: 0, paths: inputs.paths } }));
  return {
    ...book,
    distribution,
    measure: (kind, argument) => measureRisk({ distribution, measure: { kind, ...argument } }),
    contributions(level, by) {
      const groups = book.groups[by];
      const tail = tailPaths({ distribution, level, gains: inputs.mode === "MIGRATION" });
      const sums = replayTail({ simulation, groups, tail, block: { firstPath: 0, paths: tail.paths.length } });
      return contributionsFrom({ blocks: [sums], groups, tail, nameStakes: new Float64Array(groups.groupOf.length) });
    },
  };
}

export function expectNear({ value, standardError }, expected) {
  expect(Math.abs(value - expected), `${value} against ${expected}`).toBeLessThanOrEqual(4.5 * standardError + 1e-9);
}
