import { checkLabel } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { caution } from "../../common/notices.ts";
import type { FileSource } from "../../files/source.ts";
import { readPositions } from "../../files/tasks.ts";
import type { Context } from "../context.ts";
import { storePortfolio, type Portfolio } from "../portfolios/portfolios.ts";
import { accepted, readOnThread } from "./reading.ts";

/** `reportingDate` overrules the file's own. */
export async function importPortfolio(
  context: Context,
  key: string,
  file: FileSource,
  reportingDate?: Day,
): Promise<Portfolio> {
  checkLabel("key", key);
  const { content, report } = accepted(await readOnThread(context, readPositions, { file }));
  const { warnings } = report;
  const written = content.reportingDate;
  if (reportingDate && written && reportingDate !== written) {
    const cause = { reason: "REPORTING_DATE_OVERRULED", path: "reportingDate", values: { reportingDate, written } };
    warnings.push(caution(`The reporting date ${reportingDate} was stored, though the file has ${written}.`, cause));
  }
  return storePortfolio(context, "importPortfolio", key, {
    ...content,
    reportingDate: reportingDate ?? written,
    warnings,
  });
}
