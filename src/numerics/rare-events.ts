// The scatter of simulated paths says nothing of an event that they do not show: its probability comes out as 0 ± 0.
import type { Estimate } from "./estimate.ts";

/** An error that this many events would not account for is not to be trusted. */
const FEWEST_EVENTS = 10;
/** With 4, two standard errors above a count of 0 to 9 is within 7% of its 97.5% Poisson bound, or beyond it. */
const UNSEEN_EVENTS = 4;

/**
 * Widens the error of an estimate that few paths decide, as if some more had shown the event, and says so.
 * `swing` is how far the value would move if one more path showed it: 1 / paths for a probability.
 */
export function allowForRareEvents(estimate: Estimate, swing: number): Estimate {
  const { standardError } = estimate;
  if (standardError >= Math.sqrt(FEWEST_EVENTS) * swing) return estimate;
  return {
    ...estimate,
    standardError: Math.hypot(standardError, Math.sqrt(UNSEEN_EVENTS) * swing),
    warning: "Few paths or none show an event that this depends on, so standardError is widened. Ask for more paths.",
  };
}
