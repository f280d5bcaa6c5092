import { checkLabel } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import type { FileSource } from "../../files/source.ts";
import type { Context } from "../context.ts";
import { checkBookFile, readPackedBook } from "../portfolios/packing.ts";
import { storePortfolio, type Portfolio } from "../portfolios/portfolios.ts";
import { accepted, readOnThread } from "./reading.ts";

const READER = { module: "services/portfolios/packing" };

/** `reportingDate` overrules the file's own. */
export async function importPortfolio(
  context: Context,
  key: string,
  file: FileSource,
  reportingDate?: Day,
): Promise<Portfolio> {
  checkLabel("key", key);
  const { content, report } = accepted(await readOnThread(context, readPackedBook, { file, reportingDate }, READER));
  return storePortfolio(context, "importPortfolio", key, content, report.warnings);
}

export const previewPortfolio = (context: Context, file: FileSource, reportingDate?: Day) =>
  readOnThread(context, checkBookFile, { file, reportingDate }, READER);
