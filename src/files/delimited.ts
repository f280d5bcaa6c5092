// CSV and its kin. A quote inside an unquoted cell is just a character, but a quoted cell must close properly: read
// leniently, it would swallow the rows after it.
import { badInput } from "../common/errors.ts";
import { MOST_COLUMNS, tidy, tooWide, type Row } from "./cells.ts";
import { withoutFormulaGuard } from "./csv-export.ts";

/** Rarest in prose first. */
const DELIMITERS = ["\t", ";", "|", ","];
const MOST_SHARED_VALUES = 500_000;

/** Text with one kind of line end, and the delimiters that it may have. Line numbers stay as they were. */
export function prepareText(raw: string): { text: string; delimiters: string[] } {
  const text = raw
    .replace(/^\ufeff/, "")
    .replace(/\r\r?\n|\r/g, "\n")
    .replace(/^```\w*$/gm, "");
  const declared = /^"?sep=([\t;|,])"?[\t;|,]*(?=\n)/i.exec(text);
  return declared
    ? { text: text.slice(declared[0].length), delimiters: [declared[1]] }
    : { text, delimiters: DELIMITERS };
}

/** The rows of `text` that are not blank. */
export function* splitRows(text: string, delimiter: string): Generator<Row> {
  const cellPattern = new RegExp(`( *=?")|[^${delimiter}\\n]*`, "y");
  const shared = sharingTidier();
  let [place, line, previousWidth] = [0, 1, 0];

  const readCell = (): string => {
    cellPattern.lastIndex = place;
    const [matched, opening] = cellPattern.exec(text) as string[];
    place += matched.length;
    return opening ? readQuoted() : matched;
  };

  const readQuoted = (): string => {
    let end = text.indexOf('"', place);
    while (end >= 0 && text[end + 1] === '"') end = text.indexOf('"', end + 2);
    const inside = text.slice(place, end);
    for (place = end + 1; text[place] === " ";) place++;
    if (end < 0 || (place < text.length && text[place] !== delimiter && text[place] !== "\n")) throw strayQuote(line);
    if (inside.includes("\n")) line += inside.split("\n").length - 1;
    return inside.replaceAll('""', '"');
  };

  for (; place < text.length; line++) {
    const [start, firstLine] = [place, line];
    const cells: string[] = [];
    do {
      const cell = shared(readCell());
      // A spreadsheet may pad each row with thousands of empty cells.
      if (cells.length < MOST_COLUMNS) cells.push(cell);
      else if (cell !== "") throw tooWide(line);
    } while (text[place++] === delimiter);
    if (line > firstLine && holdsWholeRows(text.slice(start, place - 1), delimiter, previousWidth)) {
      throw strayQuote(firstLine);
    }
    if (!cells.some(Boolean)) continue;
    previousWidth = cells.length;
    // A copy has none of the spare room that pushing leaves, which counts in a million rows.
    yield { line: firstLine, cells: cells.slice() };
  }
}

/** `tidy`, but a value that repeats takes its memory once. Most of a history's values do. */
function sharingTidier(): (text: string) => string {
  const known = new Map<string, string>();
  return (text) => {
    const earlier = known.get(text);
    if (earlier !== undefined) return earlier;
    const tidied = tidy(withoutFormulaGuard(text));
    if (known.size < MOST_SHARED_VALUES) known.set(text, tidied);
    return tidied;
  };
}

/** Two stray quotes, such as ditto marks, make one valid cell of all the rows between them. */
function holdsWholeRows(lines: string, delimiter: string, width: number): boolean {
  return width > 1 && lines.split("\n").every((line) => line.split(delimiter).length === width);
}

const strayQuote = (line: number) =>
  badInput(`The quote that opens on line ${line} does not close at the end of its cell. Remove it, or close it.`, {
    reason: "UNCLOSED_QUOTE",
    path: "file",
    values: { line },
  });
