// Asset correlation by maximum likelihood, with its profile interval and the cycle's index by year.
import { badInput, listSome, inQuotes } from "../../../common/errors.ts";
import { sum } from "../../../common/lists.ts";
import { caution, serious, type Notice } from "../../../common/notices.ts";
import { toDigits } from "../../../common/numbers.ts";
import { normalCdf } from "../../../numerics/normal.ts";
import { findRoot } from "../../../numerics/roots.ts";
import { checkCoverage } from "../../intervals.ts";
import { defaultsOf, membersOf, type Cohorts } from "../cohorts.ts";
import {
  criticalValue,
  likelihoodRatioTest,
  rootDeviance,
  shortHistoryWarnings,
  SIGNIFICANCE,
  type FittedValue,
  type LikelihoodRatioTest,
} from "../inference.ts";
import { CorrelationProfile, type ProfilePoint } from "./profile.ts";

export interface CyclePeriod {
  period: string;
  /** The posterior mean of the common factor. Below zero is a bad year. */
  index: number;
  standardDeviation: number;
  obligors: number;
  defaults: number;
}

/** Given the common factor Z, a rating defaults within a year with probability Φ(threshold − loading · Z). */
export interface DefaultLaw {
  loading: number;
  /** One for each rating. */
  defaultThresholds: number[];
}

export interface CorrelationFit extends DefaultLaw {
  correlation: Required<FittedValue>;
  level: number;
  test: LikelihoodRatioTest;
  logLikelihood: number;
  ratings: string[];
  periods: CyclePeriod[];
  warnings: Notice[];
}

const FEWEST_PERIODS = 5;
const FEWEST_EVENTS = 10;
const HIGHEST_CORRELATION = 0.9;
const LOADING_TOLERANCE = 1e-8;

const loadingOf = (correlation: number) => Math.sqrt(correlation / (1 - correlation));
const correlationOf = (loading: number) => Math.min(HIGHEST_CORRELATION, loading ** 2 / (1 + loading ** 2));

/** Where the search looks first. The profile can have a peak at zero and a higher one beyond it. */
const GRID = [0, 0.01, 0.04, 0.1, 0.2, 0.35, 0.5, 0.7, HIGHEST_CORRELATION].map(loadingOf);

/** About sixty evaluations, in which each threshold meets every node of every year, and every other threshold. */
export function correlationWork({ counts, ratings }: Cohorts): number {
  const reached = ratings.map((_, rating) =>
    counts[0]?.[rating].filter((_, k) => counts.some((year) => year[rating][k] > 0)),
  );
  const cells = sum(reached.map((outcomes) => outcomes?.length ?? 0));
  return 60 * (counts.length * cells * (1000 + 10 * cells) + cells ** 3 / 20);
}

export function fitCorrelation({ cohorts, level }: { cohorts: Cohorts; level: number }): CorrelationFit {
  checkCoverage(level);
  refuseTooLittle(cohorts);
  const profile = new CorrelationProfile(cohorts);
  if (profile.thresholdCount === 0) {
    throw badInput("All the members of each rating fared alike, which says nothing of correlation. Check the data.", {
      reason: "NO_VARIATION",
    });
  }
  const critical = criticalValue(level);
  const scanned = scan(profile, critical);
  const best = highestPeak(profile, scanned);
  const excess = ({ value }: ProfilePoint) => rootDeviance(best.value, value) - critical;
  const points = [...scanned, best].sort((a, b) => a.loading - b.loading);
  const endOfInterval = (inside: number, outward: number) => {
    const [near, far] = [points[inside].loading, points[inside + outward]?.loading];
    if (far === undefined) return correlationOf(near);
    return correlationOf(findRoot((loading) => excess(profile.at(loading)), near, far, LOADING_TOLERANCE));
  };
  const within = points.map((point) => excess(point) < 0);
  const twoSided = likelihoodRatioTest(best.value, scanned[0].value);
  const fit = {
    correlation: {
      value: correlationOf(best.loading),
      lower: endOfInterval(within.indexOf(true), -1),
      upper: endOfInterval(within.lastIndexOf(true), 1),
    },
    level,
    // No correlation is the edge of the search, which halves the p-value (Self and Liang, 1987).
    test: { ...twoSided, pValue: twoSided.pValue / 2 },
    logLikelihood: best.value,
    ratings: cohorts.ratings,
    loading: best.loading,
    defaultThresholds: profile.defaultThresholds(best),
    periods: best.factors.map(({ mean, variance }, year) => ({
      period: cohorts.periods[year],
      index: best.loading > 0 ? mean : 0,
      standardDeviation: best.loading > 0 ? Math.sqrt(variance) : 1,
      obligors: membersOf(cohorts.counts[year]),
      defaults: defaultsOf(cohorts.counts[year]),
    })),
  };
  return { ...fit, warnings: [...correlationWarnings(fit), ...cohorts.warnings] };
}

/** For each rating, over one year: in the long run, or given the common factor `index`. */
export function defaultProbabilities({ loading, defaultThresholds }: DefaultLaw, index?: number): number[] {
  return defaultThresholds.map((threshold) =>
    normalCdf(index === undefined ? threshold / Math.hypot(1, loading) : threshold - loading * index),
  );
}

/** Along the grid, until the profile is falling and has left the interval. */
function scan(profile: CorrelationProfile, critical: number): ProfilePoint[] {
  const points: ProfilePoint[] = [];
  for (const loading of GRID) {
    const point = profile.at(loading);
    points.push(point);
    const best = Math.max(...points.map(({ value }) => value));
    if (point.varianceSlope < 0 && rootDeviance(best, point.value) > Math.max(2, critical)) break;
  }
  return points;
}

function highestPeak(profile: CorrelationProfile, scanned: ProfilePoint[]): ProfilePoint {
  const slopeAt = (loading: number) => profile.at(loading).varianceSlope;
  const peaks = scanned.flatMap(({ loading, varianceSlope }, k) => {
    const next = scanned.at(k + 1);
    if (!next || varianceSlope <= 0 || next.varianceSlope > 0) return [];
    return [profile.at(findRoot(slopeAt, loading, next.loading, LOADING_TOLERANCE))];
  });
  return [...peaks, ...scanned].reduce((best, point) => (point.value > best.value ? point : best));
}

function refuseTooLittle({ outcomes, periods, counts }: Cohorts): void {
  if (periods.length < FEWEST_PERIODS) {
    throw badInput(
      `A correlation needs at least ${FEWEST_PERIODS} periods of a year with obligors in them, but the data have ` +
        `${periods.length}. Give a longer history.`,
      { reason: "TOO_FEW_PERIODS", values: { periods: periods.length, fewest: FEWEST_PERIODS } },
    );
  }
  const movesOf = (year: number[][]) => membersOf(year) - sum(year.map((row, rating) => row[rating]));
  const events = sum(counts.map(outcomes === "DEFAULTS" ? defaultsOf : movesOf));
  if (events >= FEWEST_EVENTS) return;
  const [what, other] =
    outcomes === "DEFAULTS" ? ["defaults", ", or a history with outcomes MIGRATIONS"] : ["moves", ""];
  throw badInput(
    `A correlation needs at least ${FEWEST_EVENTS} ${what}, but the cohorts have ${events}. Give more data${other}.`,
    { reason: "TOO_FEW_EVENTS", values: { events, fewest: FEWEST_EVENTS } },
  );
}

function correlationWarnings(fit: Omit<CorrelationFit, "warnings">): Notice[] {
  const { correlation, test, ratings, defaultThresholds, periods } = fit;
  const warnings = shortHistoryWarnings(periods.length);
  const { value, upper } = correlation;
  if (value === 0 || value > HIGHEST_CORRELATION - 1e-9) {
    const hint = value === 0 ? "The years differ no more than chance would make them." : "Check the data.";
    const message = `The correlation is at ${toDigits(value, 3)}, a limit of the search. ${hint}`;
    warnings.push(serious(message, { reason: "ESTIMATE_AT_LIMIT", values: { parameter: "correlation", value } }));
  }
  if (test.pValue > SIGNIFICANCE) {
    const message =
      `The data do not show that there is any correlation (p-value ${toDigits(test.pValue, 2)}), nor rule out ` +
      `one of ${toDigits(upper, 2)}.`;
    warnings.push(serious(message, { reason: "NOT_SIGNIFICANT", values: { parameter: "correlation", ...test } }));
  }
  const riskless = ratings.filter((_, rating) => defaultThresholds[rating] === -Infinity);
  if (riskless.length > 0) {
    const message =
      `No cohort member defaulted from ${listSome(riskless.map(inQuotes), 30)}. A default probability of zero there ` +
      "means that the data are too few, not that there is no risk.";
    warnings.push(caution(message, { reason: "RATING_WITHOUT_DEFAULTS", values: { ratings: riskless } }));
  }
  return warnings;
}
