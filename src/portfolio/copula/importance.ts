import { range, sum } from "../../common/lists.ts";
import { defaultRating } from "../../model/network.ts";
import { normalCdf } from "../../numerics/normal.ts";
import { Random } from "../../numerics/random.ts";
import type { Book } from "../book.ts";
import type { Copula } from "../inputs.ts";
import { Thresholds } from "./thresholds.ts";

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
export function aimAtTail(book: Book, copula: Copula, horizon: number, sectorOf: number[], sectorCount: number) {
  const { importanceLevel, correlation, degreesOfFreedom } = copula;
  if (importanceLevel === undefined) return undefined;
  const { unstressed, holdings } = book;
  const thresholds = new Thresholds(unstressed, degreesOfFreedom);
  const inDefault = defaultRating(unstressed);
  const exposures = unstressed.names.map(() => 0);
  for (const { name, position } of holdings) {
    if (unstressed.names[name].rating !== inDefault) exposures[name] += position.exposure;
  }
  const expected = unstressed.names.map((name, place) => exposures[place] * thresholds.law(name, horizon)[inDefault]);
  const total = sum(expected);
  if (!(total > 0)) return undefined;

  // The direction in which the factors raise the expected loss fastest.
  const shared = sectorCount > 1 ? copula.sectorCorrelation : 1;
  const loadings = [Math.sqrt(shared), ...range(sectorCount).map(() => 0)];
  expected.forEach((loss, name) => (loadings[1 + sectorOf[name]] += (Math.sqrt(1 - shared) * loss) / total));
  const length = Math.sqrt(sum(loadings.map((loading) => loading * loading)));
  const pool = {
    threshold: thresholds.quantile(Math.min(0.5, total / sum(exposures))),
    correlation: correlation * length ** 2,
    concentration: sum(expected.map((loss, name) => (loss / total) * exposures[name])) / sum(exposures),
    degreesOfFreedom,
  };
  const { mean, mixingScale } = pilot(pool, 1 - importanceLevel);
  return { means: Float64Array.from(loadings, (loading) => (mean * loading) / length), mixingScale };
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
