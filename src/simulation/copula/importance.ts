import { range, sum } from "../../common/lists.ts";
import { defaultRating } from "../../model/network.ts";
import { normalCdf } from "../../numerics/normal.ts";
import { Random } from "../../numerics/random.ts";
import type { SimulationRequest } from "../outcomes.ts";
import type { Copula } from "../../model/copula.ts";
import { elapsedOn, Thresholds } from "./thresholds.ts";

/** This share of paths is drawn as usual. It bounds every weight by its inverse, whatever the tilt. */
export const UNTILTED_SHARE = 0.25;
const PILOT_DRAWS = 4000;
/** Each round of the pilot moves at most this far into the tail. */
const PILOT_STEP = 0.1;

/** A change to the law of the common factors that makes large losses frequent. */
export interface Tilt {
  /** The means of the independent normals: the one that all sectors share, then each sector's own. */
  means: Float64Array;
  /** Multiplies Student's χ². */
  mixingScale: number;
}

/** The log of a tilt's density over the usual one, as far as χ² goes. */
export const mixingLogRatio = (chiSquare: number, degreesOfFreedom: number, scale: number) =>
  0.5 * (chiSquare * (1 - 1 / scale) - degreesOfFreedom * Math.log(scale));

/** It looks at the unstressed book alone, so that all scenarios have the same paths with the same weights. */
export function aimAtTail(
  { reference, horizon, exposures: all }: SimulationRequest,
  { importanceLevel, sectorCorrelation, degreesOfFreedom }: Copula,
  sectorOf: Int32Array,
  correlations: Float64Array,
): Tilt | undefined {
  if (importanceLevel === undefined) return undefined;
  const thresholds = new Thresholds(reference, degreesOfFreedom);
  const inDefault = defaultRating(reference);
  const exposures = reference.names.map(({ rating }, place) => (rating === inDefault ? 0 : all[place]));
  const expected = reference.names.map(
    (name, place) => exposures[place] * thresholds.law(name.rating, elapsedOn(name, horizon))[inDefault],
  );
  const total = sum(expected);
  if (!(total > 0)) return undefined;

  // The direction in which the factors raise the expected loss fastest.
  const loadings = new Float64Array(1 + correlations.length);
  expected.forEach((loss, name) => {
    const loading = (Math.sqrt(correlations[sectorOf[name]]) * loss) / total;
    loadings[0] += Math.sqrt(sectorCorrelation) * loading;
    loadings[1 + sectorOf[name]] += Math.sqrt(1 - sectorCorrelation) * loading;
  });
  const length = Math.sqrt(sum(loadings.map((loading) => loading * loading)));
  const pool = {
    threshold: thresholds.quantile(Math.min(0.5, total / sum(exposures))),
    correlation: Math.min(1, length ** 2),
    concentration: sum(expected.map((loss, name) => (loss / total) * exposures[name])) / sum(exposures),
    degreesOfFreedom,
  };
  const { mean, mixingScale } = pilot(pool, 1 - importanceLevel);
  return { means: loadings.map((loading) => (length > 0 ? (mean * loading) / length : 0)), mixingScale };
}

/** Equal names that stand in for the book. `concentration` is the inverse of their number. */
interface Pool {
  threshold: number;
  correlation: number;
  concentration: number;
  degreesOfFreedom?: number;
}

/** The cross-entropy method: moves the factors' means to those that they have in the pool's worst `tail` of losses. */
function pilot(pool: Pool, tail: number) {
  const random = new Random();
  let tilt = { mean: 0, mixingScale: 1 };
  for (let reach = PILOT_STEP, done = false; !done; reach *= PILOT_STEP) {
    done = reach <= tail;
    const draws = range(PILOT_DRAWS).map(() => drawPool(pool, tilt, random));
    draws.sort((a, b) => b.loss - a.loss);
    let [mass, factor, mixing] = [0, 0, 0];
    for (const draw of draws) {
      mass += draw.weight;
      factor += draw.weight * draw.factor;
      mixing += draw.weight * draw.mixing;
      if (mass >= PILOT_DRAWS * Math.max(reach, tail)) break;
    }
    tilt = { mean: factor / mass, mixingScale: Math.min(1, mixing / mass) };
  }
  return tilt;
}

function drawPool(pool: Pool, { mean, mixingScale }: { mean: number; mixingScale: number }, random: Random) {
  const { threshold, correlation, concentration, degreesOfFreedom } = pool;
  const factor = mean + random.normal();
  let logRatio = mean * (factor - mean / 2);
  let mixing = 1;
  if (degreesOfFreedom !== undefined) {
    const chiSquare = 2 * mixingScale * random.gamma(degreesOfFreedom / 2);
    logRatio += mixingLogRatio(chiSquare, degreesOfFreedom, mixingScale);
    mixing = chiSquare / degreesOfFreedom;
  }
  const distance = threshold * Math.sqrt(mixing) - Math.sqrt(correlation) * factor;
  const rate = normalCdf(distance / Math.sqrt(Math.max(0.01, 1 - correlation)));
  const loss = rate + Math.sqrt(rate * (1 - rate) * concentration) * random.normal();
  return { factor, mixing, loss, weight: Math.exp(-logRatio) };
}
