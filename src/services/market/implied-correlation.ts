// The value of a mezzanine tranche or of a middle default rises and then falls with the correlation, so a quote can
// imply two correlations or none. The whole range is scanned, and then each crossing is refined.
import { checkFraction } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { exact, type Estimate } from "../../numerics/estimate.ts";
import { angleOf, correlationAt, type AngleRange } from "../../pricing/contracts/correlation.ts";
import { SWAP_RESULT, type Swap } from "../../pricing/contracts/swaps.ts";
import type { Computing } from "../context.ts";
import { required } from "../pricing/batching.ts";
import { askPricer, type Pricer } from "../pricing/pricer.ts";

export interface ImpliedCorrelation {
  /** Null unless there is exactly one. */
  correlation: Estimate | null;
  /** Ascending. */
  solutions: Estimate[];
  warnings: Notice[];
}

interface Search {
  context: Computing;
  pricer: Pricer;
  swap: Swap;
  upfront: number;
}

/** The swap's value less the upfront, at one angle. */
interface Sample {
  angle: number;
  miss: number;
  standardError: number;
}

export const HIGHEST_CORRELATION = 0.99;
const SCAN_POINTS = 12;
/** Each halves the gaps beside a peak that may hide two crossings. */
const PEAK_ROUNDS = 6;
/** An exact root is sought again within this share of its bracket. */
const REFINEMENT = 0.01;
/** As a share of the legs: a smaller change in value is within the engines' error. */
const NOISE = 1e-8;

export async function impliedCorrelation(search: Search): Promise<ImpliedCorrelation> {
  if (!search.pricer.setting.network.copula) {
    throw badInput("impliedCorrelation needs a copula. Add model.copula, with any correlation.", {
      reason: "NEEDS_COPULA",
      path: "model.copula",
    });
  }
  // A tranche's value is per unit, so an upfront of 35 is in percent.
  if (search.swap.layer && search.upfront > 0) checkFraction("upfront", search.upfront);
  const angles = range(SCAN_POINTS).map((point) => (angleOf(HIGHEST_CORRELATION) * point) / (SCAN_POINTS - 1));
  const scan = await Promise.all(angles.map((angle) => sampleAt(search, angle)));
  refuseFlat(scan);
  const samples = await withPeaksResolved(search, scan);
  const roots = samples.flatMap((sample, at): Promise<Estimate>[] => {
    if (sample.miss === 0 && sample.standardError === 0) return [Promise.resolve(exact(correlationAt(sample.angle)))];
    return at > 0 && samples[at - 1].miss * sample.miss < 0 ? [rootBetween(search, samples[at - 1], sample)] : [];
  });
  const solutions = await Promise.all(roots);
  return {
    correlation: solutions.length === 1 ? solutions[0] : null,
    solutions,
    warnings: solutions.length === 1 ? [] : [solutions.length === 0 ? none(search, samples) : several(solutions)],
  };
}

async function sampleAt({ context, pricer, swap, upfront }: Search, angle: number): Promise<Sample & { size: number }> {
  const results = await askPricer(context, pricer, { kind: "swapAtAngle", swap, angle });
  const { value, standardError } = required(results[SWAP_RESULT.value]);
  const size = required(results[SWAP_RESULT.protectionLeg]).value;
  const miss = Math.abs(value - upfront) <= (NOISE / 10) * size ? 0 : value - upfront;
  return { angle, miss, standardError, size };
}

function refuseFlat(scan: (Sample & { size: number })[]): void {
  const misses = scan.map(({ miss }) => miss);
  const noise = Math.max(...scan.map(({ standardError, size }) => 4 * standardError + 10 * NOISE * size));
  if (Math.max(...misses) - Math.min(...misses) > noise) return;
  const advice = scan.some(({ standardError }) => standardError > 0) ? " as far as the paths show" : "";
  throw badInput(
    `The swap's value does not depend on the correlation${advice}, so it implies none. Ask it of a basket, or of a tranche that is less than the whole pool.`,
    { reason: "FLAT_IN_CORRELATION", path: "impliedCorrelation" },
  );
}

/** Adds samples where the value turns back so near the upfront that it may have crossed it in between. */
async function withPeaksResolved(search: Search, scan: Sample[]): Promise<Sample[]> {
  let samples = scan;
  for (let round = 0; round < PEAK_ROUNDS; round++) {
    const angles = samples.slice(1, -1).flatMap(({ angle, miss }, before) => {
      const neighbours = [samples[before], samples[before + 2]];
      const ratios = neighbours.map((neighbour) => neighbour.miss / miss);
      const mayCross = miss !== 0 && Math.min(...ratios) > 1 && Math.max(...ratios) > 2;
      return mayCross ? neighbours.map((neighbour) => (neighbour.angle + angle) / 2) : [];
    });
    const added = await Promise.all(angles.map((angle) => sampleAt(search, angle)));
    samples = [...samples, ...added].sort((a, b) => a.angle - b.angle);
  }
  return samples;
}

async function rootBetween({ context, pricer, swap, upfront }: Search, from: Sample, to: Sample): Promise<Estimate> {
  const rootIn = async (angles: AngleRange) =>
    (await askPricer(context, pricer, { kind: "impliedCorrelation", swap, upfront, angles }))[0];
  const rough = required(
    await rootIn({ low: from.angle, high: to.angle, points: 4 }),
    "impliedCorrelation cannot be resolved: the value changes too little beside its sampling error. Ask for more paths.",
  );
  if (rough.method !== "EXACT") return rough;
  const [angle, reach] = [angleOf(rough.value), REFINEMENT * (to.angle - from.angle)];
  return (await rootIn({ low: Math.max(0, angle - reach), high: angle + reach, points: 3 })) ?? rough;
}

function none({ upfront }: Search, samples: Sample[]): Notice {
  const values = samples.map(({ miss }) => miss + upfront);
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  return serious(
    `No correlation from 0 to ${HIGHEST_CORRELATION} gives the swap a value of ${upfront}: it stays between about ` +
      `${toDigits(lowest, 3)} and ${toDigits(highest, 3)}. Check terms.spread, the upfront and the names' quotes.`,
    { reason: "NO_IMPLIED_CORRELATION", path: "upfront", values: { upfront, lowest, highest } },
  );
}

function several(solutions: Estimate[]): Notice {
  const correlations = solutions.map(({ value }) => value);
  const listed = correlations.map((value) => toDigits(value, 4)).join(" and ");
  return caution(`More than one correlation gives this quote: ${listed}. They are in solutions.`, {
    reason: "SEVERAL_IMPLIED_CORRELATIONS",
    path: "upfront",
    values: { correlations },
  });
}
