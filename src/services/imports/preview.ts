import { observeTable, type MatrixUnit } from "../../calibration/tables/observed-table.ts";
import type { Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import type { FileReport } from "../../files/report.ts";
import type { FileSource } from "../../files/source.ts";
import { attempt, readMatrix, readQuotes, type FileResult } from "../../files/tasks.ts";
import type { Context } from "../context.ts";
import { resolveModel } from "../models/resolve-model.ts";
import { confirmedRatings, readHistoryFor, scaleForHistory } from "./history.ts";
import { readLinksFor } from "./links.ts";
import { previewPortfolio } from "./portfolio.ts";
import { readOnThread } from "./reading.ts";

export type FileKind = "HISTORY" | "MATRIX" | "PORTFOLIO" | "LINKS" | "QUOTES";

interface PreviewRequest {
  kind: FileKind;
  file: FileSource;
  /** For a history. */
  scale?: string;
  /** For links. */
  model?: string;
  /** For a matrix. */
  unit?: MatrixUnit;
  /** For a matrix, in years. */
  horizon?: number;
  /** For a portfolio. */
  reportingDate?: Day;
}

export interface FilePreview extends Pick<
  FileReport,
  "ratings" | "sheets" | "headers" | "fields" | "columns" | "rowsRead" | "warnings" | "badRows" | "badRowCount"
> {
  problem?: string;
  problemNotice?: Notice;
}

/** Reads a file as its import would, and stores nothing. */
export async function previewFile(context: Context, request: PreviewRequest): Promise<FilePreview> {
  const reading = await read(context, request);
  const { report, problem } = reading;
  for (const [argument, kind] of [
    ["scale", "HISTORY"],
    ["model", "LINKS"],
    ["unit", "MATRIX"],
    ["horizon", "MATRIX"],
    ["reportingDate", "PORTFOLIO"],
  ] as const) {
    if (request[argument] === undefined || request.kind === kind) continue;
    report.warnings.push(
      caution(`${argument} was not used: it is for the kind ${kind}.`, {
        reason: "UNUSED_OPTION",
        path: argument,
        values: { kind },
      }),
    );
  }
  const problemNotice = reading.problem === undefined ? undefined : serious(reading.problem, reading.cause);
  return Object.assign(report, { problem, problemNotice });
}

async function read(context: Context, request: PreviewRequest): Promise<FileResult<unknown>> {
  const { kind, file, scale, model } = request;
  switch (kind) {
    case "HISTORY":
      return readHistoryOnScale(context, scale, file);
    case "LINKS":
      if (model === undefined)
        throw badInput("model is needed to check links. Name a stored one.", { reason: "REQUIRED", path: "model" });
      return readLinksFor(context, await resolveModel(context, { base: model }), file);
    case "QUOTES":
      return readOnThread(context, readQuotes, { file });
    case "MATRIX":
      return readAndCheckMatrix(context, request);
    case "PORTFOLIO":
      return previewPortfolio(context, file, request.reportingDate);
  }
}

async function readHistoryOnScale(context: Context, scale: string | undefined, file: FileSource) {
  const given = scale === undefined ? confirmedRatings(file) : (await scaleForHistory(context, scale, file)).ratings;
  const reading = await readHistoryFor(context, given, file);
  const { ratings, warnings } = reading.report;
  if (given || ratings.length === 0) return reading;
  const message =
    `The proposed scale, from best to default, is ${ratings.join(", ")}. ` +
    "To create it, import the file under a new scale's key, with the order in file.ratingOrder.";
  warnings.push(caution(message, { reason: "SCALE_PROPOSED", path: "file.ratingOrder", values: { ratings } }));
  return reading;
}

async function readAndCheckMatrix(
  context: Context,
  { file, unit, horizon = 1 }: PreviewRequest,
): Promise<FileResult<unknown>> {
  const reading = await readOnThread(context, readMatrix, { file, horizon });
  if (reading.problem !== undefined) return reading;
  const options = { horizon, unit: reading.content.percentSigns ? "PERCENTAGES" : unit } as const;
  return attempt(
    (report) => (report.ratings = observeTable(reading.content, options, report.warnings).ratings),
    reading.report,
  );
}
