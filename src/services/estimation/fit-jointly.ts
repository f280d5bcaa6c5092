// Runs the searches of a joint fit, side by side where they do not depend on each other.
import type { JointEvidence, Targets } from "../../calibration/dependence/joint/evidence.ts";
import { describeFit, type JointFit } from "../../calibration/dependence/joint/joint-fit.ts";
import { cycleSizeBound, findBestFit, searchWork, testEffect } from "../../calibration/dependence/joint/search.ts";
import type { Account } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { ReportProgress } from "../jobs/job-kind.ts";

const SEARCH = "calibration/dependence/joint/search";
const FIND_BEST_FIT = threadTask(SEARCH, findBestFit);
const TEST_EFFECT = threadTask(SEARCH, testEffect);
const CYCLE_SIZE_BOUND = threadTask(SEARCH, cycleSizeBound);
const DESCRIBE_FIT = threadTask("calibration/dependence/joint/joint-fit", describeFit);

export async function fitJointly(
  account: Account,
  { evidence, targets }: { evidence: JointEvidence; targets: Targets },
  report: ReportProgress = () => undefined,
): Promise<JointFit> {
  const { effects, falls } = evidence;
  const ends = ["lower", "upper"] as const;
  // Gathering the evidence, the best fit and the description count as one step each.
  const steps = 3 + effects.length + ends.length;
  const charged = account.charge((steps - 1) * searchWork(evidence), `a joint fit over ${falls.length} periods`);
  let done = 0;
  const counted = <Result>(stage: string, result?: Result) => {
    report(++done / steps, stage);
    return result as Result;
  };
  counted("Fitting the model");
  const stage = "Testing the effects and finding the intervals";
  const found = counted(stage, await charged.run(FIND_BEST_FIT, evidence));
  const [tests, cycleSize] = await Promise.all([
    Promise.all(effects.map(async (_, effect) => counted(stage, await charged.run(TEST_EFFECT, { ...found, effect })))),
    Promise.all(
      (found.hasCycle ? ends : []).map(async (end) =>
        counted(stage, await charged.run(CYCLE_SIZE_BOUND, { ...found, end })),
      ),
    ),
  ]);
  return charged.run(DESCRIBE_FIT, { ...found, tests, cycleSize, keptLinks: targets.links.length });
}
