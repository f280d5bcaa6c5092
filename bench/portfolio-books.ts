// Made-up books for the benchmarks of portfolio risk.
import { range } from "../src/common/lists.ts";
import { closeRows, transitionMatrix } from "../src/model/generator.ts";
import { Random } from "../src/numerics/random.ts";

export const AS_OF = "2025-01-01";

/** Made up, and about as lively as an agency's: one obligor in eight moves in a year. */
export const GENERATOR = {
  ratings: ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"],
  rates: closeRows([
    [0, 0.1, 0.005, 0.001, 0, 0, 0, 0],
    [0.006, 0, 0.09, 0.005, 0.001, 0, 0, 0.0001],
    [0, 0.02, 0, 0.065, 0.005, 0.001, 0, 0.0006],
    [0, 0.002, 0.05, 0, 0.055, 0.008, 0.002, 0.002],
    [0, 0, 0.003, 0.07, 0, 0.095, 0.008, 0.007],
    [0, 0, 0.002, 0.003, 0.07, 0, 0.065, 0.04],
    [0, 0, 0, 0.005, 0.015, 0.17, 0, 0.33],
    [0, 0, 0, 0, 0, 0, 0, 0],
  ]),
};

/** The share of the book in each rating or a better one. */
const CUMULATIVE_SHARES = [0.03, 0.13, 0.35, 0.63, 0.83, 0.97, 1];

/** In order of rating. Each has a default probability of its own, near that of its rating. */
export function madeUpObligors(count) {
  const random = new Random(7);
  const year = transitionMatrix(GENERATOR.rates, 1);
  return range(count).map((place) => {
    const grade = CUMULATIVE_SHARES.findIndex((share) => place < share * count);
    const pd = Math.min(0.9, Math.max(1e-4, year[grade][7] * Math.exp(0.3 * random.normal())));
    const exposure = Math.round(Math.exp(13 + random.normal()));
    return { obligor: `obligor-${place}`, exposure, grade, rating: GENERATOR.ratings[grade], pd };
  });
}

/** Two CIR factors, two links per obligor, and a guarantee on every fifth. The obligors come in no order. */
export function contagiousBook(count) {
  const random = new Random(8);
  const obligors = madeUpObligors(count)
    .map((obligor) => ({ ...obligor, key: random.uniform() }))
    .sort((a, b) => a.key - b.key);
  // Each half of the others has one of an obligor's links, so that no link stands twice.
  const reach = count / 2 - 1;
  const another = (place, half = 0) =>
    obligors[(place + 1 + Math.floor((half + random.uniform()) * reach)) % count].obligor;
  const positions = obligors.map(({ obligor, exposure, rating }, place) => ({
    obligor,
    exposure,
    rating,
    guarantor: place % 5 === 0 ? another(place) : undefined,
  }));
  const links = range(2 * count).map((link) => ({
    source: obligors[link % count].obligor,
    target: another(link % count, Math.floor(link / count)),
    effect: { multiplier: 2, addHazard: 0.02 },
  }));
  const factors = [
    { id: "slow", initial: 1, meanReversion: 0.4, level: 1, volatility: 0.7 },
    { id: "fast", initial: 1, meanReversion: 1.5, level: 1, volatility: 1.2 },
  ];
  const clock = { loadings: factors.map(({ id }) => ({ on: id, weight: 0.5 })) };
  const guaranteeEffect = { multiplier: 2, transfer: 0.5 };
  return { positions, links, model: { generator: GENERATOR, factors, clock, guaranteeEffect } };
}
