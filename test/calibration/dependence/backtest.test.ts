import fc from "fast-check";
import { expect, it } from "vitest";
import { binomialTail } from "../../../src/calibration/dependence/backtest/binomial-tail.ts";
import { exactTail } from "../../../src/calibration/dependence/backtest/exact-law.ts";
import { range, sum } from "../../../src/common/lists.ts";
import { backtest } from "../../../src/index.ts";
import { Random } from "../../../src/numerics/random.ts";
import { drawLongRun } from "../../../src/simulation/long-run.ts";
import { GENERATOR, madeUpNames } from "../../support/estimation.ts";
import { expectClose } from "../support.ts";

/** One year in which the first `defaults` of `count` names default. */
function yearWith(count, defaults) {
  const starts = madeUpNames(count).map(({ id, ...traits }) => ({ obligor: id, date: "2019-12-31", ...traits }));
  const ends = starts.slice(0, defaults).map((event) => ({ ...event, date: "2020-06-01", rating: "D" }));
  return { ratings: GENERATOR.ratings, events: [...starts, ...ends], from: "2019-12-31", to: "2020-12-31" };
}

const expectNear = ({ value, standardError }, truth) => expect(Math.abs(value - truth)).toBeLessThan(4 * standardError);

it("gives the tail of binomial counts to ten digits, however far out", () => {
  const count = fc.tuple(fc.integer({ min: 1, max: 60 }), fc.constantFrom(0, 1e-4, 0.02, 0.5, 0.97, 1));
  const property = fc.property(fc.array(count, { minLength: 1, maxLength: 3 }), fc.nat(), (counts, pick) => {
    let law = [1];
    for (const p of counts.flatMap(([trials, p]) => range(trials).fill(p))) {
      law = [...law, 0].map((mass, k, before) => mass * (1 - p) + (before[k - 1] ?? 0) * p);
    }
    const least = pick % (law.length + 1);
    const truth = sum(law.slice(least));
    const binomials = counts.map(([trials, p]) => ({ trials, logOdds: Math.log(p / (1 - p)) }));
    expect(Math.abs(binomialTail(binomials, least) - truth)).toBeLessThanOrEqual(1e-10 * truth + 1e-290);
  });
  fc.assert(property, { numRuns: 500 });
});

it("has a uniform count at a probability and a correlation of one half, and one step at a correlation of 1", () => {
  const tail = (members, defaultProbability, correlation, defaults) =>
    exactTail({ pools: [{ members, defaultProbability, correlation }], defaults });
  expectClose(
    [tail(99, 0.5, 0.5, 90), tail(99_999, 0.5, 0.5, 99_990) * 1e3, tail(50, 0.03, 1, 20)],
    [0.1, 0.1, 0.03],
    1e-8,
  );
});

it("simulates what it gives exactly, and turns the light with the dependence", async () => {
  const options = { history: yearWith(150, 18), model: { generator: GENERATOR } };
  const [[independent], [exact], [simulated]] = await Promise.all([
    backtest(options),
    backtest({ ...options, copula: { correlation: 0.3 } }),
    backtest({ ...options, copula: { correlation: 0.3 }, numerics: { method: "MONTE_CARLO", paths: 3000 } }),
  ]);
  expect([independent.light, exact.light, exact.pValue.method, simulated.pValue.method]).toEqual([
    "RED",
    "GREEN",
    "EXACT",
    "MONTE_CARLO",
  ]);
  expectNear(simulated.pValue, exact.pValue.value);
  expectNear(simulated.expectedDefaults, exact.expectedDefaults.value);
});

it("starts a factor from its long-run law, whatever its initial value", async () => {
  // So slow a factor is an exponential frailty, under which a name survives with the probability 1 / (1 + hazard).
  const factors = [{ id: "x", initial: 50, level: 1, meanReversion: 1e-4, volatility: Math.sqrt(2e-4) }];
  const model = { factors, clock: { loadings: [{ on: "x", weight: 0.1 }] } };
  const [year] = await backtest({ history: yearWith(30, 1), model, numerics: { paths: 5000 } });
  expectNear(year.expectedDefaults, 30 - 30 / 1.1);
  expectNear(year.pValue, 1 - 1 / 4);
});

it("draws a factor with jumps with its long-run mean and variance", () => {
  const factors = [{ initial: 0, level: 0.5, meanReversion: 1, volatility: 0.6, jumpWeights: [2] }];
  const random = new Random(1);
  const draws = range(10_000).map(
    () => drawLongRun({ factors, jumpSources: [{ rate: 0.5, meanSize: 0.25 }] }, random)[0],
  );
  const mean = sum(draws) / draws.length;
  expectClose(
    [mean, sum(draws.map((x) => (x - mean) ** 2)) / draws.length],
    [0.75, (0.36 * 0.75 + 0.5 * 2 * 0.25) / 2],
    0.025,
  );
});

it("lets defaults within the year set effects off, and never turns red on too few paths", async () => {
  const model = { clock: { constant: 0.1 }, links: [{ source: "n0", target: "n1", effect: { addHazard: 1e5 } }] };
  const [linked] = await backtest({ history: yearWith(2, 2), model, numerics: { paths: 5000 } });
  expectNear(linked.pValue, 1 - Math.exp(-0.1));
  const [unseen] = await backtest({ history: yearWith(30, 30), model, numerics: { paths: 100 } });
  expect(unseen).toMatchObject({ light: "AMBER", notices: [{ reason: "LIGHT_UNSURE" }] });
  await expect(backtest({ history: yearWith(2, 2), model, numerics: { method: "EXACT" } })).rejects.toMatchObject({
    reason: "NOT_EXACT",
  });
});
