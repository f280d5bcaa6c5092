import { quote } from "../../common/errors.ts";
import { unnamed } from "../../common/notices.ts";
import type { PackedHistory } from "../../files/history/history.ts";
import type { FileReport } from "../../files/report.ts";
import type { FileSource } from "../../files/source.ts";
import { readHistory } from "../../files/tasks.ts";
import type { Queryable } from "../../store/database.ts";
import { compareRatingDays, upsertRatingDays } from "../../store/history-import.ts";
import { countRenamedObligors, upsertObligors } from "../../store/obligors.ts";
import { change, type Context } from "../context.ts";
import { describeScale, holdScale, requireScale, type RatingScale } from "../ratings/scales.ts";
import { accepted, readOnThread } from "./reading.ts";

export interface ImportReport extends Pick<FileReport, "rowsRead" | "columns" | "warnings"> {
  rowsStored: number;
}

interface HistoryImportOptions {
  /** Reports what would be stored, and stores nothing. */
  dryRun?: boolean;
  /** Gets the share of the records that is done, once the file has been read. */
  onProgress?: (share: number) => void;
}

export const readHistoryFor = (context: Context, { ratings }: RatingScale, file: FileSource) =>
  readOnThread(context, readHistory, { file, ratings, today: context.today });

export async function importRatingHistory(
  context: Context,
  scaleKey: string,
  file: FileSource,
  options: HistoryImportOptions = {},
): Promise<ImportReport> {
  const scale = await requireScale(context, scaleKey);
  const { content, report } = accepted(await readHistoryFor(context, scale, file));
  const merge = (database: Queryable) => mergeHistory(database, scale.key, content, options);
  const subject = `${describeScale(scale.key)}, ${report.rowsRead} rows${file.name ? ` of ${quote(file.name)}` : ""}`;
  const { rowsStored, warnings } = options.dryRun
    ? await merge(context.prisma)
    : await change(context, "importRatingHistory", subject, async (transaction) => {
        await holdScale(transaction, scale);
        return merge(transaction);
      });
  return {
    rowsRead: report.rowsRead,
    rowsStored,
    columns: report.columns,
    warnings: [...report.warnings, ...warnings],
  };
}

async function mergeHistory(
  database: Queryable,
  scale: string,
  { obligors, batches }: PackedHistory,
  { dryRun, onProgress }: HistoryImportOptions,
) {
  onProgress?.(0);
  const renamed = await countRenamedObligors(database, obligors);
  if (!dryRun) await upsertObligors(database, obligors);
  let [rowsStored, replaced] = [0, 0];
  for (const [index, batch] of batches.entries()) {
    const counts = await (dryRun ? compareRatingDays : upsertRatingDays)(database, scale, batch);
    rowsStored += counts.records;
    replaced += counts.replaced;
    onProgress?.((index + 1) / batches.length);
  }
  const warnings = [
    ...(replaced > 0
      ? [unnamed(`Stored records that the file replaces, for the same obligor and day: ${replaced}.`)]
      : []),
    ...(renamed > 0 ? [unnamed(`Stored obligors whose name or sector the file changes: ${renamed}.`)] : []),
  ];
  return { rowsStored, warnings };
}
