import { observeTable, type MatrixUnit } from "../../calibration/tables/observed-table.ts";
import { badInput } from "../../common/errors.ts";
import { unnamed } from "../../common/notices.ts";
import type { FileReport } from "../../files/report.ts";
import type { FileSource } from "../../files/source.ts";
import { attempt, readMatrix, readPositions, type Reading } from "../../files/tasks.ts";
import type { Context } from "../context.ts";
import { resolveModel } from "../models/resolve-model.ts";
import { requireScale } from "../ratings/scales.ts";
import { readHistoryFor } from "./history.ts";
import { readLinksFor } from "./links.ts";
import { readOnThread } from "./reading.ts";

export type FileKind = "HISTORY" | "MATRIX" | "PORTFOLIO" | "LINKS";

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
}

export interface FilePreview extends Pick<
  FileReport,
  "sheets" | "headers" | "fields" | "columns" | "rowsRead" | "warnings" | "badRows" | "badRowCount"
> {
  problem?: string;
}

/** Reads a file as its import would, and stores nothing. */
export async function previewFile(context: Context, request: PreviewRequest): Promise<FilePreview> {
  const { report, problem } = await read(context, request);
  for (const [argument, kind] of [
    ["scale", "HISTORY"],
    ["model", "LINKS"],
    ["unit", "MATRIX"],
    ["horizon", "MATRIX"],
  ] as const) {
    if (request[argument] === undefined || request.kind === kind) continue;
    report.warnings.push(unnamed(`${argument} was not used: it is for the kind ${kind}.`));
  }
  return Object.assign(report, { problem });
}

async function read(context: Context, request: PreviewRequest): Promise<Reading<unknown>> {
  const { kind, file, scale, model } = request;
  switch (kind) {
    case "HISTORY":
      if (scale === undefined) throw badInput("scale is needed to check a history's ratings. Name one.");
      return readHistoryFor(context, await requireScale(context, scale), file);
    case "LINKS":
      if (model === undefined) throw badInput("model is needed to check links. Name a stored one.");
      return readLinksFor(context, await resolveModel(context, { base: model }), file);
    case "MATRIX":
      return readAndCheckMatrix(context, request);
    case "PORTFOLIO":
      return readOnThread(context, readPositions, { file });
  }
}

async function readAndCheckMatrix(
  context: Context,
  { file, unit, horizon = 1 }: PreviewRequest,
): Promise<Reading<unknown>> {
  const reading = await readOnThread(context, readMatrix, { file, horizon });
  if (reading.problem !== undefined) return reading;
  const options = { horizon, unit: reading.content.percentSigns ? "PERCENTAGES" : unit } as const;
  return attempt(({ warnings }) => observeTable(reading.content, options, warnings), reading.report);
}
