// Approximate, for many defaults among many kinds: belief propagation, which gives Bethe's estimate of the permanent.
// It treats the other names' claims on a default time as independent, so its error falls as the pool grows.
import { range, sum } from "../../common/lists.ts";
import { dot } from "../../numerics/matrix.ts";
import { independentCount } from "../count-law.ts";
import type { Candidates, Matching } from "./matching.ts";

/** On the relative change of the claims in one round. */
const TOLERANCE = 1e-7;
const MOST_ROUNDS = 2000;
/** Keeps a time that only one name can have had from dividing by zero. */
const LEAST_RIVALRY = 1e-12;

/** For ten rounds, which is usual while most names survive. */
export const byMessagesCost = (sizes: number[], defaults: number) => 50 * sizes.length * defaults;

export function matchByMessages(kinds: Candidates[]): Matching {
  const { claims, totals } = passMessages(kinds);
  // A name's share of the claims on a time is the probability that the default was its own.
  const inverseTotals = totals.map((total) => 1 / total);
  const survival = (kind: number) => Math.max(0, 1 - dot(claims[kind], inverseTotals));
  const ofNames = kinds.map(({ size, odds }, kind) => size * logBetheTerm(odds, claims[kind], totals));
  return {
    logTotal: sum(totals.map(Math.log)) + sum(ofNames),
    expect: (kind, atTimes, otherwise) =>
      dot(
        claims[kind],
        inverseTotals.map((inverse, time) => inverse * atTimes[time]),
      ) +
      survival(kind) * otherwise,
    survivorCount: (chances) => independentCount(wholeSurvivors(kinds, range(kinds.length).map(survival), chances)),
  };
}

/** A name's claim on a time is its odds there, times its chance of being free of the other times. */
function passMessages(kinds: Candidates[]) {
  const times = kinds[0].odds.length;
  const table = new Float64Array(kinds.length * times);
  const claims = kinds.map((_, kind) => table.subarray(kind * times, (kind + 1) * times));
  // With boundless rivals no time pulls on a name, so the first round sets the claims to the odds.
  const totals = new Float64Array(times).fill(Infinity);
  const [next, pulls] = [new Float64Array(times), new Float64Array(times)];
  for (let round = 0, converged = false; !converged && round < MOST_ROUNDS; round++) {
    next.fill(0);
    for (let kind = 0; kind < kinds.length; kind++) renewClaims(kinds[kind], claims[kind], totals, pulls, next);
    converged = next.every((total, time) => Math.abs(total - totals[time]) <= TOLERANCE * total);
    totals.set(next);
  }
  return { claims, totals };
}

/** A time pulls on a name with its odds, over the claims of all other names. Adds the new claims to `next`. */
function renewClaims(
  kind: Candidates,
  claims: Float64Array,
  totals: Float64Array,
  pulls: Float64Array,
  next: Float64Array,
) {
  const { size, odds } = kind;
  let busy = 0;
  for (let time = 0; time < odds.length; time++) busy += pulls[time] = odds[time] / rivalry(claims[time], totals[time]);
  for (let time = 0; time < odds.length; time++)
    next[time] += size * (claims[time] = odds[time] / (1 + (busy - pulls[time])));
}

function rivalry(claim: number, total: number): number {
  return total - claim > LEAST_RIVALRY * total ? total - claim : LEAST_RIVALRY * total;
}

/** Bethe's sum has a term for each time and each name, less one for each pair. This is one name's, with its pairs. */
function logBetheTerm(odds: Float64Array, claims: Float64Array, totals: Float64Array): number {
  let busy = 0;
  let free = 1;
  for (let time = 0; time < odds.length; time++) {
    const others = rivalry(claims[time], totals[time]);
    busy += odds[time] / others;
    free *= others / totals[time];
  }
  return Math.log((1 + busy) * free);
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
