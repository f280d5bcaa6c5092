import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { expect, it } from "vitest";
import { defaultRateGiven, matchingFactor } from "../../src/dashboard/views/scenarios/matching-factor.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../src/numerics/normal.ts";

const conditional = (p, rho, z) => normalCdf((normalQuantile(p) - Math.sqrt(rho) * z) / Math.sqrt(1 - rho));

it.each([
  [0.2, 0.7, 0.015, -2.77],
  [0.05, 1, 0.001, -1],
  [0.5, 0.5, 0.2, 1.5],
])("matches the default rate at a correlation of %d × %d", (correlation, sectorCorrelation, p, z) => {
  const stressed = defaultRateGiven({ correlation: 0.16, sectorCorrelation: 1 }, p)(z);
  expect(stressed).toBeCloseTo(conditional(p, 0.16, z), 10);
  const factor = matchingFactor({ correlation, sectorCorrelation }, p, stressed);
  expect(conditional(p, correlation * sectorCorrelation, factor)).toBeCloseTo(stressed, 10);
});

it("matches it under Student's t", () => {
  const factor = matchingFactor({ correlation: 0.3, sectorCorrelation: 1, degreesOfFreedom: 1 }, 0.05, 0.12);
  // With one degree of freedom, the threshold is scaled by the size of a normal variable.
  const [threshold, step] = [studentQuantile(0.05, 1), 1e-4];
  let rate = 0;
  for (let size = step / 2; size < 8; size += step) {
    rate += 2 * step * normalDensity(size) * normalCdf((threshold * size - Math.sqrt(0.3) * factor) / Math.sqrt(0.7));
  }
  expect(rate).toBeCloseTo(0.12, 6);
});

it("finds no factor where the sectors share none", () => {
  expect(matchingFactor({ correlation: 0.2, sectorCorrelation: 0 }, 0.01, 0.05)).toBeUndefined();
});
