// The rules that turn records into time at risk and moves. docs/calibration.md lists them.

/** In place of a rating: not rated yet, or withdrawn. */
export const UNRATED = -1;

/** One obligor's records on one scale. */
export interface History {
  id: string;
  sector?: string;
  /** Days since 1970-01-01, ascending, each once. */
  days: number[];
  /** For each day, the place in the scale of the record that counts, or UNRATED. */
  ratings: number[];
  /** Records up to the window's end that gave way to another of their day. */
  overruled: number;
}

/** In days since 1970-01-01. Moves count after `start`, up to and including `end`. */
export interface Window {
  start: number;
  end: number;
}

/** Stays in one live rating each, by column. A stay is at risk on the days after its entry, up to and including its exit. */
export class Spells {
  count = 0;
  readonly ratings: Int8Array;
  readonly entries: Int32Array;
  readonly exits: Int32Array;
  /** The rating moved to, or UNRATED where a withdrawal or the window ended the stay. */
  readonly targets: Int8Array;

  constructor(capacity: number) {
    this.ratings = new Int8Array(capacity);
    this.entries = new Int32Array(capacity);
    this.exits = new Int32Array(capacity);
    this.targets = new Int8Array(capacity);
  }

  add(rating: number, entry: number, exit: number, target: number): void {
    this.ratings[this.count] = rating;
    this.entries[this.count] = entry;
    this.exits[this.count] = exit;
    this.targets[this.count++] = target;
  }
}

/** How many records each rule kept from counting as a move. */
export interface SetAside {
  sameDay: number;
  repeated: number;
  withdrawals: number;
  ratedAfterWithdrawal: number;
  defaultsWhileUnrated: number;
  ratedAfterDefault: number;
  afterWindow: number;
}

/** `size` is the number of ratings, the last of which is default. `obligorCount` is of those with any time at risk. */
export function cutSpells(histories: History[], size: number, window: Window) {
  const spells = new Spells(histories.reduce((records, { days }) => records + days.length, 0));
  const setAside: SetAside = {
    sameDay: 0,
    repeated: 0,
    withdrawals: 0,
    ratedAfterWithdrawal: 0,
    defaultsWhileUnrated: 0,
    ratedAfterDefault: 0,
    afterWindow: 0,
  };
  let obligorCount = 0;
  /** Each obligor's first spell, and then the count of all. */
  const starts = new Int32Array(histories.length + 1);
  histories.forEach((history, obligor) => {
    cutHistory(history, size - 1, window, spells, setAside);
    starts[obligor + 1] = spells.count;
    if (spells.count > starts[obligor]) obligorCount++;
  });
  return { spells, starts, obligorCount, setAside };
}

function cutHistory(history: History, defaulted: number, window: Window, spells: Spells, setAside: SetAside): void {
  const { days, ratings } = history;
  const isLive = (rating: number) => rating !== UNRATED && rating !== defaulted;
  let held = UNRATED;
  let lastRated = UNRATED;
  let entry = window.start;
  let record = 0;
  for (; record < days.length && days[record] <= window.end; record++) {
    const rating = ratings[record];
    if (days[record] > window.start) {
      const rule = ruleFor(held, lastRated, rating, defaulted);
      if (rule) setAside[rule]++;
      if (rating === held) continue;
      if (isLive(held)) spells.add(held, entry, days[record], rating);
      entry = days[record];
    }
    held = rating;
    if (rating !== UNRATED) lastRated = rating;
  }
  if (isLive(held) && entry < window.end) spells.add(held, entry, window.end, UNRATED);
  setAside.sameDay += history.overruled;
  setAside.afterWindow += days.length - record;
}

/** The rule that keeps a record of `rating` from being a move. None for a move, or for a first live rating. */
function ruleFor(held: number, lastRated: number, rating: number, defaulted: number): keyof SetAside | undefined {
  if (rating === held) return "repeated";
  if (rating === UNRATED) return "withdrawals";
  if (lastRated === defaulted) return rating === defaulted ? "repeated" : "ratedAfterDefault";
  if (held !== UNRATED) return undefined;
  if (rating === defaulted) return "defaultsWhileUnrated";
  return lastRated === UNRATED ? undefined : "ratedAfterWithdrawal";
}
