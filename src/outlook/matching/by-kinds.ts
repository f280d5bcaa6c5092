// Exact for any defaults among few kinds: goes time by time, and keeps a sum for each tally of defaults by kind.
import { groupBy, product, range, sum } from "../../common/lists.ts";
import { addLaws, binomial, convolve, independentCount, type CountLaw } from "../count-law.ts";
import { expectBySums, type Candidates, type Matching } from "./matching.ts";

/** Of one look-up in a Map, in multiplications. */
const LOOKUP_COST = 20;

/** A tally is one number, with a digit for each kind, and its share of the sum. */
type Tally = [digits: number, share: number];

export function byKindsCost(sizes: number[], defaults: number): number {
  const bases = sizes.map((size) => Math.min(size, defaults) + 1);
  // `expect` adds a kind of one name.
  if (2 * product(bases) > Number.MAX_SAFE_INTEGER) return Infinity;
  let tallies = range(defaults + 1).map((total) => Number(total === 0));
  for (const base of bases) {
    let running = 0;
    tallies = tallies.map((count, total, before) => (running += count - (before[total - base] ?? 0)));
  }
  return LOOKUP_COST * sizes.length * sum(tallies);
}

export function matchByKinds(kinds: Candidates[]): Matching {
  const { logTotal, tallies } = sumTallies(kinds);
  return {
    logTotal,
    expect: expectBySums(kinds, logTotal, (some) => sumTallies(some).logTotal),
    survivorCount: (chances) => survivorCount(kinds, tallies, chances),
  };
}

const mostDefaults = ({ size, odds }: Candidates) => Math.min(size, odds.length);

function sumTallies(kinds: Candidates[]): { logTotal: number; tallies: Tally[] } {
  const bases = kinds.map((kind) => mostDefaults(kind) + 1);
  let tallies: Tally[] = [[0, 1]];
  let logTotal = 0;
  for (let time = 0; time < kinds[0].odds.length; time++) {
    const next = new Map<number, number>();
    for (const [digits, share] of tallies) {
      for (let kind = 0, unit = 1; kind < kinds.length; unit *= bases[kind++]) {
        const left = kinds[kind].size - (Math.floor(digits / unit) % bases[kind]);
        const weight = share * left * kinds[kind].odds[time];
        if (weight > 0) next.set(digits + unit, (next.get(digits + unit) ?? 0) + weight);
      }
    }
    const total = sum(next.values());
    tallies = Array.from(next, ([digits, weight]) => [digits, weight / total]);
    logTotal += Math.log(total);
  }
  return { logTotal, tallies };
}

function survivorCount(kinds: Candidates[], tallies: Tally[], chances: number[]): CountLaw {
  const most = kinds.map(mostDefaults);
  // Most names survive under every tally. Only the others need to be mixed.
  const certain = independentCount(
    chances,
    kinds.map(({ size }, kind) => size - most[kind]),
  );
  const spared = kinds.map((): CountLaw[] => []);
  const mix = (kind: number, some: Tally[]): CountLaw => {
    if (kind === kinds.length) return { first: 0, chances: Float64Array.of(some[0][1]) };
    const base = most[kind] + 1;
    const parts = [...groupBy(some, ([digits]) => digits % base)].map(([defaults, agreeing]) => {
      const rest = agreeing.map(([digits, share]): Tally => [Math.floor(digits / base), share]);
      return convolve((spared[kind][defaults] ??= binomial(most[kind] - defaults, chances[kind])), mix(kind + 1, rest));
    });
    return addLaws(parts);
  };
  return convolve(certain, mix(0, tallies));
}
