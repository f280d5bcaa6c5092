import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import type { Day } from "../common/days.ts";
import { badInput, ObligoError } from "../common/errors.ts";
import { toDigits } from "../common/numbers.ts";
import { textsOf, type Notice } from "../common/notices.ts";
import type { FileOptions, FileSource } from "../files/source.ts";
import { calibrateFromMatrix, type MatrixRequest } from "../services/calibrations/calibrate.ts";
import type { Context } from "../services/context.ts";
import { importRatingHistory } from "../services/imports/history.ts";
import { importLinks } from "../services/imports/links.ts";
import { importPortfolio } from "../services/imports/portfolio.ts";
import { previewFile, type FileKind } from "../services/imports/preview.ts";
import { importQuotes } from "../services/imports/quotes.ts";
import { storedNotices } from "../store/notices.ts";
import { describeVersion } from "../store/versions.ts";
import { withShellContext } from "./command.ts";
import { Progress } from "./progress.ts";

export interface ImportFlags extends FileOptions, Partial<Omit<MatrixRequest, "file">> {
  scale?: string;
  reportingDate?: Day;
  replace?: boolean;
  dryRun?: boolean;
}

interface Outcome {
  summary: string;
  warnings: Notice[];
}

const progress = new Progress(process.stderr);

export async function runImport(kind: FileKind, path: string, flags: ImportFlags): Promise<void> {
  // Left to itself, V8 lets the heap grow to four times what is in use before it collects.
  setFlagsFromString("--heap-growing-percent=30");
  const file = { ...flags, name: basename(path), bytes: await readBytes(path) };
  await withShellContext(async (context) => {
    progress.show(`Reading ${file.name}`);
    const { summary, warnings } = await importFile(context, kind, file, flags)
      .catch((error: unknown) => {
        throw error instanceof ObligoError ? new ObligoError(error.code, inShellTerms(error.message), error) : error;
      })
      .finally(() => progress.clear());
    for (const warning of textsOf(warnings)) console.error(`Warning: ${inShellTerms(warning)}`);
    console.log(summary);
  });
}

function readBytes(path: string): Promise<Buffer> {
  return readFile(path).catch((error: Error) => {
    throw badInput(`Cannot read ${path}: ${error.message}`, {
      reason: "UNREADABLE_FILE",
      path: "file",
      values: { path },
    });
  });
}

async function importFile(context: Context, kind: FileKind, file: FileSource, flags: ImportFlags): Promise<Outcome> {
  const { key = "", horizon = 1, method = "BEST_FIT", unit } = flags;
  if (kind === "HISTORY") return importHistory(context, file, flags);
  if (flags.dryRun) {
    const preview = await previewFile(context, { ...flags, kind, file, model: kind === "LINKS" ? key : undefined });
    if (preview.problem !== undefined)
      throw badInput(preview.problem, preview.problemNotice ?? { reason: "UNREADABLE_FILE", path: "file" });
    const ratings = preview.ratings.length > 0 ? `, on the ratings ${preview.ratings.join(", ")}` : "";
    return { summary: `Read ${preview.rowsRead} rows${ratings}. Nothing was stored.`, warnings: preview.warnings };
  }
  switch (kind) {
    case "MATRIX": {
      const saved = await calibrateFromMatrix(context, { key, file, horizon, method, unit });
      return stored("calibration", saved, `, on the ratings ${saved.ratings.join(", ")}`);
    }
    case "PORTFOLIO": {
      const saved = await importPortfolio(context, key, file, flags.reportingDate);
      const { positionCount, obligorCount, exposure, currency } = saved;
      const amount = [toDigits(exposure, 12), currency].filter((part) => part !== null).join(" ");
      return stored("portfolio", saved, `: ${positionCount} positions, ${obligorCount} obligors, exposure ${amount}`);
    }
    case "QUOTES":
      return stored("model", await importQuotes(context, key, file));
    case "LINKS":
      return stored("model", await importLinks(context, key, file, flags.replace ?? false));
  }
}

function stored(kind: string, saved: { key: string; version: number; warnings: unknown }, details = ""): Outcome {
  return { summary: `Stored ${describeVersion(kind, saved)}${details}.`, warnings: storedNotices(saved) };
}

async function importHistory(
  context: Context,
  file: FileSource,
  { scale = "", dryRun }: ImportFlags,
): Promise<Outcome> {
  const onProgress = (share: number) => progress.show(dryRun ? "Comparing" : "Storing", share);
  const { rowsRead, rowsStored, warnings } = await importRatingHistory(context, scale, file, { dryRun, onProgress });
  const result = dryRun ? `, of which ${rowsStored} are new. Nothing was stored.` : ` and stored ${rowsStored}.`;
  return { summary: `Read ${rowsRead} rows${result}`, warnings };
}

/** Messages name the API's options. Here file.dateOrder is --date-order, and {field: "a", header: "b"} is "a=b". */
function inShellTerms(message: string): string {
  return message
    .replace("Give reportingDate", "Give --reporting-date")
    .replace(
      /\bfile\.(columns|formulas|currency|exchangeRates|filter|units|dateOrder|decimalMark|encoding|sheet|stripRatings|defaultRatings|exitRatings|ratingOrder|withdrawLeavers)\b/g,
      (_, option: string) => {
        return `--${option.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}`;
      },
    )
    .replace(/\{(?:field|header): "([^"]*)", \w+: "?([^"}]*)"?\}/g, '"$1=$2"');
}
