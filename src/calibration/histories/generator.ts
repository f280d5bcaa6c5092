import { badInput } from "../../common/errors.ts";
import { serious, type Notice } from "../../common/notices.ts";
import { checkGenerator } from "../../model/generator.ts";
import { fitGenerator, type GeneratorMethod } from "../fits/fit-generator.ts";
import { risklessWarnings, type FittedGenerator } from "../observed.ts";
import { durationLogLikelihood, durationRates } from "./duration.ts";
import { isCohort, type Estimator, type MigrationEstimate } from "./estimate.ts";

/** How an estimator's result becomes a generator: the method asked for, if it applies, else the usual one. */
export function methodFor(estimator: Estimator, asked?: GeneratorMethod): GeneratorMethod | "DURATION" {
  if (estimator === "DURATION") {
    if (asked)
      throw badInput("method does not apply to the DURATION estimator, which gives a generator. Leave it out.", {
        reason: "NOT_APPLICABLE",
        path: "method",
        values: { method: asked, estimator },
      });
    return "DURATION";
  }
  if (asked === "EXPECTATION_MAXIMIZATION" && !isCohort(estimator)) {
    throw badInput(`method ${asked} needs the counts of a cohort. Use a cohort estimator, or another method.`, {
      reason: "METHOD_NEEDS_COUNTS",
      path: "method",
      values: { method: asked, estimator },
    });
  }
  return asked ?? "BEST_FIT";
}

export function generatorFor(estimate: MigrationEstimate, asked?: GeneratorMethod): FittedGenerator {
  const { ratings, estimator, counts, exposures, unobservedRatings } = estimate;
  const method = methodFor(estimator, asked);
  if (method !== "DURATION") {
    const fit = fitGenerator({ ...estimate, counts: isCohort(estimator) ? counts : undefined }, method);
    return { ...fit, warnings: [...longWindowWarnings(estimate.horizon), ...fit.warnings] };
  }
  const tally = { moves: counts, years: exposures };
  const generator = checkGenerator(
    { label: "The estimated generator", path: "generator" },
    { ratings, rates: durationRates(tally) },
    [],
  );
  return {
    ...generator,
    logLikelihood: durationLogLikelihood(tally),
    precision: { years: exposures },
    warnings: risklessWarnings(generator, unobservedRatings),
  };
}

/** Years. Over longer spans, very different rates give nearly the same matrix. */
const LONG_WINDOW = 5.5;

function longWindowWarnings(horizon: number): Notice[] {
  if (horizon <= LONG_WINDOW) return [];
  return [
    serious(
      `One matrix over ${Math.round(horizon)} years says little about one year. Prefer DURATION or POOLED_COHORT.`,
      { reason: "LONG_WINDOW", path: "estimator", values: { years: horizon } },
    ),
  ];
}
