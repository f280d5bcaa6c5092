// A joint fit's results, and the model that they make.
import { dayFromNumber, type Day } from "../../../common/days.ts";
import { range, sum } from "../../../common/lists.ts";
import type { Notice } from "../../../common/notices.ts";
import { checkGenerator } from "../../../model/generator.ts";
import type { ModelSpec } from "../../../model/spec.ts";
import { dot, type Matrix } from "../../../numerics/matrix.ts";
import { solvePositive } from "../../fits/quadratic.ts";
import { unheldRatings } from "../../observed.ts";
import { waldOnLogarithm, type FittedValue, type LikelihoodRatioTest } from "../inference.ts";
import type { Channel } from "./contagion.ts";
import type { ObservedEffect, Targets } from "./evidence.ts";
import { JointLikelihood } from "./likelihood.ts";
import { observedInformation } from "./maximise.ts";
import { boxOf, type BestFit } from "./search.ts";
import { jointWarnings } from "./warnings.ts";

export interface StressPeriod {
  /** The period's last day. */
  to: Day;
  falls: number;
  /** At a stress of 1, with the effects that were active. */
  expectedFalls: number;
  /** The mean stress given the history up to `to`, and its standard deviation. */
  filtered: number;
  filteredStandardDeviation: number;
  /** The mean stress given the whole history. */
  smoothed: number;
}

export interface FittedCycle {
  meanReversion: FittedValue;
  volatility: FittedValue;
  standardDeviation: FittedValue;
  initial: number;
  path: StressPeriod[];
}

export interface FittedEffect extends Omit<ObservedEffect, "channel"> {
  multiplier: FittedValue;
  test: LikelihoodRatioTest;
}

/** It is stored as it stands, so fields may be added but never changed. */
export interface JointFit extends Partial<Record<Channel, FittedEffect>> {
  ratings: string[];
  /** Rates at a stress of 1 with no effect active. */
  generator: Matrix;
  unobservedRatings: string[];
  logLikelihood: number;
  level: number;
  periodMonths: number;
  cycle?: FittedCycle;
  cycleTest?: LikelihoodRatioTest;
  /** What the window held. */
  sample: { obligors: number; years: number; moves: number; falls: number; defaults: number };
  warnings: Notice[];
}

interface Searches extends BestFit {
  /** One for each effect. */
  tests: LikelihoodRatioTest[];
  /** The two ends for the cycle's standard deviation, if there is a cycle. */
  cycleSize: number[];
  /** How many links the model is to keep. */
  keptLinks: number;
}

export function describeFit({ evidence, best, cycleTest, tests, cycleSize, keptLinks }: Searches): JointFit {
  const { ratings, moves, falls, boundaries, settings } = evidence;
  const { point } = best;
  const likelihood = new JointLikelihood(evidence);
  const { firstEffect, firstOfCycle: speed, years } = likelihood;
  const { low, high } = boxOf(likelihood, point.length);
  const free = range(point.length).filter((k) => point[k] > low[k] && point[k] < high[k]);
  const whole = observedInformation(likelihood.evaluate, point);
  const information = free.map((i) => Float64Array.from(free, (j) => whole[i][j]));
  /** Of exp(offset + Σ weight · parameter). `terms` are the parameters' places with their weights. */
  const wald = (terms: [number, number][], offset = 0) => {
    const weights = free.map((k) => new Map(terms).get(k) ?? 0);
    const solved = terms.every(([k]) => free.includes(k)) ? solvePositive(information, weights) : undefined;
    const logarithm = offset + sum(terms.map(([k, weight]) => weight * point[k]));
    return waldOnLogarithm(logarithm, solved && dot(weights, solved), settings.level);
  };
  const { expected, cycle } = likelihood.evaluate(point);
  const fit: Omit<JointFit, "warnings"> = {
    ratings,
    generator: checkGenerator(
      { label: "The estimated generator", path: "generator" },
      { ratings, rates: likelihood.generatorAt(point) },
      [],
    ).rates,
    unobservedRatings: unheldRatings(ratings, years),
    logLikelihood: best.value,
    level: settings.level,
    periodMonths: settings.periodMonths,
    cycleTest,
    cycle: cycle && {
      meanReversion: wald([[speed, 1]]),
      // volatility = √(2 meanReversion / shape)
      volatility: wald(
        [
          [speed, 0.5],
          [speed + 1, -0.5],
        ],
        Math.LN2 / 2,
      ),
      standardDeviation: { value: Math.exp(-point[speed + 1] / 2), lower: cycleSize[0], upper: cycleSize[1] },
      initial: cycle.filtered[falls.length - 1],
      path: falls.map((count, k) => ({
        to: dayFromNumber(boundaries[k + 1]),
        falls: count,
        expectedFalls: expected[k],
        filtered: cycle.filtered[k],
        filteredStandardDeviation: Math.sqrt(cycle.filteredVariances[k]),
        smoothed: cycle.smoothed[k],
      })),
    },
    sample: {
      obligors: evidence.obligorCount,
      years: sum(years),
      moves: sum(moves.flat()),
      falls: sum(falls),
      defaults: sum(moves.map((row) => row[ratings.length - 1])),
    },
  };
  evidence.effects.forEach(({ channel, ...observed }, k) => {
    fit[channel] = { ...observed, multiplier: wald([[firstEffect + k, 1]]), test: tests[k] };
  });
  const names = [
    ...evidence.effects.map(({ channel }) => `${channel}.multiplier`),
    "cycle.meanReversion",
    "cycle.standardDeviation",
  ];
  const atLimit = range(point.length).flatMap((k) => (free.includes(k) ? [] : [names[k - firstEffect]]));
  return { ...fit, warnings: [...jointWarnings(fit, evidence, { atLimit, keptLinks }), ...evidence.warnings] };
}

export function fittedModel(fit: JointFit, targets: Targets): ModelSpec {
  const { ratings, generator, unobservedRatings, cycle, links, guarantees, groups, sectors } = fit;
  const effectOf = ({ multiplier, duration }: FittedEffect) => ({
    multiplier: multiplier.value,
    addHazard: 0,
    transfer: 0,
    duration,
  });
  return {
    generator: { ratings, rates: generator },
    ...(unobservedRatings.length > 0 && { unobservedRatings }),
    ...(cycle && {
      factors: [
        {
          id: "cycle",
          initial: cycle.initial,
          level: 1,
          meanReversion: cycle.meanReversion.value,
          volatility: cycle.volatility.value,
        },
      ],
      stress: { constant: 0, loadings: [{ on: "cycle", weight: 1 }] },
    }),
    ...(links && { links: targets.links.map((pair) => ({ ...pair, effect: effectOf(links) })) }),
    ...(guarantees && { guaranteeEffect: effectOf(guarantees) }),
    ...(groups && { groupEffect: effectOf(groups) }),
    ...(sectors && {
      sectorEffects: targets.sectors.map((sector) => ({ sector, effect: effectOf(sectors), compounds: false })),
    }),
  };
}
