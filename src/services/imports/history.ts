import { checkRoles } from "../../calibration/tables/roles.ts";
import { checkLabel } from "../../common/checks.ts";
import { conflict, inQuotes, listSome, MOST_QUOTED, notFound } from "../../common/errors.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import type { PackedHistory } from "../../files/history/history.ts";
import type { FileReport } from "../../files/report.ts";
import type { FileSource } from "../../files/source.ts";
import { readHistory } from "../../files/tasks.ts";
import { isAmong } from "../../model/rating-symbols.ts";
import type { Queryable } from "../../store/database.ts";
import {
  compareRatingDays,
  findDisputedDefaults,
  upsertRatingDays,
  type DisputedDefault,
} from "../../store/history-import.ts";
import { countRenamedObligors, upsertObligors } from "../../store/obligors.ts";
import { change, type Context } from "../context.ts";
import {
  checkScale,
  describeScale,
  findScale,
  holdScale,
  missingScale,
  sameRatings,
  scaleWarnings,
  type RatingScale,
} from "../ratings/scales.ts";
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

/** Without `ratings`, the report proposes them. */
export const readHistoryFor = (context: Context, ratings: string[] | undefined, file: FileSource) =>
  readOnThread(context, readHistory, { file, ratings, today: context.today });

/** The scale that `file.ratingOrder` gives, with the default that `file.defaultRatings` names if it lacks one. */
export function confirmedRatings(file: FileSource): string[] | undefined {
  const { ratingOrder = [], defaultRatings = [] } = file;
  checkRoles(file);
  if (ratingOrder.length === 0) return undefined;
  const live = ratingOrder.filter((label) => !isAmong(label, defaultRatings));
  const defaults = [...defaultRatings.toReversed(), ...ratingOrder.filter((label) => isAmong(label, defaultRatings))];
  return checkScale("file.ratingOrder", [...live, ...defaults.slice(-1)]);
}

/** The stored scale under `key`, or the one that the import will create. */
export async function scaleForHistory(context: Context, key: string, file: FileSource): Promise<RatingScale> {
  const [stored, ratings] = [await findScale(context, key), confirmedRatings(file)];
  if (stored && ratings && !sameRatings(stored.ratings, ratings)) {
    throw conflict(
      `The ${describeScale(key)} has the ratings ${stored.ratings.join(", ")}. Leave file.ratingOrder out, or use a new key.`,
      { reason: "OTHER_RATING_ORDER", path: "file.ratingOrder", values: { ratings: stored.ratings } },
    );
  }
  if (stored) return stored;
  if (ratings) return { key: checkLabel("scale", key), ratings, builtIn: false };
  const proposed = (await readHistoryFor(context, undefined, file)).report.ratings;
  const missing = missingScale(key);
  if (proposed.length === 0) throw missing;
  throw notFound(
    `${missing.message} To create it from the file, confirm its ratings from best to default in file.ratingOrder: ${proposed.join(", ")}`,
    { reason: missing.reason, path: "scale", values: { key, ratings: proposed } },
  );
}

export async function importRatingHistory(
  context: Context,
  scaleKey: string,
  file: FileSource,
  options: HistoryImportOptions = {},
): Promise<ImportReport> {
  const scale = await scaleForHistory(context, scaleKey, file);
  const { content, report } = accepted(await readHistoryFor(context, scale.ratings, file));
  if (file.ratingOrder?.length) report.warnings.push(...scaleWarnings(scale.ratings));
  const merge = (database: Queryable) => mergeHistory(database, scale, content, options);
  const subject = `${describeScale(scale.key)}, ${report.rowsRead} rows${file.name ? ` of ${inQuotes(file.name)}` : ""}`;
  const { rowsStored, warnings } = options.dryRun
    ? await merge(context.prisma)
    : await change(context, "importRatingHistory", subject, async (transaction) => {
        if (file.ratingOrder?.length) await transaction.ratingScale.createMany({ data: [scale], skipDuplicates: true });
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
  { key: scale, ratings }: RatingScale,
  { obligors, batches }: PackedHistory,
  { dryRun, onProgress }: HistoryImportOptions,
) {
  onProgress?.(0);
  const renamed = await countRenamedObligors(database, obligors);
  if (!dryRun) await upsertObligors(database, obligors);
  let [rowsStored, replaced] = [0, 0];
  const disputed: DisputedDefault[] = [];
  for (const [index, batch] of batches.entries()) {
    disputed.push(...(await findDisputedDefaults(database, scale, ratings[ratings.length - 1], batch)));
    const counts = await (dryRun ? compareRatingDays : upsertRatingDays)(database, scale, batch);
    rowsStored += counts.records;
    replaced += counts.replaced;
    onProgress?.((index + 1) / batches.length);
  }
  const warnings = [
    ...disputedDefaultNotices(disputed),
    ...(replaced > 0
      ? [
          caution(`Stored records that the file replaces, for the same obligor and day: ${replaced}.`, {
            reason: "RECORDS_REPLACED",
            path: "file",
            values: { count: replaced },
          }),
        ]
      : []),
    ...(renamed > 0
      ? [
          caution(`Stored obligors whose name or sector the file changes: ${renamed}.`, {
            reason: "OBLIGORS_RENAMED",
            path: "file",
            values: { count: renamed },
          }),
        ]
      : []),
  ];
  return { rowsStored, warnings };
}

/** An import adds to what is stored, so a corrected date of default would count beside the old one. */
function disputedDefaultNotices(disputed: DisputedDefault[]): Notice[] {
  if (disputed.length === 0) return [];
  const listed = listSome(
    disputed.map(({ obligor, day }) => `${inQuotes(obligor)} on ${day}`),
    MOST_QUOTED,
  );
  const names = disputed.slice(0, MOST_QUOTED).map(({ obligor }) => obligor);
  return [
    serious(
      `The file has these obligors alive on the day of a stored default: ${listed}. A row for that very day ` +
        "replaces the default. Otherwise it still counts, so remove it with deleteRating if it is wrong.",
      { reason: "STORED_DEFAULT_DISPUTED", path: "file", values: { count: disputed.length, names } },
    ),
  ];
}
