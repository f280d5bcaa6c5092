import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { textsOf } from "../../src/common/notices.ts";
import { normalCdf } from "../../src/numerics/normal.ts";
import { Random } from "../../src/numerics/random.ts";
import { forwardRate, swapValue } from "../../src/libor/curves.ts";
import { LiborPath } from "../../src/libor/path.ts";
import { safeguardWarnings } from "../../src/libor/safeguards.ts";
import { BROWNIAN, chainLaw, checkedModel, liborSpec, MERTON, NIG, priceRatio } from "../support/libor.ts";
import { SEVEN_CLASSES, simulate, THREE_CLASSES } from "../support/libor.ts";

const STILL = { premium: 0, spreadVolatility: () => [0] };
const caplet = (period, strike, rating) => ({ payoff: "CAP", rating, strike, period });

function expectCovered({ value, standardError }, truth) {
  expect(Math.abs(value - truth)).toBeLessThan(4 * standardError);
  expect(standardError).toBeLessThan(0.03 * Math.abs(truth));
}

function blackCall(forward, strike, variance) {
  if (strike <= 0) return forward - strike;
  const upper = (Math.log(forward / strike) + variance / 2) / Math.sqrt(variance);
  return forward * normalCdf(upper) - strike * normalCdf(upper - Math.sqrt(variance));
}

describe("default-free caplets", () => {
  const lastCaplet = (drivers) => {
    const spec = liborSpec({ ...STILL, periods: 4, drivers });
    const { model, prices } = simulate(spec, { payments: [caplet(3, 0.035)], paths: 20_000 });
    return { price: prices[0], forward: forwardRate(model, 3), annuity: 0.5 * model.discountFactors[4] };
  };

  it("are Black's under a Brownian driver, each rate at its own volatility", () => {
    const spec = { ...liborSpec({ ...STILL, periods: 4 }), volatility: [[9], [0.3], [0.2], [0.4]] };
    const { model, prices } = simulate(spec, {
      payments: [1, 2, 3].map((period) => caplet(period, 0.033)),
      paths: 20_000,
    });
    [1, 2, 3].forEach((period, place) => {
      const call = blackCall(forwardRate(model, period), 0.033, spec.volatility[period][0] ** 2 * model.dates[period]);
      expectCovered(prices[place], 0.5 * model.discountFactors[period + 1] * call);
    });
  });

  it("are a Poisson mixture of Black's under a Merton driver that changes over time", () => {
    const { price, forward, annuity } = lastCaplet([[MERTON, MERTON, BROWNIAN, NIG]]);
    const { rate, mean, standardDeviation } = MERTON.merton;
    const jumpGrowth = Math.exp(0.25 * mean + (0.25 * standardDeviation) ** 2 / 2);
    let chance = Math.exp(-rate);
    const calls = range(25).map((jumps) => {
      if (jumps > 0) chance *= rate / jumps;
      const variance = 0.25 ** 2 * (MERTON.variance + 0.5 + jumps * standardDeviation ** 2);
      return chance * blackCall(forward * jumpGrowth ** jumps * Math.exp(rate * (1 - jumpGrowth)), 0.035, variance);
    });
    expectCovered(price, annuity * sum(calls));
  });

  it("are an inverse Gaussian mixture of Black's under a NIG driver", () => {
    const { price, forward, annuity } = lastCaplet([NIG]);
    const { alpha, beta } = NIG.nig;
    const [delta, gamma] = [1.5 * NIG.nig.delta, Math.sqrt(alpha ** 2 - beta ** 2)];
    const meanGrowth = Math.exp(delta * (gamma - Math.sqrt(alpha ** 2 - (beta + 0.25) ** 2)));
    const calls = range(1000).map((cell) => {
      const clock = (cell + 0.5) / 100;
      const density =
        (delta / Math.sqrt(2 * Math.PI * clock ** 3)) * Math.exp(-((delta - gamma * clock) ** 2) / (2 * clock));
      const growth = Math.exp((0.25 * beta + 0.25 ** 2 / 2) * clock);
      return (density / 100) * blackCall((forward * growth) / meanGrowth, 0.035, 0.25 ** 2 * clock);
    });
    expectCovered(price, annuity * sum(calls));
  });
});

describe("with still spreads and curves from the generator", () => {
  it.each([THREE_CLASSES, SEVEN_CLASSES])("bonds, survival and CDS are matrix exponentials: $ratings", (generator) => {
    const { model, sample } = simulate(liborSpec({ ...STILL, generator, drivers: [MERTON] }), { paths: 100 });
    model.classes.forEach(({ discountFactors }, start) => {
      const laws = model.dates.map((date) => chainLaw(generator, date)[start]);
      const loss = (date) =>
        sum(laws[date].defaulted.map((chance, from) => chance * (1 - model.classes[from].recovery)));
      const protection = sum([2, 3, 4, 5].map((date) => model.discountFactors[date] * (loss(date) - loss(date - 1))));
      const annuity = sum([1, 2, 3, 4].map((date) => model.discountFactors[date] * sum(laws[date].live)));
      expect(sample.bond(start, 6).value).toBeCloseTo(discountFactors[6], 10);
      expect(sample.survival(start, 4).value).toBeCloseTo(sum(laws[4].live), 10);
      expect(sample.cdsPremium(start, 5).value).toBeCloseTo(protection / annuity, 10);
    });
  });

  it("a defaultable caplet is a mixture of Black's at shifted strikes", () => {
    const payments = range(3).map((rating) => caplet(4, 0.04, rating));
    const { model, prices } = simulate(liborSpec(STILL), { payments, paths: 10_000 });
    const recoveries = model.classes.map(({ recovery }) => recovery);
    const call = (ratio) => blackCall(forwardRate(model, 4), (1.02 * ratio - 1) / 0.5, 0.25 ** 2 * 2);
    chainLaw(THREE_CLASSES, 2).forEach(({ live, defaulted }, start) => {
      const alive = sum(live.map((chance, j) => chance * call(priceRatio(THREE_CLASSES, recoveries, j, 0.5))));
      const dead = sum(defaulted.map((chance, j) => chance * recoveries[j])) * call(1);
      expectCovered(prices[start], 0.5 * model.discountFactors[5] * (alive + dead));
    });
  });

  it("a single live class survives at its default rate", () => {
    const generator = {
      ratings: ["A", "D"],
      rates: [
        [-0.05, 0.05],
        [0, 0],
      ],
    };
    const { sample } = simulate(liborSpec({ ...STILL, generator }), { paths: 100 });
    expect(sample.survival(0, 6).value).toBeCloseTo(Math.exp(-0.15), 11);
  });
});

describe("with moving spreads", () => {
  it("a caplet less a floorlet is the forward rate agreement, and bonds come back to their curves", () => {
    const payments = ["CAP", "FLOOR", "SWAP"].map((payoff) => ({ payoff, rating: 2, strike: 0.06, period: 4 }));
    const { model, sample, prices } = simulate(liborSpec({ drivers: [NIG] }), { payments, paths: 5000 });
    expect(prices[0].value - prices[1].value).toBeCloseTo(prices[2].value, 14);
    expectCovered(prices[2], swapValue(model, { rating: 2, first: 4, end: 5 }, 0.06));
    model.classes.forEach((of, start) => expectCovered(sample.bond(start, 6), of.discountFactors[6]));
  });

  it("survival follows from the curves when all recoveries are equal", () => {
    const { model, sample } = simulate(liborSpec({ recoveries: [0.3, 0.3, 0.3], drivers: [MERTON] }));
    model.classes.forEach(({ discountFactors }, start) => {
      expectCovered(sample.survival(start, 6), (discountFactors[6] / model.discountFactors[6] - 0.3) / 0.7);
    });
  });

  it("standard errors match the scatter over seeds", () => {
    const spec = liborSpec({ periods: 3, stepsPerPeriod: 1 });
    const premiums = range(100).map((seed) => simulate(spec, { paths: 200, seed }).sample.cdsPremium(2, 3));
    const mean = sum(premiums.map(({ value }) => value)) / 100;
    const ratio =
      sum(premiums.map(({ value }) => (value - mean) ** 2)) / sum(premiums.map((of) => of.standardError ** 2));
    expect(Math.abs(Math.sqrt(ratio) - 1)).toBeLessThan(0.2);
  });

  it("losses move by under 0.4% from 2 to 8 steps a period, on common shocks", () => {
    const totalLoss = (stepsPerPeriod) => {
      const path = new LiborPath(checkedModel(liborSpec({ periods: 4, stepsPerPeriod })));
      const losses = range(2000).map((number) => {
        const random = new Random(1, number);
        const draw = () => Float64Array.of(sum(range(8 / stepsPerPeriod).map(() => random.normal() / 4)));
        path.restart();
        for (const period of range(4)) range(stepsPerPeriod).forEach((step) => path.advance(period, step, draw()));
        return path.lost[1];
      });
      return sum(losses);
    };
    expect(Math.abs(totalLoss(2) / totalLoss(8) - 1)).toBeLessThan(0.004);
  });
});

describe("the safeguards", () => {
  const report = (options) => {
    const safeguards = simulate(liborSpec(options), { paths: 500 }).sample.safeguards();
    return { ...safeguards, warnings: textsOf(safeguardWarnings(safeguards)).join("\n") };
  };

  it("stay idle in a mild model", () => {
    const { classes, warnings, ...shares } = report({ spreadVolatility: () => [0.1] });
    expect(classes[2]).toEqual({ rating: "C", damping: 1, slowing: 1, lift: 0 });
    expect(shares).toMatchObject({ flooredShare: 0, unorderedShare: 0, negativeIntensityShare: 0 });
    expect(warnings).toBe("");
  });

  it("damp wild spreads off the recovery floor, and say so", () => {
    const { flooredShare, warnings } = report({
      generator: SEVEN_CLASSES,
      periods: 10,
      premium: 0.001,
      spreadVolatility: () => [0.5],
    });
    expect(flooredShare).toBe(0);
    expect(warnings).toMatch(/damped.*CCC to \d/);
  });

  it("slow a class whose intensity starts at zero", () => {
    const { classes, negativeIntensityShare } = report({ premium: 0 });
    expect(classes[0].slowing).toBeLessThan(1);
    expect(negativeIntensityShare).toBe(0);
  });

  it("report the disorder that they cannot cure", () => {
    const { unorderedShare, warnings } = report({
      periods: 10,
      spreadVolatility: (place) => [[-0.5, 0.5, -0.3][place]],
    });
    expect(unorderedShare).toBeGreaterThan(0.01);
    expect(warnings).toMatch(/lost their order/);
  });

  it("warn when a few paths carry the weight", () => {
    const tenor = range(20).map((year) => year + 1);
    const options = { ...STILL, tenor, volatility: [0.8], recoveries: [0, 0, 0], allowUnordered: true };
    expect(report(options).warnings).toMatch(/few paths carry/);
  });
});
