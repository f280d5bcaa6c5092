import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { transitionMatrix } from "../../src/model/generator.ts";
import { tabulate } from "../../src/numerics/matrix.ts";
import { fitDiscounting, noDiscounting } from "../../src/pricing/discounting.ts";
import { paymentDates } from "../../src/pricing/schedule.ts";
import { bondPartsByRating, defaultLegs } from "../../src/pricing/single-name.ts";
import { exactly, expectClose, FOUR_GRADES, generatorOf, JUMPY, networkOf, on } from "./support.ts";

function single(model, rating) {
  const network = networkOf(model, [{ id: "n", rating }]);
  return [network, network.names[0]];
}

const ratingLaw = (network, horizon) => exactly(network, { kind: "ratingLaw", name: 0, horizon });

/** E[exp(−∫Σ weights·X)], by Runge-Kutta steps on the Riccati equations. */
function transformByOde({ factors, jumpSources }, weights, horizon, steps = 4000) {
  const slope = (state) => [
    ...factors.map((f, i) => weights[i] - f.meanReversion * state[i] - (f.volatility * state[i]) ** 2 / 2),
    sum(factors.map((f, i) => f.meanReversion * f.level * state[i])) +
      sum(
        jumpSources.map(({ rate, meanSize }, source) => {
          const load = meanSize * sum(factors.map((f, i) => f.jumpWeights[source] * state[i]));
          return (rate * load) / (1 + load);
        }),
      ),
  ];
  const along = (state, change, length) => state.map((value, i) => value + length * change[i]);
  const length = horizon / steps;
  let state = [...factors.map(() => 0), 0];
  for (let step = 0; step < steps; step++) {
    const a = slope(state);
    const b = slope(along(state, a, length / 2));
    const c = slope(along(state, b, length / 2));
    const d = slope(along(state, c, length));
    state = state.map((value, i) => value + (length / 6) * (a[i] + 2 * b[i] + 2 * c[i] + d[i]));
  }
  return Math.exp(-state.at(-1) - sum(factors.map((f, i) => f.initial * state[i])));
}

describe("a constant clock", () => {
  it("gives the flat-hazard legs in closed form", () => {
    const [hazard, rate, maturity] = [0.07, 0.03, 4.6];
    const [network, name] = single({ clock: { constant: hazard }, shortRate: { constant: rate } });
    const dates = paymentDates(maturity, 4);
    const legs = defaultLegs(network, name, maturity).legs(dates);
    const decay = hazard + rate;
    const periods = dates.map((end, index) => ({ end, length: end - (dates[index - 1] ?? 0) }));
    const accrued = ({ end, length }) =>
      (hazard / decay ** 2) * Math.exp(-decay * end) * (Math.expm1(decay * length) - decay * length);
    expect(periods[0].length).toBeCloseTo(0.1, 12);
    expect(legs.payout).toBeCloseTo(((0.6 * hazard) / decay) * -Math.expm1(-decay * maturity), 13);
    expect(legs.coupons).toBeCloseTo(sum(periods.map(({ end, length }) => length * Math.exp(-decay * end))), 12);
    expect(legs.accrual).toBeCloseTo(sum(periods.map(accrued)), 12);
  });

  it("matches the matrix exponential on any generator, however stiff", () => {
    const rate = fc.oneof(
      fc.constant(0),
      fc.double({ min: -4, max: 4, noNaN: true }).map((power) => 10 ** power),
    );
    const rates = fc.array(rate, { minLength: 36, maxLength: 36 });
    fc.assert(
      fc.property(rates, fc.integer({ min: 2, max: 6 }), fc.integer({ min: 1, max: 50 }), (drawn, size, horizon) => {
        const generator = generatorOf(tabulate(size, size, (i, j) => (i === size - 1 ? 0 : drawn[6 * i + j])));
        const [network, name] = single({ generator }, "R0");
        const expected = transitionMatrix(generator.rates, horizon)[0];
        expectClose(ratingLaw(network, horizon), expected, 8);
        expect(defaultLegs(network, name, horizon).legs([horizon]).trigger).toBeCloseTo(expected.at(-1), 8);
      }),
      { numRuns: 40 },
    );
  });
});

describe("a clock with factors", () => {
  it("gives the survival that the Riccati equations give", () => {
    const [network, name] = single(JUMPY);
    const survival = Math.exp(-0.1 * 3) * transformByOde(network, [0, 0.9], 3);
    expect(ratingLaw(network, 3)[0]).toBeCloseTo(survival, 12);
    const discounted = Math.exp(-0.102 * 3) * transformByOde(network, [1, 0.905], 3);
    expect(defaultLegs(network, name, 7).legs([3]).principal).toBeCloseTo(discounted, 11);
  });

  it.each([0.3, 30, 1e4])("is right for a swing between two grades at the rate %d", (swing) => {
    // Both grades default at 0.02, and their difference decays at 2·swing more.
    const generator = generatorOf([
      [0, swing, 0.02],
      [swing, 0, 0.02],
      [0, 0, 0],
    ]);
    const [network, name] = single({ ...JUMPY, generator }, "R0");
    const transform = (rate) => Math.exp(-0.1 * rate * 50) * transformByOde(network, [0, 0.9 * rate], 50, 20_000);
    const [alive, gap] = [transform(0.02), transform(0.02 + 2 * swing)];
    expectClose(ratingLaw(network, 50), [(alive + gap) / 2, (alive - gap) / 2, 1 - alive], 9);
    const legs = defaultLegs(network, name, 50, noDiscounting(network)).legs([50]);
    expectClose([legs.principal, legs.trigger], [alive, 1 - alive], 9);
  });

  it.each([
    ["one Jordan block", (i, j) => (j === i + 1 ? 0.5 : 0)],
    ["complex eigenvalues", (i, j) => (j === (i + 1) % 21 ? 3 : j === 21 ? 0.001 * i : 0)],
    ["stiff and complex eigenvalues", (i, j) => (j === (i + 1) % 21 ? (i % 7 ? 4000 : 2) : j === 21 ? 0.002 * i : 0)],
  ])("handles 22 grades with %s over 50 years", (_, rate) => {
    // Without volatility the clock's integral is known, so the matrix exponential is the answer.
    const generator = generatorOf(tabulate(22, 22, (i, j) => (i === 21 ? 0 : rate(i, j))));
    const factors = [{ id: "x", initial: 2, meanReversion: 0.1, level: 0.6 }];
    const [network, name] = single({ generator, factors, clock: on({ x: 1 }) }, "R0");
    const expected = transitionMatrix(generator.rates, 0.6 * 50 + 14 * -Math.expm1(-5))[0];
    expectClose(ratingLaw(network, 50), expected, 9);
    expect(defaultLegs(network, name, 50).legs([50]).trigger).toBeCloseTo(expected[21], 9);
  });
});

describe("discounting", () => {
  const discountCurve = [
    { time: 1, rate: -0.004 },
    { time: 3, rate: 0.02 },
  ];

  it("fits the curve exactly under a random short rate, and holds the last forward rate", () => {
    const [network, name] = single({ ...JUMPY, discountCurve, clock: on({ cycle: 1e-15 }) });
    const expected = [0.002, 0.004, 0.004 - 0.032, -0.06, -0.06 - 0.032 * 7].map(Math.exp);
    const times = [0.5, 1, 2, 3, 10];
    const curves = defaultLegs(network, name, 10);
    expectClose(times.map(fitDiscounting(network, 10).riskless), expected, 13);
    expectClose(
      times.map((time) => curves.legs([time]).principal),
      expected,
    );
  });

  it("values bonds in every rating as it does in one", () => {
    const [network, name] = single(
      { ...JUMPY, discountCurve, generator: FOUR_GRADES, recovery: [0.5, 0.4, 0.2] },
      "R0",
    );
    const parts = bondPartsByRating(network, name, 30)(2.3);
    for (const rating of range(3)) {
      const legs = defaultLegs(network, { ...name, rating }, 2.3).legs(paymentDates(2.3, 2));
      const { principal, coupons, recovery } = parts[rating];
      expectClose([principal, coupons, recovery], [legs.principal, legs.coupons, legs.trigger - legs.payout]);
    }
  });
});
