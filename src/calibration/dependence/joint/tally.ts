// One pass over the spells collects all that the joint likelihood needs.
import { DAYS_PER_YEAR } from "../../../common/days.ts";
import { zeros, type Matrix } from "../../../numerics/matrix.ts";
import { UNRATED, type Spells } from "../../histories/spells.ts";
import type { Windows } from "./contagion.ts";

/** The time and the falls under one combination of effects. A fall is a downgrade or a default. */
export interface Regime {
  /** For each effect, how many times its multiplier acts. */
  powers: number[];
  falls: number;
  /** By period, then by live rating. */
  years: Float64Array;
}

export interface Tally {
  /** From the row's rating to the column's. */
  moves: Matrix;
  /** For each period. */
  falls: number[];
  regimes: Regime[];
}

/** Reads one obligor's windows forward in time. */
class WindowReader {
  private opened = 0;
  private closed = 0;

  constructor(private readonly windows: Windows) {}

  /** How many times the multiplier acts on the day after `day`. */
  powerAfter(day: number): number {
    const { opens, closes } = this.windows;
    while (this.opened < opens.length && opens[this.opened] <= day) this.opened++;
    while (this.closed < closes.length && closes[this.closed] <= day) this.closed++;
    return this.opened - this.closed;
  }

  /** The last day on which that power is sure to hold. */
  get holdsUntil(): number {
    return Math.min(this.windows.opens.at(this.opened) ?? Infinity, this.windows.closes.at(this.closed) ?? Infinity);
  }
}

/** The regimes as a tree, with one level for each effect and one branch for each of its powers. */
interface RegimeTree {
  branches: RegimeTree[];
  regime?: Regime;
}

/** `starts` gives each obligor's first spell, and `effects` the windows of each obligor. */
export function tallyFalls(
  { spells, starts }: { spells: Spells; starts: Int32Array },
  size: number,
  boundaries: number[],
  effects: ((obligor: number) => Windows)[],
): Tally {
  const live = size - 1;
  const tally: Tally = { moves: zeros(size), falls: boundaries.slice(1).map(() => 0), regimes: [] };
  const root: RegimeTree = { branches: [] };
  const regimeAfter = (day: number, readers: WindowReader[]): Regime => {
    let tree = root;
    for (const reader of readers) tree = tree.branches[reader.powerAfter(day)] ??= { branches: [] };
    if (!tree.regime) {
      const powers = readers.map((reader) => reader.powerAfter(day));
      tally.regimes.push((tree.regime = { powers, falls: 0, years: new Float64Array(tally.falls.length * live) }));
    }
    return tree.regime;
  };
  for (let obligor = 0; obligor + 1 < starts.length; obligor++) {
    const readers = effects.map((windowsOf) => new WindowReader(windowsOf(obligor)));
    let period = 0;
    for (let spell = starts[obligor]; spell < starts[obligor + 1]; spell++) {
      const [rating, exit, target] = [spells.ratings[spell], spells.exits[spell], spells.targets[spell]];
      if (target !== UNRATED) tally.moves[rating][target]++;
      for (let day = spells.entries[spell]; day < exit;) {
        const regime = regimeAfter(day, readers);
        const change = readers.reduce((first, { holdsUntil }) => Math.min(first, holdsUntil), exit);
        while (day < change) {
          while (boundaries[period + 1] <= day) period++;
          const end = Math.min(change, boundaries[period + 1]);
          regime.years[period * live + rating] += end - day;
          day = end;
        }
        if (day < exit || target < rating) continue;
        regime.falls++;
        tally.falls[period]++;
      }
    }
  }
  // Whole days add up exactly, and a fixed order of regimes keeps every digit whatever the order of the obligors.
  for (const regime of tally.regimes) regime.years = regime.years.map((days) => days / DAYS_PER_YEAR);
  tally.regimes.sort((a, b) => a.powers.map((power, k) => power - b.powers[k]).find(Boolean) ?? 0);
  return tally;
}
