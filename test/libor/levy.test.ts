import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { Random } from "../../src/numerics/random.ts";
import { gaussRule } from "../../src/libor/gauss-rule.ts";
import { cumulants, drawIncrement, logMeanGrowth } from "../../src/libor/levy.ts";
import { BROWNIAN, MERTON, NIG } from "../support/libor.ts";

const ruleOf = (piece, time) => gaussRule(cumulants(piece, time, 10), 5);
const meanOf = ({ nodes, weights }, f) => sum(nodes.map((node, place) => weights[place] * f(node)));

describe("the Gauss rule of a driver", () => {
  it("is Gauss-Hermite's for a Brownian one", () => {
    const { nodes, weights } = ruleOf(BROWNIAN, 1);
    expect(nodes[4]).toBeCloseTo(Math.sqrt(5 + Math.sqrt(10)), 12);
    expect(nodes[1]).toBeCloseTo(-Math.sqrt(5 - Math.sqrt(10)), 12);
    expect(weights[2]).toBeCloseTo(8 / 15, 12);
  });

  it.each([MERTON, NIG, { ...MERTON, ...NIG }])("gives the mean growth of %j", (piece) => {
    const growth = meanOf(ruleOf(piece, 0.25), (node) => Math.exp(0.3 * node));
    expect(Math.log(growth)).toBeCloseTo(logMeanGrowth(piece, 0.25, 0.3), 10);
  });

  it("has one node for a driver that stands still", () => {
    expect(ruleOf({ variance: 0 }, 1)).toEqual({ nodes: [0], weights: [1] });
  });

  it("keeps the mean and variance of jumps however rare and regular", () => {
    const power = (low, high) => fc.integer({ min: low, max: high }).map((exponent) => 10 ** (exponent / 2));
    fc.assert(
      fc.property(power(-24, 6), power(-6, 2), fc.constantFrom(0, 1e-4, 0.5), (rate, mean, standardDeviation) => {
        const rule = ruleOf({ merton: { rate, mean, standardDeviation } }, 1);
        const variance = rate * (mean ** 2 + standardDeviation ** 2);
        expect(meanOf(rule, (node) => node) / Math.sqrt(variance)).toBeCloseTo(0, 8);
        expect(meanOf(rule, (node) => node ** 2) / variance).toBeCloseTo(1, 8);
      }),
    );
  });
});

it.each([BROWNIAN, MERTON, NIG])("draws increments with the first four cumulants of %j", (piece) => {
  const random = new Random(7);
  const draws = range(100_000).map(() => drawIncrement(piece, 0.25, random));
  const meanPower = (order) => sum(draws.map((draw) => draw ** order)) / draws.length;
  const [, , second, third, fourth] = cumulants(piece, 0.25, 5);
  [0, second, third, fourth + 3 * second ** 2].forEach((moment, place) => {
    expect(Math.abs(meanPower(place + 1) - moment)).toBeLessThan(
      4 * Math.sqrt(meanPower(2 * place + 2) / draws.length),
    );
  });
});
