// Identities that hold without sampling noise.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { Random } from "../../src/numerics/random.ts";
import { gaussRule } from "../../src/libor/gauss-rule.ts";
import { impliedIntensities } from "../../src/libor/intensities.ts";
import { cumulants, drawIncrement } from "../../src/libor/levy.ts";
import { stepLength } from "../../src/libor/model.ts";
import { LiborPath } from "../../src/libor/path.ts";
import { SafeguardLog } from "../../src/libor/safeguards.ts";
import { BROWNIAN, checkedModel, liborSpec, MERTON, NIG, THREE_CLASSES } from "../support/libor.ts";

const CLASSES = range(3);
const initialRatio = (model, start, date) => model.classes[start].discountFactors[date] / model.discountFactors[date];
const survival = (path, start) => sum(path.live.subarray(3 * start, 3 * start + 3));

/** The bond from class `start` that ends `period`, over the default-free one. */
const bondRatio = (path, start, period) =>
  path.recovered[start] + sum(CLASSES.map((j) => path.live[3 * start + j] * path.curve.ratios[3 * period + j]));

function withThreePointRules(model) {
  model.drivers.forEach((drivers, period) => {
    for (const driver of drivers) driver.rule = gaussRule(cumulants(driver.piece, stepLength(model, period), 6), 3);
  });
  return model;
}

/** Walks every branch of the tree whose shocks are the nodes of the model's three-point rules. */
function walkTree(model, visit) {
  const path = new LiborPath(model);
  const draws = model.drivers.slice(0, -1).flatMap((drivers) => range(model.stepsPerPeriod).flatMap(() => drivers));
  const totals = new Float64Array(SafeguardLog.width(3));
  for (let branch = 0; branch < 3 ** draws.length; branch++) {
    const picks = draws.map((_, place) => Math.floor(branch / 3 ** place) % 3);
    const weight = picks.reduce((product, pick, place) => product * draws[place].rule.weights[pick], 1);
    const shocks = picks.map((pick, place) => draws[place].rule.nodes[pick]);
    path.restart();
    model.drivers.forEach((drivers, period) => {
      for (const step of range(model.stepsPerPeriod)) {
        const shock = new Float64Array(drivers.map(() => shocks.shift() ?? 0));
        path.advance(period, step, shock);
      }
      visit(path, period, weight);
    });
    path.log.addTo(totals);
  }
  return { damped: sum(totals.subarray(0, 3)) > 0, slowed: sum(totals.subarray(3, 6)) > 0 };
}

/** The largest miss of any bond's mean at any date, and which safeguards acted. */
function martingaleError(spec) {
  const model = withThreePointRules(checkedModel(spec));
  const periods = model.drivers.length;
  const misses = range(periods).map(() => range(periods).map(() => [0, 0, 0]));
  const acted = walkTree(model, (path, now, weight) => {
    for (let period = now; period < periods; period++) {
      const measure = weight * path.rates.density(period);
      for (const start of CLASSES) {
        misses[now][period][start] +=
          measure * bondRatio(path, start, period) - weight * initialRatio(model, start, period + 1);
      }
    }
  });
  return { error: Math.max(...misses.flat(2).map(Math.abs)), ...acted };
}

describe("every defaultable bond is a martingale under its forward measure", () => {
  it("on all 3^9 branches of a tree, to 1e-8 basis points", () => {
    expect(martingaleError(liborSpec({ periods: 4, stepsPerPeriod: 3, drivers: [MERTON] })).error).toBeLessThan(1e-12);
  });

  it("with two drivers and uneven periods", () => {
    const spec = liborSpec({
      tenor: [0.25, 1, 1.4, 2.5],
      stepsPerPeriod: 1,
      drivers: [BROWNIAN, NIG],
      volatility: [0.25, 0.05],
      spreadVolatility: (place) => [-0.1, 0.3 + 0.02 * place],
    });
    expect(martingaleError(spec).error).toBeLessThan(1e-12);
  });

  it("while damping and slowing act", () => {
    const { error, ...acted } = martingaleError(
      liborSpec({ tenor: [1, 2, 3, 6], premium: 0, spreadVolatility: () => [0.7] }),
    );
    expect(acted).toEqual({ damped: true, slowed: true });
    expect(error).toBeLessThan(1e-11);
  });
});

it("keeps survival, recovery and loss summing to 1 on any path", () => {
  const loading = fc.double({ min: -0.8, max: 0.8, noNaN: true });
  fc.assert(
    fc.property(fc.nat(), fc.tuple(loading, loading, loading), (seed, loadings) => {
      const model = checkedModel(liborSpec({ drivers: [NIG], spreadVolatility: (place) => [loadings[place]] }));
      const [path, random] = [new LiborPath(model), new Random(seed)];
      path.restart();
      for (const step of range(12))
        path.advance(step >> 1, step & 1, Float64Array.of(drawIncrement(NIG, 0.25, random)));
      for (const start of CLASSES)
        expect(survival(path, start) + path.recovered[start] + path.lost[start]).toBeCloseTo(1, 12);
    }),
  );
});

it("finds the generator's own default rates in curves that were made from it", () => {
  for (const intensities of impliedIntensities(checkedModel(liborSpec({ premium: 0 })))) {
    intensities.forEach((intensity, place) => expect(intensity).toBeCloseTo(THREE_CLASSES.rates[place][3], 10));
  }
});

it("meets the paper's drift condition (37) and (39) to first order in the step", () => {
  const residual = (stepsPerPeriod) => {
    const model = checkedModel(liborSpec({ periods: 3, stepsPerPeriod }));
    const [[loading]] = model.classes[0].spreadVolatility;
    const path = new LiborPath(model);
    path.restart();
    const [ratios, spreads] = [path.curve.ratios.slice(), path.curve.spreads.slice()];
    path.advance(0, 0, Float64Array.of(0));
    const [intensities] = impliedIntensities(model);
    const residuals = CLASSES.map((i) => {
      // The drift of class i's last price ratio, by Itô's formula under the terminal measure.
      let [drift, exposure] = [Math.log(path.curve.ratios[i] / ratios[i]) / stepLength(model, 0), 0];
      for (const at of [1, 2].flatMap((period) => range(i + 1).map((j) => 3 * period + j))) {
        const share = spreads[at] / (1 + spreads[at]);
        const logDrift = Math.log(path.curve.spreads[at] / spreads[at]) / stepLength(model, 0);
        drift -= share * logDrift + ((share - share ** 2) * loading ** 2) / 2;
        exposure += share * loading;
      }
      const migration = sum(CLASSES.map((j) => model.migration[i][j] * (1 - ratios[6 + j] / ratios[6 + i])));
      const loss = (1 - model.classes[i].recovery / ratios[6 + i]) * intensities[i];
      return Math.abs(drift + exposure ** 2 / 2 - migration - loss);
    });
    return Math.max(...residuals);
  };
  expect(residual(100)).toBeLessThan(1e-4);
  expect(residual(10) / residual(100)).toBeCloseTo(10, 0);
});
