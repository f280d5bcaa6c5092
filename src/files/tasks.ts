// The readers as worker threads call them. A refusal comes back as data, beside what was found before it.
import type { Day } from "../common/days.ts";
import { causeOf, ObligoError } from "../common/errors.ts";
import type { Cause } from "../common/notices.ts";
import { readDefaultCountsFile } from "./estimation/default-counts.ts";
import { readMacroSeriesFile } from "./estimation/macro-series.ts";
import { readHistoryFile, type HistoryTarget } from "./history/history.ts";
import { readLinksFile } from "./links.ts";
import { readMatrixFile } from "./matrix/matrix.ts";
import { readPositionsFile } from "./book/positions.ts";
import { readQuotesFile } from "./quotes/quotes.ts";
import { FileReport } from "./report.ts";
import type { FileLimits, FileSource } from "./source.ts";

export interface FileTask {
  file: FileSource;
  limits: FileLimits;
}

/** `problem` is the message with which an import refuses the file. */
export type FileResult<Content> = { report: FileReport } & (
  { content: Content; problem?: undefined } | { content?: undefined; problem: string; cause: Cause }
);

export function attempt<Content>(
  read: (report: FileReport) => Content,
  report = new FileReport(),
): FileResult<Content> {
  try {
    return { report, content: read(report) };
  } catch (error) {
    if (error instanceof ObligoError && error.code === "BAD_USER_INPUT")
      return { report, problem: error.message, cause: causeOf(error) };
    throw error;
  }
}

export const readPositions = ({ file, limits, reportingDate }: FileTask & { reportingDate?: Day }) =>
  attempt((report) => readPositionsFile(file, limits, report, reportingDate));

export const readMatrix = ({ file, limits, horizon }: FileTask & { horizon: number }) =>
  attempt((report) => readMatrixFile(file, horizon, limits, report));

export const readHistory = ({ file, limits, ...target }: FileTask & HistoryTarget) =>
  attempt((report) => readHistoryFile(file, target, limits, report));

export const readLinks = ({ file, limits, ratings }: FileTask & { ratings: string[] }) =>
  attempt((report) => readLinksFile(file, ratings, limits, report));

export const readQuotes = ({ file, limits }: FileTask) => attempt((report) => readQuotesFile(file, limits, report));

export const readDefaultCounts = ({ file, limits }: FileTask) =>
  attempt((report) => readDefaultCountsFile(file, limits, report));

export const readMacroSeries = ({ file, limits }: FileTask) =>
  attempt((report) => readMacroSeriesFile(file, limits, report));
