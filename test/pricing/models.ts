import { buildModel } from "../../src/model/credit-model.ts";
import { closeRows } from "../../src/model/generator.ts";
import { bindNames } from "../../src/model/network.ts";
import { DEFAULT_NUMERICS } from "../../src/numerics/estimate.ts";

export const networkOf = (model, names) => bindNames(buildModel(model), names);

export const jobOf = (network, question, numerics = {}) => ({
  setting: { network, scenarios: [], guarantees: [], numerics: { ...DEFAULT_NUMERICS, ...numerics } },
  question,
});

export const generatorOf = (rates) => ({
  ratings: rates.map((_, place) => (place === rates.length - 1 ? "D" : `R${place}`)),
  rates: closeRows(rates),
});

/** Made up, like every model of these tests that names no source. */
export const FOUR_GRADES = generatorOf([
  [0, 0.11, 0.02, 0.004],
  [0.05, 0, 0.12, 0.025],
  [0.01, 0.15, 0, 0.22],
  [0, 0, 0, 0],
]);

export const on = (weights, constant = 0) => ({
  constant,
  loadings: Object.entries(weights).map(([id, weight]) => ({ on: id, weight })),
});

/** A clock with diffusion and jumps, and a short rate that shares one of its jump sources. */
export const JUMPY = {
  jumpSources: [
    { id: "shared", rate: 0.5, meanSize: 0.9 },
    { id: "own", rate: 0.25, meanSize: 0.6 },
  ],
  factors: [
    { id: "rate", initial: 0.025, meanReversion: 0.25, level: 0.015, jumps: on({ shared: 0.03 }).loadings },
    {
      id: "cycle",
      initial: 0.9,
      meanReversion: 0.7,
      level: 0.4,
      volatility: 0.8,
      jumps: on({ shared: 0.8, own: 1 }).loadings,
    },
  ],
  clock: on({ cycle: 0.9 }, 0.1),
  shortRate: on({ rate: 1, cycle: 0.005 }, 0.002),
};

/** Table 1 and the benchmark case of Bao, Li and Liu. */
export const BAO = {
  model: {
    factors: [
      { id: "x", initial: 0.03, meanReversion: 0.5, level: 0.05, volatility: 0.5 },
      { id: "z", initial: 0.01, meanReversion: 0.8, level: 0.02, volatility: 0.2 },
    ],
    guaranteeEffect: { transfer: 0.5 },
  },
  names: [
    { id: "A", recovery: 0.4, clock: on({ x: 0.2, z: 0.8 }) },
    { id: "B", recovery: 0.3, clock: on({ x: 0.8, z: 0.2 }) },
  ],
  guarantees: [
    { guarantor: "A", debtor: "B" },
    { guarantor: "B", debtor: "A" },
  ],
};
