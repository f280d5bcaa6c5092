import type { CohortOutcomes } from "../../calibration/dependence/cohorts.ts";
import { badInput } from "../../common/errors.ts";

type Data<History, Counts> = { history: History; counts?: undefined } | { history?: undefined; counts: Counts };

/** The one source that a correlation is to be estimated from. */
export function chooseData<History, Counts>(given: {
  history?: History;
  counts?: Counts;
  outcomes: CohortOutcomes;
}): Data<History, Counts> {
  const { history, counts, outcomes } = given;
  if (outcomes !== "DEFAULTS" && outcomes !== "MIGRATIONS") {
    throw badInput("outcomes must be DEFAULTS or MIGRATIONS.", { reason: "NOT_AN_OPTION", path: "outcomes" });
  }
  if (history && !counts) return { history };
  if (history || !counts)
    throw badInput("Give exactly one of history and counts.", { reason: "EXACTLY_ONE", path: "counts" });
  if (outcomes === "DEFAULTS") return { counts };
  throw badInput(
    "outcomes MIGRATIONS needs history, since counts holds only defaults. Give history, or use DEFAULTS.",
    {
      reason: "NEEDS_HISTORY",
      path: "outcomes",
    },
  );
}
