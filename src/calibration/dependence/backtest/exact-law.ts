// The law of a cohort's defaults where its names are independent given one normal factor Z, or outright.
import { groupBy, range, sum } from "../../../common/lists.ts";
import { remembered } from "../../../common/remembered.ts";
import { assetCorrelations } from "../../../model/copula.ts";
import type { Affine } from "../../../model/factors.ts";
import { scaleDowngrades, transitionMatrix } from "../../../model/generator.ts";
import { defaultRating, type Name, type Network } from "../../../model/network.ts";
import { declinedPart, type Support } from "../../../model/parts.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../../numerics/normal.ts";
import { isRandom } from "../../../simulation/long-run.ts";
import { binomialTail } from "./binomial-tail.ts";

/** Members that are alike. */
export interface Pool {
  /** Their rating's place on the scale. */
  grade: number;
  members: number;
  defaultProbability: number;
  /** With Z, squared. */
  correlation: number;
}

/** Effects may be there as long as they do nothing. */
const SUPPORT: Support = {
  factors: "takes",
  stress: "takes",
  copula: "takes",
  "name.clockSteps": "takes",
  recoveryRisk: "no bearing",
  links: "takes",
  sectorEffects: "takes",
  groupEffect: "takes",
  "link.when": "no bearing",
  "link.until": "no bearing",
  "sectorEffect.compounds": "no bearing",
  "effect.duration": "no bearing",
  "effect.rates": "declines",
  "effect.multiplier": "declines",
  "effect.addHazard": "declines",
  "effect.transfer": "declines",
};

/** The cohort in pools, unless it must be simulated. `grades` has one for each name. */
export function exactPools(network: Network, grades: number[]): Pool[] | undefined {
  const { names, factors, stress, copula, rates } = network;
  const isSteady = ({ weights }: Affine) => weights.every((weight, k) => weight === 0 || !isRandom(factors[k]));
  const hasOneFactor =
    !copula || copula.sectorCorrelation === 1 || names.every(({ sector }) => sector === names[0].sector);
  const isGaussian = hasOneFactor && copula?.degreesOfFreedom === undefined;
  if (
    declinedPart(SUPPORT, network) ||
    !isGaussian ||
    !isSteady(stress) ||
    !names.every(({ clock }) => isSteady(clock))
  )
    return undefined;

  const loaded = ({ weights }: Affine) => sum(weights.map((weight, k) => weight * factors[k].initial));
  const stressed = scaleDowngrades(rates, stress.constant + loaded(stress));
  const matrixAfter = remembered((elapsed: number) => transitionMatrix(stressed, elapsed));
  const correlationIn = copula ? assetCorrelations(copula) : () => 0;
  const singles = names.map((name, k) => ({
    grade: grades[k],
    defaultProbability: matrixAfter(firstYearOf(name) + loaded(name.clock))[name.rating][defaultRating(network)],
    correlation: correlationIn(name.sector),
  }));
  const alike = groupBy(
    singles,
    ({ grade, defaultProbability, correlation }) => `${grade} ${defaultProbability} ${correlation}`,
  );
  return Array.from(alike.values(), (pool) => ({ ...pool[0], members: pool.length }));
}

/** The integral of a clock's constant over one year. */
function firstYearOf({ clock, clockSteps }: Name): number {
  if (!clockSteps) return clock.constant;
  const ends = [0, ...clockSteps.slice(0, -1).map(({ until }) => Math.min(1, until)), 1];
  return sum(clockSteps.map(({ constant }, k) => constant * (ends[k + 1] - ends[k])));
}

/** Z lies outside with a probability that rounds away. */
const [LOWEST, HIGHEST] = [-38, 9];
const TOLERANCE = 1e-8;

/** The probability of at least `defaults` defaults. */
export function exactTail({ pools, defaults }: { pools: Pool[]; defaults: number }): number {
  const thresholds = pools.map(({ defaultProbability }) => normalQuantile(defaultProbability));
  const given = remembered((z: number) => {
    const counts = pools.map(({ members, correlation }, k) => {
      const distance = (thresholds[k] - Math.sqrt(correlation) * z) / Math.sqrt(1 - correlation) || 0;
      return { trials: members, logOdds: Math.log(normalCdf(distance)) - Math.log(normalCdf(-distance)) };
    });
    return binomialTail(counts, defaults);
  });
  if (defaults === 0 || pools.every(({ correlation }) => correlation === 0)) return given(0);
  // The tail falls as Z rises, which bounds the whole from below and each stretch from above.
  const starts = range(HIGHEST - LOWEST).map((k) => LOWEST + k);
  const tolerance = Math.max(1e-300, ...starts.map((z) => TOLERANCE * given(z) * normalCdf(z)));
  const stretches = starts.filter((z) => given(z) * normalCdf(z + 1) > tolerance / 100);
  return Math.min(1, sum(stretches.map((z) => lobatto((x) => given(x) * normalDensity(x), z, z + 1, tolerance))));
}

const [OUTER, INNER] = [Math.sqrt(2 / 3), Math.sqrt(1 / 5)];

/** Adaptive Gauss-Lobatto with its Kronrod extension (Gander and Gautschi, 2000). It has both ends, so no step hides. */
function lobatto(f: (x: number) => number, from: number, to: number, tolerance: number): number {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  const nodes = [from, ...[-OUTER, -INNER, 0, INNER, OUTER].map((x) => middle + half * x), to];
  const y = nodes.map(f);
  const coarse = (half / 6) * (y[0] + y[6] + 5 * (y[2] + y[4]));
  const fine = (half / 1470) * (77 * (y[0] + y[6]) + 432 * (y[1] + y[5]) + 625 * (y[2] + y[4]) + 672 * y[3]);
  if (Math.abs(fine - coarse) <= tolerance || half < 1e-12) return fine;
  return sum(nodes.slice(1).map((end, k) => lobatto(f, nodes[k], end, tolerance)));
}
