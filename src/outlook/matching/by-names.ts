// Exact for few defaults among any names: goes name by name, and keeps a sum for each set of times given out so far.
import { sum } from "../../common/lists.ts";
import { trimmed } from "../count-law.ts";
import { expectBySums, type Candidates, type Matching } from "./matching.ts";

export function byNamesCost(sizes: number[], defaults: number, counting: boolean): number {
  const names = sum(sizes);
  return names * 2 ** defaults * (1 + defaults / 2) * (counting ? 1 + names / 2 : 1);
}

export function matchByNames(kinds: Candidates[]): Matching {
  const logSum = (some: Candidates[]) => Math.log(sumsByCount(some)[0]);
  const logTotal = logSum(kinds);
  return {
    logTotal,
    expect: expectBySums(kinds, logTotal, logSum),
    survivorCount: (chances) =>
      trimmed(
        0,
        sumsByCount(kinds, chances).map((part) => part / Math.exp(logTotal)),
      ),
  };
}

/** The sum over assignments, split by the number of survivors that go on to default at `chances`. */
function sumsByCount(kinds: Candidates[], chances?: number[]): Float64Array {
  const sets = 2 ** kinds[0].odds.length;
  const width = chances ? 1 + sum(kinds.map(({ size }) => size)) : 1;
  const sums = new Float64Array(sets * width);
  sums[0] = 1;
  let most = 0;
  kinds.forEach(({ size, odds }, kind) => {
    const chance = chances?.[kind] ?? 0;
    for (let name = 0; name < size; name++) {
      if (chance > 0) most++;
      // Going down, the smaller sets still hold their sums from before this name.
      for (let set = sets - 1; set >= 0; set--) {
        const row = set * width;
        for (let k = most; k > 0; k--) sums[row + k] = sums[row + k] * (1 - chance) + sums[row + k - 1] * chance;
        sums[row] *= 1 - chance;
        for (let rest = set; rest > 0; rest &= rest - 1) {
          const bit = rest & -rest;
          const weight = odds[31 - Math.clz32(bit)];
          for (let k = 0; k <= most; k++) sums[row + k] += weight * sums[row - bit * width + k];
        }
      }
    }
  });
  return sums.subarray((sets - 1) * width);
}
