// The default time of a name that no effect reaches. All times here are by the name's clock.
import { range, sum } from "../common/lists.ts";
import { fastestExit } from "../model/generator.ts";
import { dot, rowTimes, tabulate, type Matrix } from "../numerics/matrix.ts";

/** `values` are paid at default, by the last live rating. Without them 1 is paid, which gives a probability. */
export interface Lifetime {
  logSurvival(rating: number, time: number): number;
  /** The rate of payment at `time`, for a name that has lasted until then. */
  hazard(rating: number, time: number, values?: number[]): number;
  /** The mean payment within `span` after `time`, for a name that has lasted until then. */
  window(rating: number, time: number, span: number, values?: number[]): number;
}

export function lifetimeOf(rates: Matrix): Lifetime {
  if (rates.length > 2) return new RatedLifetime(rates);
  const intensity = rates[0][1];
  return {
    logSurvival: (_, time) => -intensity * time,
    hazard: (_, __, values) => intensity * (values?.[0] ?? 1),
    window: (_, __, span, values) => -Math.expm1(-intensity * span) * (values?.[0] ?? 1),
  };
}

/** What became of a name over some time. */
interface Passage {
  logSurvival: number;
  /** The law of the rating, given survival. */
  live: number[];
  /** By last live rating, the probability of default. */
  defaulted: number[];
}

/** The fastest rating is left this often, on average, in the shortest tabulated time. */
const UNIT_MOVES = 1 / 8;
/** Terms of the series for such a time, beyond those that the farthest rating needs to be reached at all. */
const TERMS = 11;
const MOST_WINDOWS = 4096;

/** Composes passages of 1, 2, 4, … units. Nothing is subtracted and survival is a logarithm, so tails stay accurate. */
class RatedLifetime implements Lifetime {
  private readonly size: number;
  private readonly defaultRates: number[];
  private readonly eventRate: number;
  /** One step of the uniformised chain, among the live ratings. */
  private readonly step: Matrix;
  /** By doubling, then by starting rating. */
  private readonly doublings: Passage[][];
  /** By starting rating, the last time asked about and the windows after it, by span. A book's loans share them. */
  private readonly recent: { time: number; passage: Passage; windows: Map<number, number[]> }[] = [];

  constructor(rates: Matrix) {
    const size = (this.size = rates.length - 1);
    this.defaultRates = range(size).map((rating) => rates[rating][size]);
    this.eventRate = Math.max(1e-100, fastestExit(rates));
    this.step = tabulate(size, size, (i, j) => (rates[i][j] + (i === j ? this.eventRate : 0)) / this.eventRate);
    this.doublings = [range(size).map((rating) => this.briefly(this.holding(rating), UNIT_MOVES))];
  }

  logSurvival(rating: number, time: number): number {
    return this.from(rating, time).passage.logSurvival;
  }

  hazard(rating: number, time: number, values?: number[]): number {
    const rates = values ? this.defaultRates.map((rate, last) => rate * values[last]) : this.defaultRates;
    return dot(this.from(rating, time).passage.live, rates);
  }

  window(rating: number, time: number, span: number, values?: number[]): number {
    const { passage, windows } = this.from(rating, time);
    const defaulted = windows.get(span) ?? this.pass(passage.live, span).defaulted;
    if (windows.size === MOST_WINDOWS) windows.clear();
    windows.set(span, defaulted);
    return values ? dot(defaulted, values) : sum(defaulted);
  }

  private holding(rating: number): number[] {
    return range(this.size).map((other) => Number(other === rating));
  }

  private from(rating: number, time: number) {
    if (this.recent[rating]?.time !== time) {
      this.recent[rating] = { time, passage: this.pass(this.holding(rating), time), windows: new Map() };
    }
    return this.recent[rating];
  }

  private pass(live: number[], time: number): Passage {
    const units = (time * this.eventRate) / UNIT_MOVES;
    let passage = this.briefly(live, (units % 1) * UNIT_MOVES);
    for (let whole = Math.floor(units), doubling = 0; whole > 0; whole = Math.floor(whole / 2), doubling++) {
      this.doublings[doubling] ??= this.doublings[doubling - 1].map((half, _, halves) => compose(half, halves));
      if (whole % 2 === 1) passage = compose(passage, this.doublings[doubling]);
    }
    return passage;
  }

  /** Over the time in which `moves` events are expected. */
  private briefly(start: number[], moves: number): Passage {
    const { size, defaultRates, eventRate } = this;
    const [live, defaulted, fallen] = [[...start], start.map(() => 0), start.map(() => 0)];
    for (let order = 1, weight = 1, law = start; order <= TERMS + size && weight > 0; order++) {
      weight *= moves / order;
      for (let i = 0; i < size; i++) fallen[i] += (law[i] * defaultRates[i]) / eventRate;
      law = rowTimes(law, this.step);
      for (let i = 0; i < size; i++) {
        live[i] += weight * law[i];
        defaulted[i] += weight * fallen[i];
      }
    }
    const survival = sum(live);
    return {
      logSurvival: Math.log(survival) - moves,
      live: live.map((mass) => mass / survival),
      defaulted: defaulted.map((mass) => mass * Math.exp(-moves)),
    };
  }
}

/** `first`, and then `next` from whichever rating it ends in. */
function compose(first: Passage, next: Passage[]): Passage {
  const best = Math.max(...next.map(({ logSurvival }, rating) => (first.live[rating] > 0 ? logSurvival : -Infinity)));
  const lasting = first.live.map((mass, rating) => mass && mass * Math.exp(next[rating].logSurvival - best));
  const [survival, reached] = [sum(lasting), Math.exp(first.logSurvival)];
  const live = rowTimes(
    lasting,
    next.map((passage) => passage.live),
  );
  const later = rowTimes(
    first.live,
    next.map((passage) => passage.defaulted),
  );
  return {
    logSurvival: first.logSurvival + best + Math.log(survival),
    live: live.map((mass) => mass / survival),
    defaulted: later.map((mass, last) => first.defaulted[last] + reached * mass),
  };
}
