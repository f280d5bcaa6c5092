// Why a stored book's risk has changed since an earlier version.
import { dayOf, type Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { caution, gravestFirst } from "../../common/notices.ts";
import { checkLevel } from "../../portfolio/inputs.ts";
import type { Context } from "../context.ts";
import { exchangeRateNotices } from "../portfolios/book-notices.ts";
import { requirePortfolio, type Portfolio } from "../portfolios/portfolios.ts";
import { reportingDay } from "../regulatory/regulatory.ts";
import { pinBook, pinRisk, type RiskRequest } from "../risk/inputs.ts";
import { explainChange, type ExplainedChange } from "./change-steps.ts";

export type { ChangeReport, RiskChange, RiskFigures } from "./change-steps.ts";

export interface ChangeRequest {
  version: number;
  input: RiskRequest;
  level: number;
}

export async function changeSince(
  context: Context,
  portfolio: Portfolio,
  request: ChangeRequest,
): Promise<ExplainedChange> {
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
  const { report, changeIn } = await explainChange(context.compute, versions, level);
  const undated = [...new Set([earlier, portfolio].filter((book) => !book.reportingDate).map((book) => book.version))];
  const assumed = undated.map((version) =>
    caution(`Version ${version} has no reporting date, so it is taken at ${endDate}.`, {
      reason: "NO_REPORTING_DATE",
      path: "version",
      values: { version, asOf: endDate },
    }),
  );
  const warnings = gravestFirst([...assumed, ...exchangeRateNotices(earlier, portfolio), ...report.warnings]);
  return { report: { ...report, warnings }, changeIn };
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
