// Why a book's risk has changed since an earlier version.
import { dayOf, type Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { caution, gravestFirst, type Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import type { Account } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { CHANGE_CAUSES, type ChangeCause } from "../../portfolio/changes/steps.ts";
import { prepareSteps, type Versions } from "../../portfolio/changes/versions.ts";
import { checkLevel } from "../../portfolio/inputs.ts";
import type { Measure } from "../../portfolio/measures/measures.ts";
import type { Context } from "../context.ts";
import { requirePortfolio, type Portfolio } from "../portfolios/portfolios.ts";
import { hasWarning, rareEventNotice } from "../rare-event-watch.ts";
import { reportingDay } from "../regulatory/regulatory.ts";
import { pinBook, pinRisk, type RiskRequest } from "../risk/inputs.ts";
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

export interface ChangeRequest {
  version: number;
  input: RiskRequest;
  level: number;
}

export async function changeSince(
  context: Context,
  portfolio: Portfolio,
  request: ChangeRequest,
): Promise<ChangeReport> {
  const { version, input, level } = request;
  checkLevel("level", level);
  if (input.asOf !== undefined) {
    throw badInput("Each version is taken at its own reporting date. Leave input.asOf out.", {
      reason: "AS_OF_NOT_TAKEN",
      path: "input.asOf",
    });
  }
  const earlier = await requirePortfolio(context, { key: portfolio.key, version });
  const endDate = reportingDay(context, portfolio);
  const startDate = earlier.reportingDate ? dayOf(earlier.reportingDate) : endDate;
  checkComparable(earlier, portfolio, startDate, endDate);
  const { inputs, model } = await pinRisk(context, portfolio, { ...input, asOf: endDate });
  const { positionsJson, obligorsJson } = await pinBook(context, earlier, model, startDate);
  const versions = { inputs, earlier: { positionsJson, obligorsJson, asOf: startDate } };
  const report = await explainChange(context.compute, versions, level);
  const undated = [...new Set([earlier, portfolio].filter((book) => !book.reportingDate).map((book) => book.version))];
  const assumed = undated.map((version) =>
    caution(`Version ${version} has no reporting date, so it is taken at ${endDate}.`, {
      reason: "NO_REPORTING_DATE",
      path: "version",
      values: { version, asOf: endDate },
    }),
  );
  return { ...report, warnings: gravestFirst([...assumed, ...report.warnings]) };
}

function checkComparable(earlier: Portfolio, later: Portfolio, startDate: Day, endDate: Day): void {
  const { version } = earlier;
  if (startDate > endDate || (startDate === endDate && version > later.version)) {
    throw badInput(
      `Version ${version}, of ${startDate}, comes after version ${later.version}, of ${endDate}. Ask the later one for ` +
        "the change since the earlier.",
      { reason: "VERSION_NOT_EARLIER", path: "version", values: { version, startDate, endDate } },
    );
  }
  if (earlier.currency && later.currency && earlier.currency !== later.currency) {
    throw badInput(
      `Version ${version} is in ${earlier.currency}, and version ${later.version} in ${later.currency}. Compare versions ` +
        "in one currency.",
      { reason: "CURRENCIES_DIFFER", path: "version", values: { earlier: earlier.currency, later: later.currency } },
    );
  }
}

export async function explainChange(account: Account, versions: Versions, level: number): Promise<ChangeReport> {
  const { inputs, earlier } = versions;
  const last = CHANGE_CAUSES.length;
  const layouts = await chargeLayouts(account, [{ ...inputs, ...earlier }, inputs], last + 1);
  const { books, positionCounts, warnings } = await layouts.plan(PREPARE_STEPS, versions);
  const measures: Measure[] = [{ kind: "expectedLoss" }, { kind: "expectedShortfall", level }];
  const reading = account.charge(2 * (last + 2) * WORK_PER.loss * inputs.paths, `measures of ${inputs.paths} paths`);
  const distributions = await simulateBooks(account, books);

  const compare = async (from: number, to: number) => {
    const differences = range(to - from).flatMap((step) => books[to - step].stakes.difference ?? []);
    const difference = differences.sort((a, b) => b.largest - a.largest).at(0);
    const pair = { subject: distributions[to], baseline: distributions[from] };
    const stakes = { loss: books[to].stakes.loss, difference };
    const [mean, tail] = await reading.runEach(
      MEASURE_CHANGE,
      measures.map((measure) => ({ ...pair, stakes, measure })),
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
  return { startDate: earlier.asOf, endDate: inputs.asOf, ...figures, steps, warnings: gravestFirst(warnings) };
}
