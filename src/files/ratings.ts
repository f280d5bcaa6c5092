// A table's ratings. Agencies and data vendors write an outlook, a watch or a qualifier in the same cell.
import type { Table } from "./table.ts";
import { readLabels } from "./values.ts";

const SYMBOL = String.raw`A{1,3}|B{1,3}|C{1,3}|Aaa?|Baa?|Caa?|[SR]?D|NR|WR`;
const OUTLOOK = String.raw`(?:stable|rating watch|sta|positive|pos|negative|neg|developing|dev|evolving|watch|rw[npe])\b[^()]*`;
/** Unsolicited, on public information, structured finance, expected, and Moody's probability of default rating. */
const QUALIFIER = String.raw`u|pi|sf|exp|prelim|-PD`;
const MARK = String.raw` ?(?:\/?\*[-+]?|\((?:${OUTLOOK}|${QUALIFIER})\)|[ /]${OUTLOOK}$|${QUALIFIER})`;
/** (P) is provisional. High and low are notches. */
const MARKED = new RegExp(String.raw`^(?:\(P\) ?)?(${SYMBOL})(?:([-+123])| ?\((high|low)\))?(?:${MARK}){0,3}$`, "i");

/** BBB- for "BBB- *-", "BBB-/Negative/A-3" and "BBB (low)". Any other text stays as it is. */
export function bareRating(written: string): string {
  const [, symbol, notch = "", level] = MARKED.exec(written) ?? [];
  if (symbol === undefined) return written;
  return symbol + (level ? (/high/i.test(level) ? "+" : "-") : notch);
}

/** What to say of a rating that only `stripRatings` makes readable. */
export const adviseStripping = (written: string) =>
  `To read it as ${bareRating(written)}, without its outlook or qualifier, set file.stripRatings.`;

export function readRatings<Field extends string>(table: Table<Field>, field: Field): (string | undefined)[] {
  const written = readLabels(table, field);
  if (!table.options.stripRatings) return written;
  const bare = written.map((rating) => rating && bareRating(rating));
  return table.report.noteValues(field, bare);
}
