// What stands around the data: notes, units and totals. Whatever is set aside is named in a warning.
import { caution, type Notice } from "../common/notices.ts";
import { describeRows, filledTexts, textOf, type Row } from "./cells.ts";

const TOTAL =
  "(grand |sub-? ?|row |column |portfolio )?(totals?|sum)|(zwischen|gesamt)?summe|gesamt|totale|totaal|合计|合計";
const TOTAL_LABEL = new RegExp(`^(${TOTAL}):?$`, "i");
const TOTAL_PHRASE = new RegExp(`^(${TOTAL})(?!\\p{L})| (${TOTAL}):?$`, "iu");

/** "Total", and no more. */
export const isTotalLabel = (text: string) => TOTAL_LABEL.test(text);
/** Also "Total retail" and "Retail total", but so is the name "Total SA". */
export const mentionsTotal = (text: string) => TOTAL_PHRASE.test(text);

const NOTE_START =
  /^(\*|# |\/\/|©|†|\(\d\) |\(?\d+ rows?\b|page \d|end of (report|file|data)|(sources?|notes?|quelle|fuente|remarks?|disclaimer)( ?:|$)|(generated|exported|printed|created|copyright|as of|data as of)\b)/i;
const UNIT =
  /^([([].*[)\]]|(in )?(%|percent|pct|bps?|fraction|decimal|years?|months?|days?|\p{Sc}|eur|usd|gbp|chf|jpy|cny)( ?(p\.a\.|k|m|mn|bn|'?000s?))?|[ymd]{1,4}([-/.][ymd]{1,4}){2}|:?-+:?|units?|text|date|number)$/iu;

/** Not blank, and not a piece of a sentence that was cut at its commas. */
export const isValue = (text: string) => text !== "" && !/^\p{Ll}+( \p{L}|\.$)/u.test(text);

export const isUnitsRow = (row: Row) => filledTexts(row).every((text) => UNIT.test(text));

/**
 * Where the notes at the foot of `rows` begin. A row that lacks values is not a note for that alone: it must also read
 * like one, or stand apart. `holdsData` says whether a row has a value where data would have one.
 */
export function startOfNotes(rows: readonly Row[], holdsData: (row: Row) => boolean): number {
  let start = rows.length;
  for (let index = rows.length - 1; index > 0; index--) {
    const row = rows[index];
    const texts = filledTexts(row);
    // A comma can push the year of "Source: S&P, 2016" into a column of numbers.
    if (holdsData(row) && !/^(sources?|notes?):( |$)/i.test(texts[0])) break;
    const standsApart = row.line > rows[index - 1].line + 1;
    const isProse = texts[0].split(" ").length > 5 || texts[0].includes(": ");
    if (NOTE_START.test(texts[0]) || ((standsApart || isProse) && !texts.slice(1).some(isValue))) start = index;
  }
  return start;
}

export function repeatsHeader(row: Row, headers: readonly string[]): boolean {
  return headers.every((header, place) => textOf(row.cells[place]) === header);
}

/** Names the `rows` that were set aside as `what`. */
export function warnSetAside(warnings: Notice[], what: string, rows: readonly Row[]): void {
  if (rows.length > 0)
    warnings.push(
      caution(`Set aside as ${what}: ${describeRows(rows)}.`, {
        reason: "ROWS_SET_ASIDE",
        path: "file",
        values: { what, count: rows.length, firstLine: rows[0].line },
      }),
    );
}

/** The rows that are left after setting some aside as `what`. */
export function setAside(rows: Row[], isAside: (row: Row) => boolean, what: string, warnings: Notice[]): Row[] {
  const aside = rows.filter(isAside);
  warnSetAside(warnings, what, aside);
  return aside.length === 0 ? rows : rows.filter((row) => !isAside(row));
}
