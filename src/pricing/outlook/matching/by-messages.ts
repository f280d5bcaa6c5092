// Approximate, for many defaults among many kinds: belief propagation, which gives Bethe's estimate of the permanent.
// It treats the other names' claims on a default time as independent, so its error falls as the pool grows.
import { range } from "../../../common/lists.ts";
import { independentCount } from "../count-law.ts";
import type { Candidates, Matching } from "./matching.ts";

/** On the relative change of the claims in one round. */
const TOLERANCE = 1e-9;
const MOST_ROUNDS = 2000;
/** Keeps a time that only one name can have had from dividing by zero. */
const LEAST_RIVALRY = 1e-12;

/** For ten rounds, which is usual while most names survive. */
export const byMessagesCost = (sizes: number[], defaults: number) => 50 * sizes.length * defaults;

export function matchByMessages(kinds: Candidates[]): Matching {
  const { claims, totals } = passMessages(kinds);
  // Now the probability that a time was a given name's.
  for (const own of claims) for (let time = 0; time < own.length; time++) own[time] /= totals[time];
  const survivals = claims.map((own) => Math.max(0, 1 - own.reduce((total, chance) => total + chance)));
  return {
    logTotal: logBetheSum(kinds, claims, totals),
    expect: (kind, atTimes, otherwise) =>
      claims[kind].reduce((mean, chance, time) => mean + chance * atTimes[time], survivals[kind] * otherwise),
    survivorCount: (chances) => independentCount(wholeSurvivors(kinds, survivals, chances)),
  };
}

/** A name's claim on a time is its odds there, times its chance of being free of the other times. */
function passMessages(kinds: Candidates[]) {
  const times = kinds[0].odds.length;
  const claims = kinds.map(({ odds }) => odds.slice());
  const pulls = new Float64Array(times);
  let totals = new Float64Array(times);
  for (const { size, odds } of kinds) for (let time = 0; time < times; time++) totals[time] += size * odds[time];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = new Float64Array(times);
    kinds.forEach(({ size, odds }, kind) => {
      const own = claims[kind];
      const busy = writePulls(odds, own, totals, pulls);
      for (let time = 0; time < times; time++)
        next[time] += size * (own[time] = odds[time] / (1 + (busy - pulls[time])));
    });
    const settled = next.every((total, time) => Math.abs(total - totals[time]) <= TOLERANCE * total);
    totals = next;
    if (settled) break;
  }
  return { claims, totals };
}

/** Each time's pull on one name: its odds over the claims of all other names. Returns their sum. */
function writePulls(odds: Float64Array, claims: Float64Array, totals: Float64Array, pulls: Float64Array): number {
  let busy = 0;
  for (let time = 0; time < odds.length; time++) {
    const rivalry = totals[time] - claims[time];
    const least = LEAST_RIVALRY * totals[time];
    busy += pulls[time] = odds[time] / (rivalry > least ? rivalry : least);
  }
  return busy;
}

/** A term for each time and each name, less one for each pair of them. */
function logBetheSum(kinds: Candidates[], chances: Float64Array[], totals: Float64Array): number {
  let logSum = totals.reduce((logs, total) => logs + Math.log(total), 0);
  kinds.forEach(({ size, odds }, kind) => {
    let [busy, free] = [0, 1];
    for (let time = 0; time < odds.length; time++) {
      const rivalry = Math.max(1 - chances[kind][time], LEAST_RIVALRY);
      busy += odds[time] / (totals[time] * rivalry);
      free *= rivalry;
    }
    logSum += size * Math.log((1 + busy) * free);
  });
  return logSum;
}

/**
 * The default chances of as many stand-ins as there are survivors. Each is pieced together from the surviving shares of
 * names with like chances, which keeps the mean count exactly and its variance nearly.
 */
function wholeSurvivors(kinds: Candidates[], survivals: number[], chances: number[]): Float64Array {
  const standIns = new Float64Array(kinds.reduce((left, { size }) => left + size, -kinds[0].odds.length));
  let filled = 0;
  for (const kind of range(kinds.length).sort((a, b) => chances[a] - chances[b])) {
    const end = Math.min(standIns.length, filled + kinds[kind].size * survivals[kind]);
    while (filled < end) {
      const piece = Math.min(end, Math.floor(filled) + 1);
      standIns[Math.floor(filled)] += (piece - filled) * chances[kind];
      filled = piece;
    }
  }
  return standIns;
}
