import { describe, expect, it } from "vitest";
import { buildModel } from "../../src/model/credit-model.ts";
import { factorGrid } from "../../src/simulation/factor-grid.ts";
import { FactorPath } from "../../src/simulation/factor-path.ts";
import { expectMean } from "./support.ts";

/** E[exp(−∫ Σ weight · X)], from the Riccati equations by Runge-Kutta. */
function transform({ factors, jumpSources }, weights, time) {
  const slope = ([, ...loads]) => [
    factors.reduce((total, factor, f) => total + factor.meanReversion * factor.level * loads[f], 0) +
      jumpSources.reduce((total, { rate, meanSize }, s) => {
        const load = meanSize * factors.reduce((sum, factor, f) => sum + factor.jumpWeights[s] * loads[f], 0);
        return total + (rate * load) / (1 + load);
      }, 0),
    ...factors.map((x, f) => weights[f] - x.meanReversion * loads[f] - 0.5 * (x.volatility * loads[f]) ** 2),
  ];
  const step = time / 5000;
  const ahead = (state, by, part) => state.map((value, k) => value + part * step * by[k]);
  let state = [0, ...factors.map(() => 0)];
  for (let n = 0; n < 5000; n++) state = ahead(state, slope(ahead(state, slope(state), 0.5)), 1);
  return Math.exp(-factors.reduce((total, { initial }, f) => total + initial * state[f + 1], state[0]));
}

const cir = (initial, meanReversion, level, volatility) => ({ id: "x", initial, meanReversion, level, volatility });
const shared = {
  jumpSources: [
    { id: "both", rate: 0.8, meanSize: 0.05 },
    { id: "own", rate: 0.3, meanSize: 0.2 },
  ],
  factors: [
    { ...cir(0.02, 0.6, 0.01, 0.2), jumps: [{ on: "both", weight: 1 }] },
    { ...cir(0.05, 3, 0, 0), id: "y", jumps: ["both", "own"].map((on) => ({ on, weight: 2 })) },
  ],
};

describe("factor paths", () => {
  it.each([
    ["that breaks the Feller condition", { factors: [cir(0.03, 0.5, 0.05, 0.5)] }, [1], 5],
    ["over fifty years", { factors: [cir(0.03, 0.3, 0.04, 0.1)] }, [1], 50],
    ["that sticks at zero", { factors: [cir(0.5, 0, 0, 1)] }, [2], 3],
    ["that reverts within days", { factors: [cir(3, 80, 1, 4)] }, [1], 0.5],
    ["with shared jumps", shared, [1, 1.5], 4],
  ])("gives the affine transform of a factor %s", (_, spec, weights, horizon) => {
    const model = buildModel(spec);
    const date = 0.13 * horizon;
    const factors = new FactorPath(factorGrid(model, horizon, [date]));
    expectMean(20_000, [transform(model, weights, date), transform(model, weights, horizon)], (path) => {
      factors.draw(1, path);
      return [date, horizon].map((time) => Math.exp(-factors.integral({ constant: 0, weights }, time)));
    });
  });

  it("integrates a factor without noise exactly, and inverts the integral", () => {
    const factors = new FactorPath(factorGrid(buildModel({ factors: [cir(2, 0.7, 0.5, 0)] }), 3));
    factors.draw(1, 0);
    const rate = { constant: 0.1, weights: [1] };
    expect(factors.integral(rate, 3)).toBeCloseTo(0.3 + 1.5 + (1.5 * (1 - Math.exp(-2.1))) / 0.7, 12);
    const row = Float64Array.of(0.1, 1);
    expect(factors.timeToPass(row, 0, factors.integral(rate, 1.234))).toBeCloseTo(1.234, 12);
    expect(factors.timeToPass(row, 0, 100)).toBe(Infinity);
  });

  it("refuses more jumps than it could ever draw", () => {
    const model = buildModel({ factors: [cir(1, 1, 1, 0)], jumpSources: [{ id: "z", rate: 1e6, meanSize: 1 }] });
    expect(() => factorGrid(model, 1)).toThrow(/jumpSources/);
  });
});
