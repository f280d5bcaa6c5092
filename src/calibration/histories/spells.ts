// The rules that turn records into time at risk and moves. docs/calibration.md lists them.

/** In place of a rating: not rated yet, or withdrawn. */
export const UNRATED = -1;

/** One obligor's records on one scale. */
export interface History {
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

/** A stay in one live rating, at risk on the days after `entry` up to and including `exit`. */
export interface Spell {
  rating: number;
  entry: number;
  exit: number;
  /** The rating that it moved to, or UNRATED if it was withdrawn or the window ended. */
  next: number;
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

export interface Spells {
  spells: Spell[];
  /** Obligors with any time at risk. */
  obligorCount: number;
  setAside: SetAside;
}

/** `size` is the number of ratings, the last of which is default. */
export function cutSpells(histories: History[], size: number, window: Window): Spells {
  const spells: Spell[] = [];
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
  for (const history of histories) {
    const before = spells.length;
    cutHistory(history, size - 1, window, spells, setAside);
    if (spells.length > before) obligorCount++;
  }
  return { spells, obligorCount, setAside };
}

function cutHistory(history: History, defaulted: number, window: Window, spells: Spell[], setAside: SetAside): void {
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
      if (isLive(held)) spells.push({ rating: held, entry, exit: days[record], next: rating });
      entry = days[record];
    }
    held = rating;
    if (rating !== UNRATED) lastRated = rating;
  }
  if (isLive(held) && entry < window.end) spells.push({ rating: held, entry, exit: window.end, next: UNRATED });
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
