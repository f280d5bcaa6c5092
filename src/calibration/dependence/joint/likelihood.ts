// The likelihood of rating histories in continuous time. A name's rate from i to j is g_ij for an upgrade, and
// g_ij · X · Π multiplier^power for a fall, where X is the cycle. With q_i the total of rating i's rates of falling,
//
//   ℓ = Σ moves · ln g_ij − Σ upgrade rates · years + Σ_falls ln Π multiplier^power + ln E[Π X_k^D_k exp(−X_k Λ_k)],
//
// where period k has D_k falls, and Λ_k = Σ years · q_i Π multiplier^power. The upgrade rates and the split of each q_i
// have closed forms. A point of the search is ln q for each rating that anybody fell from, then ln multiplier for each
// effect, and then, if there is a cycle, ln meanReversion and ln shape.
import { range, sum } from "../../../common/lists.ts";
import { closeRows } from "../../../model/generator.ts";
import { dot, type Matrix } from "../../../numerics/matrix.ts";
import { durationLogLikelihood, durationRates } from "../../histories/duration.ts";
import { filterCycle, type FilteredCycle } from "./cycle-filter.ts";
import type { JointEvidence } from "./evidence.ts";
import type { Evaluation } from "./maximise.ts";

export interface JointEvaluation extends Evaluation {
  /** Λ, for each period. */
  expected: number[];
  cycle?: FilteredCycle;
}

export class JointLikelihood {
  /** Spent in each rating. */
  readonly years: number[];
  /** Where the multipliers and the cycle's two parameters begin in a point. */
  readonly firstEffect: number;
  readonly firstOfCycle: number;
  /** The point at which there is no cycle and no effect, and each rate is its moves over its years. */
  readonly plain: number[];
  /** The ratings that anybody fell from. */
  private readonly falling: number[];
  /** Apart from its last term, ℓ is `offset` + `counts` · point. */
  private readonly counts: number[];
  private readonly offset: number;

  constructor(private readonly evidence: JointEvidence) {
    const { ratings, moves, falls, regimes, effects } = evidence;
    const live = ratings.length - 1;
    const yearsIn = (rating: number) =>
      sum(regimes.flatMap(({ years }) => falls.map((_, k) => years[k * live + rating])));
    this.years = [...range(live).map(yearsIn), 0];
    const fallsFrom = (rating: number) => sum(moves[rating].slice(rating + 1));
    this.falling = range(live).filter((rating) => fallsFrom(rating) > 0);
    this.firstEffect = this.falling.length;
    this.firstOfCycle = this.firstEffect + effects.length;
    const logRates = this.falling.map((rating) => Math.log(fallsFrom(rating) / this.years[rating]));
    this.plain = [...logRates, ...effects.map(() => 0)];
    this.counts = [
      ...this.falling.map(fallsFrom),
      ...effects.map((_, k) => sum(regimes.map((regime) => regime.falls * regime.powers[k]))),
    ];
    this.offset = durationLogLikelihood({ moves, years: this.years }) - dot(this.counts, this.plain) + sum(falls);
  }

  readonly evaluate = (point: number[]): JointEvaluation => {
    const { falling, firstEffect, firstOfCycle } = this;
    const { ratings, falls, regimes, settings } = this.evidence;
    const live = ratings.length - 1;
    const rates = falling.map((_, k) => Math.exp(point[k]));
    const multipliers = regimes.map(({ powers }) => Math.exp(dot(powers, point.slice(firstEffect))));
    const expected = falls.map(() => 0);
    regimes.forEach(({ years }, regime) => {
      for (let period = 0; period < falls.length; period++) {
        let mean = 0;
        for (let k = 0; k < falling.length; k++) mean += rates[k] * years[period * live + falling[k]];
        expected[period] += multipliers[regime] * mean;
      }
    });
    if (!Number.isFinite(sum(expected))) return { value: -Infinity, gradient: point.map(() => 0), expected };

    const [meanReversion, shape] = point.slice(firstOfCycle).map(Math.exp);
    const data = { step: settings.periodMonths / 12, falls, expected };
    const cycle = point.length > firstOfCycle ? filterCycle({ meanReversion, shape }, data) : undefined;
    const gradient = [...this.counts];
    regimes.forEach(({ years, powers }, regime) => {
      for (let k = 0; k < falling.length; k++) {
        let stressedYears = 0;
        for (let period = 0; period < falls.length; period++) {
          stressedYears += (cycle ? cycle.smoothed[period] : 1) * years[period * live + falling[k]];
        }
        const mean = multipliers[regime] * rates[k] * stressedYears;
        gradient[k] -= mean;
        powers.forEach((power, effect) => (gradient[firstEffect + effect] -= power * mean));
      }
    });
    if (cycle) gradient.push(cycle.slopes.meanReversion, cycle.slopes.shape);
    const value = this.offset + dot(this.counts, point) + (cycle ? cycle.logLikelihood : -sum(expected));
    return { value, gradient, expected, cycle };
  };

  /** The rates at a stress of 1 with no effect active. */
  generatorAt(point: number[]): Matrix {
    const plainRates = durationRates({ moves: this.evidence.moves, years: this.years });
    return closeRows(
      plainRates.map((row, from) => {
        const k = this.falling.indexOf(from);
        return row.map((rate, to) => (to > from && k >= 0 ? rate * Math.exp(point[k] - this.plain[k]) : rate));
      }),
    );
  }
}
