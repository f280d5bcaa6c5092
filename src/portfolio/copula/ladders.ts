import { range, sum } from "../../common/lists.ts";
import type { Name } from "../../model/network.ts";
import { atRiskUntil, defaultLoss, type LossTable } from "../loss-table.ts";
import type { Thresholds } from "./thresholds.ts";

const BAND_SIZE = 64;
const BAND_WORDS = 5;
/** The sampler compares a return with this many thresholds at once. */
const THRESHOLDS_AT_ONCE = 8;

/**
 * Each name has a ladder of ascending thresholds, and one outcome more than it has rungs: default by each of its
 * earlier maturities, default by the horizon, and then the live ratings from worst to best. Names stand in slots, and
 * slots in bands of at most 64 from one sector.
 */
export interface Ladders {
  nameCount: number;
  bandCount: number;
  /** Per band: first slot, size, sector, and as floats the two returns between which all its names stay. */
  bands: Int32Array;
  /** Per slot: where its ladder starts and ends in `thresholds`, and its first outcome. */
  slots: Int32Array;
  /** Each ladder is padded with Infinity to a multiple of THRESHOLDS_AT_ONCE. */
  thresholds: Float32Array;
  outcomes: {
    name: Int32Array;
    /** The latest time of the default, or Infinity for a live rating. */
    time: Float64Array;
    /** The rating reached, or the one held before default. */
    rating: Uint8Array;
    /** Without guarantees. */
    loss: Float64Array;
  };
  /** The mean number of names that do not stay. */
  moves: number;
}

interface Ladder {
  rungs: number[];
  /** The times of the rungs of default. */
  deadlines: number[];
  /** The name stays between these returns. */
  low: number;
  high: number;
  moveProbability: number;
  /** Where it starts and ends in `thresholds`. */
  start: number;
  end: number;
}

export interface LadderInputs {
  names: Name[];
  /** The names' places, by slot. Those of one sector stand together. */
  order: number[];
  sectorOf: number[];
  table: LossTable;
  thresholds: Thresholds;
  horizon: number;
}

export function buildLadders(inputs: LadderInputs): Ladders {
  const { names, order, table, horizon } = inputs;
  const thresholds: number[] = [];
  // Names without early maturities share a ladder if they share a rating and a clock.
  const shared = range(table.liveRatings + 1).map(() => new Map<number, Ladder>());
  const ladders = order.map((place) => {
    const { rating, clock } = names[place];
    const deadlines = deadlinesOf(table, place, horizon);
    if (deadlines.length > 1) return layLadder(inputs, names[place], deadlines, thresholds);
    const ladder = shared[rating].get(clock.constant) ?? layLadder(inputs, names[place], deadlines, thresholds);
    shared[rating].set(clock.constant, ladder);
    return ladder;
  });
  const slots = new Int32Array(3 * order.length);
  let outcomeCount = 0;
  ladders.forEach(({ start, end, rungs }, slot) => {
    slots[3 * slot] = start;
    slots[3 * slot + 1] = end;
    slots[3 * slot + 2] = outcomeCount;
    outcomeCount += rungs.length + 1;
  });
  const bands = buildBands(inputs, ladders);
  return {
    nameCount: order.length,
    bandCount: bands.length / BAND_WORDS,
    bands,
    slots,
    thresholds: Float32Array.from(thresholds),
    outcomes: buildOutcomes(inputs, ladders, outcomeCount),
    moves: sum(ladders.map(({ moveProbability }) => moveProbability)),
  };
}

/** Ascending, and ending with the horizon. */
function deadlinesOf(table: LossTable, name: number, horizon: number): number[] {
  const early = atRiskUntil(table, table.firstRow[name], table.firstRow[name + 1]).filter((time) => time < horizon);
  return early.length === 0 ? [horizon] : [...new Set(early.sort((a, b) => a - b)), horizon];
}

function layLadder(
  { table, thresholds, horizon }: LadderInputs,
  name: Name,
  deadlines: number[],
  laid: number[],
): Ladder {
  const inDefault = table.liveRatings;
  const rungs = deadlines.map((time) => thresholds.below(thresholds.law(name, time), inDefault));
  const law = thresholds.law(name, horizon);
  const migrates = table.moveLosses.length > 0 && name.rating !== inDefault;
  if (migrates) for (let rating = inDefault - 1; rating > 0; rating--) rungs.push(thresholds.below(law, rating));
  const stay = migrates ? rungs.length - name.rating : rungs.length;
  const start = laid.length;
  for (const rung of rungs) laid.push(rung);
  while (laid.length % THRESHOLDS_AT_ONCE > 0) laid.push(Infinity);
  return {
    rungs,
    deadlines,
    low: rungs[stay - 1],
    high: rungs[stay] ?? Infinity,
    moveProbability: migrates ? 1 - law[name.rating] : law[inDefault],
    start,
    end: laid.length,
  };
}

function buildBands({ order, sectorOf }: LadderInputs, ladders: Ladder[]): Int32Array {
  const firsts: number[] = [];
  order.forEach((place, slot) => {
    const first = firsts[firsts.length - 1];
    if (slot === 0 || slot - first === BAND_SIZE || sectorOf[place] !== sectorOf[order[first]]) firsts.push(slot);
  });
  const bands = new Int32Array(BAND_WORDS * firsts.length);
  const floats = new Float32Array(bands.buffer);
  firsts.forEach((first, band) => {
    const own = ladders.slice(first, firsts[band + 1]);
    bands.set([first, own.length, sectorOf[order[first]]], BAND_WORDS * band);
    floats[BAND_WORDS * band + 3] = Math.max(...own.map(({ low }) => low));
    floats[BAND_WORDS * band + 4] = Math.min(...own.map(({ high }) => high));
  });
  return bands;
}

function buildOutcomes({ names, order, table }: LadderInputs, ladders: Ladder[], count: number): Ladders["outcomes"] {
  const outcomes = {
    name: new Int32Array(count),
    time: new Float64Array(count).fill(Infinity),
    rating: new Uint8Array(count),
    loss: new Float64Array(count),
  };
  let outcome = 0;
  ladders.forEach(({ rungs, deadlines }, slot) => {
    const name = order[slot];
    const migrates = rungs.length > deadlines.length;
    for (let step = 0; step <= rungs.length; step++, outcome++) {
      const defaults = step < deadlines.length;
      const rating = migrates && !defaults ? rungs.length - step : names[name].lastLiveRating;
      outcomes.name[outcome] = name;
      outcomes.rating[outcome] = rating;
      if (defaults) {
        outcomes.time[outcome] = deadlines[step];
        outcomes.loss[outcome] = defaultLoss(table, name, deadlines[step], rating);
      } else if (migrates) outcomes.loss[outcome] = table.moveLosses[name * table.liveRatings + rating];
    }
  });
  return outcomes;
}
