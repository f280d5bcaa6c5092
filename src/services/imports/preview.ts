import { badInput } from "../../common/errors.ts";
import type { FileReport } from "../../files/report.ts";
import type { FileSource } from "../../files/source.ts";
import { readMatrix, readPositions, type Reading } from "../../files/tasks.ts";
import type { Context } from "../context.ts";
import { resolveModel } from "../models/resolve-model.ts";
import { requireScale } from "../ratings/scales.ts";
import { readHistoryFor } from "./history.ts";
import { readLinksFor } from "./links.ts";
import { readOnThread } from "./reading.ts";

export type FileKind = "HISTORY" | "MATRIX" | "PORTFOLIO" | "LINKS";

export interface PreviewRequest {
  kind: FileKind;
  file: FileSource;
  /** For a history. */
  scale?: string;
  /** For links. */
  model?: string;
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
  const { kind, scale, model } = request;
  if (scale !== undefined && kind !== "HISTORY") report.warnings.push("scale was not used: it is for a history.");
  if (model !== undefined && kind !== "LINKS") report.warnings.push("model was not used: it is for links.");
  return Object.assign(report, { problem });
}

async function read(context: Context, { kind, file, scale, model }: PreviewRequest): Promise<Reading<unknown>> {
  switch (kind) {
    case "HISTORY":
      if (scale === undefined) throw badInput("scale is needed to check a history's ratings. Name one.");
      return readHistoryFor(context, await requireScale(context, scale), file);
    case "LINKS":
      if (model === undefined) throw badInput("model is needed to check links. Name a stored one.");
      return readLinksFor(context, await resolveModel(context, { base: model }), file);
    case "MATRIX":
      return readOnThread(context, readMatrix, { file });
    case "PORTFOLIO":
      return readOnThread(context, readPositions, { file });
  }
}
