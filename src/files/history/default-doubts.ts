// A bank's own history often keeps the last grade of an obligor in default, and marks the default beside it.
import { inQuotes } from "../../common/errors.ts";
import { info, serious, type Notice } from "../../common/notices.ts";
import { isDefaultSymbol } from "../../model/rating-symbols.ts";
import { cellAt, textOf } from "../cells.ts";
import { headerFinder } from "../columns.ts";
import type { RowsByObligor } from "../traits.ts";
import { YES } from "../values.ts";
import { RATING_DATES, type HistoryTable } from "./layout.ts";
import type { Records } from "./timeline.ts";

const REMEDY = 'Add the day of each default in a column "default date".';

/** How defaults outside the rating's column were dated, and whether that may be too early. */
export function describeDefaults(
  { headers, places }: HistoryTable,
  histories: RowsByObligor,
  records: Records,
): Notice[] {
  const { days, seen, flags, defaultDays, ratings, defaulted } = records;
  const notices: Notice[] = [];
  const about = (reason: string, count: number) => ({ reason, path: "file", values: { count } });
  const dated = histories.filter(([, rows]) => rows.some((row) => defaultDays[row])).length;
  if (dated > 0) {
    const header = inQuotes(headers[places.defaultDate as number]);
    notices.push(
      info(`Obligors that count as ${defaulted} from their ${header}: ${dated}.`, about("DEFAULT_DATES_READ", dated)),
    );
  }
  const isFlagged = (row: number) => flags[row] === true && !defaultDays[row];
  const count = flags.filter((_, row) => isFlagged(row)).length;
  if (count === 0) return notices;
  const source = seen === days ? "date" : "snapshot";
  const flagged = `Rows that are flagged as in default, and count as ${defaulted} from their ${source}: ${count}.`;
  notices.push(info(flagged, about("DEFAULT_FLAGS_READ", count)));

  const defaulters = histories.map(([, rows]) => rows).filter((rows) => rows.some(isFlagged));
  const header = inQuotes(headers[places.defaulted as number]);
  const isRatingDate = headerFinder([headers[places.date as number]])(RATING_DATES).length > 0;
  if (defaulters.every((rows) => rows.every(isFlagged)) && defaulters.some((rows) => rows.length > 1)) {
    const message =
      `${header} is set from the first row of every obligor that has it, so it may say who ever defaulted, not when. ` +
      `Their whole histories then count as default. ${REMEDY}`;
    notices.push(serious(message, about("DEFAULTS_BACKDATED", defaulters.length)));
  } else if (seen === days && isRatingDate && flags.some((_, row) => isFlagged(row) && ratings[row] !== defaulted)) {
    const message = `The defaults in ${header} were dated to the day of the rating beside them, which may be too early. ${REMEDY}`;
    notices.push(serious(message, about("DEFAULTS_BACKDATED", defaulters.length)));
  }
  return notices;
}

/** A status, or a flag under an unusual header, that marks defaults which the rating does not show. */
export function describeUnreadDefaults({ headers, places, rows }: HistoryTable, records: Records): Notice[] {
  const { ratings, flags, defaultDays, defaulted } = records;
  const used = new Set(Object.values(places));
  return headers.flatMap((header, place) => {
    const isFlag = /default|dflt|ausfall/i.test(header);
    if (used.has(place) || !(isFlag || /status|state\b|action|event/i.test(header))) return [];
    const saysDefault = (text: string) => isDefaultSymbol(text) || (isFlag && YES.test(text));
    const isLive = (row: number) => ratings[row] !== defaulted && !flags[row] && !defaultDays[row];
    const count = rows.filter((row, index) => isLive(index) && saysDefault(textOf(cellAt(row, place)))).length;
    if (count === 0) return [];
    const message =
      `${inQuotes(header)} was not read, but marks defaults that the rating does not show: ${count}. ` +
      'Give those rows the default rating, or a 1 in a column "default flag".';
    return [serious(message, { reason: "DEFAULTS_UNREAD", path: "file.columns", values: { header, count } })];
  });
}
