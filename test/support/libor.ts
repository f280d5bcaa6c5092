// Made-up Libor models, and the engine run in this thread.
import { range, sum } from "../../src/common/lists.ts";
import { closeRows } from "../../src/model/generator.ts";
import { expm, tabulate } from "../../src/numerics/matrix.ts";
import { impliedIntensities } from "../../src/libor/intensities.ts";
import { buildLiborModel } from "../../src/libor/model.ts";
import { LiborSample } from "../../src/libor/sample.ts";
import { planTasks, simulateBatches } from "../../src/libor/simulate.ts";

export const BROWNIAN = { variance: 1 };
export const MERTON = { variance: 0.6, merton: { rate: 1.5, mean: 0.2, standardDeviation: 0.45 } };
export const NIG = { nig: { alpha: 6, beta: -1, delta: 5 } };

export const THREE_CLASSES = {
  ratings: ["A", "B", "C", "D"],
  rates: closeRows([
    [0, 0.07, 0.01, 0],
    [0.04, 0, 0.08, 0.012],
    [0.01, 0.12, 0, 0.09],
    [0, 0, 0, 0],
  ]),
};

export const SEVEN_CLASSES = {
  ratings: ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"],
  rates: closeRows([
    [0, 0.09, 0.006, 0.001, 0, 0, 0, 0],
    [0.006, 0, 0.085, 0.005, 0.001, 0, 0, 0.0002],
    [0.001, 0.02, 0, 0.06, 0.004, 0.001, 0, 0.0007],
    [0, 0.001, 0.04, 0, 0.045, 0.006, 0.001, 0.002],
    [0, 0, 0.002, 0.06, 0, 0.085, 0.008, 0.008],
    [0, 0, 0.001, 0.002, 0.06, 0, 0.06, 0.04],
    [0, 0, 0.001, 0.003, 0.01, 0.15, 0, 0.22],
    [0, 0, 0, 0, 0, 0, 0, 0],
  ]),
};

/** From each class at `time`: the live probabilities, and the chance of having defaulted from each class. */
export function chainLaw({ rates }, time) {
  const size = rates.length - 1;
  const split = tabulate(2 * size, 2 * size, (i, j) =>
    i >= size ? 0 : j < size ? rates[i][j] : j - size === i ? rates[i][size] : 0,
  );
  const rows = expm(split, time).slice(0, size);
  return rows.map((row) => ({ live: row.slice(0, size), defaulted: row.slice(size) }));
}

export function priceRatio(generator, recoveries, place, time) {
  const { live, defaulted } = chainLaw(generator, time)[place];
  return sum(live) + sum(defaulted.map((chance, from) => chance * recoveries[from]));
}

/** A model whose curves come from its generator, each widened by `premium` a year per class. */
export function liborSpec({
  generator = THREE_CLASSES,
  periods = 6,
  tenor = range(periods).map((period) => (period + 1) / 2),
  recoveries = generator.ratings.slice(0, -1).map((_, place) => 0.5 - 0.04 * place),
  premium = 0.003,
  drivers = [BROWNIAN],
  volatility = [0.25],
  spreadVolatility = () => [0.35],
  ...rest
} = {}) {
  const discountFactors = tenor.map((time) => Math.exp(-0.03 * time - 0.001 * time * time));
  const classes = recoveries.map((recovery, place) => ({
    rating: generator.ratings[place],
    recovery,
    discountFactors: tenor.map(
      (time, date) =>
        discountFactors[date] *
        priceRatio(generator, recoveries, place, time) *
        Math.exp(-premium * (place + 1) * time),
    ),
    spreadVolatility: [spreadVolatility(place)],
  }));
  const pieces = drivers.map((piece) => ({ pieces: [piece].flat() }));
  return { tenor, discountFactors, generator, classes, drivers: pieces, volatility: [volatility], ...rest };
}

export function checkedModel(spec) {
  const model = buildLiborModel(spec);
  impliedIntensities(model);
  return model;
}

/** The sample, and the value of each of `payments`. */
export function simulate(spec, { payments = [], paths = 2000, seed = 1 } = {}) {
  const model = checkedModel(spec);
  const sample = new LiborSample(model, planTasks(model, payments, paths, seed).flatMap(simulateBatches));
  return { model, sample, prices: payments.map(({ period }, place) => sample.payments([{ place, period }])) };
}
