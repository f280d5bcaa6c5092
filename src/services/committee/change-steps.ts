// Simulates the steps between two versions of a book, and measures each.
import type { Day } from "../../common/days.ts";
import { range } from "../../common/lists.ts";
import { gravestFirst, type Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import type { Account } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { CHANGE_CAUSES, type ChangeCause } from "../../portfolio/changes/steps.ts";
import { prepareSteps, type Versions } from "../../portfolio/changes/versions.ts";
import type { Change, Measure } from "../../portfolio/measures/measures.ts";
import { hasWarning, rareEventNotice } from "../rare-event-watch.ts";
import { MEASURE_CHANGE, WARN_OF_TAILS } from "../risk/simulation.ts";
import { chargeLayouts, simulateBooks } from "./compared-books.ts";

const PREPARE_STEPS = threadTask("portfolio/changes/versions", prepareSteps, { shared: true });

export interface RiskFigures {
  expectedLoss: Estimate;
  expectedShortfall: Estimate;
  exposureAtDefault: number;
}

/** Its own figures are differences. */
export interface RiskChange extends RiskFigures {
  cause: ChangeCause;
  positionCount: number;
  after: RiskFigures;
}

export interface ChangeReport {
  startDate: Day;
  endDate: Day;
  start: RiskFigures;
  end: RiskFigures;
  total: RiskFigures;
  steps: RiskChange[];
  warnings: Notice[];
}

export interface ExplainedChange {
  report: ChangeReport;
  /** The whole change in another measure, on the same random numbers. */
  changeIn: (measure: Measure) => Promise<Change>;
}

export async function explainChange(account: Account, versions: Versions, level: number): Promise<ExplainedChange> {
  const { inputs, earlier } = versions;
  const last = CHANGE_CAUSES.length;
  const layouts = await chargeLayouts(account, [{ ...inputs, ...earlier }, inputs], last + 1);
  const { books, positionCounts, warnings } = await layouts.plan(PREPARE_STEPS, versions);
  const measures: Measure[] = [{ kind: "expectedLoss" }, { kind: "expectedShortfall", level }];
  const reading = account.charge(2 * (last + 2) * WORK_PER.loss * inputs.paths, `measures of ${inputs.paths} paths`);
  const distributions = await simulateBooks(account, books);

  const pairOf = (from: number, to: number) => {
    const differences = range(to - from).flatMap((step) => books[to - step].stakes.difference ?? []);
    const difference = differences.sort((a, b) => b.largest - a.largest).at(0);
    const stakes = { loss: books[to].stakes.loss, difference };
    return { subject: distributions[to], baseline: distributions[from], stakes };
  };
  const compare = async (from: number, to: number) => {
    const [mean, tail] = await reading.runEach(
      MEASURE_CHANGE,
      measures.map((measure) => ({ ...pairOf(from, to), measure })),
    );
    const figures = (part: "subject" | "baseline" | "difference", exposureAtDefault: number): RiskFigures => ({
      expectedLoss: mean[part],
      expectedShortfall: tail[part],
      exposureAtDefault,
    });
    const [was, is] = [books[from].exposureAtDefault, books[to].exposureAtDefault];
    return { before: figures("baseline", was), after: figures("subject", is), change: figures("difference", is - was) };
  };
  const [whole, ...parts] = await Promise.all([compare(0, last), ...range(last).map((at) => compare(at, at + 1))]);
  const steps = parts.map(({ change, after }, at) => {
    return { cause: CHANGE_CAUSES[at], ...change, positionCount: positionCounts[at], after };
  });
  const figures = { start: whole.before, end: whole.after, total: whole.change };
  const rare = [...Object.entries(figures), ...steps.map((step) => [step.cause, step] as const)]
    .filter(([, own]) => hasWarning(own))
    .map(([name]) => name);
  warnings.push(...(await reading.run(WARN_OF_TAILS, { distribution: distributions[last], measures })));
  if (rare.length > 0) warnings.push(rareEventNotice(rare));
  return {
    report: { startDate: earlier.asOf, endDate: inputs.asOf, ...figures, steps, warnings: gravestFirst(warnings) },
    changeIn: (measure) =>
      account
        .charge(2 * WORK_PER.loss * inputs.paths, `a measure of ${inputs.paths} paths`)
        .run(MEASURE_CHANGE, { ...pairOf(0, last), measure }),
  };
}
