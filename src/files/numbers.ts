import { badInput } from "../common/errors.ts";
import { describeCell, type Cell } from "./cells.ts";
import type { DecimalMark } from "./source.ts";

export interface Numeral {
  /** As written: 5 for 5%. */
  value: number;
  percent: boolean;
  /** A sign such as €, or a code such as EUR. */
  currency?: string;
}

/** Cells that share one decimal mark. */
interface NumberColumn {
  /** For messages, such as `The column "EAD"`. */
  name: string;
  cells: Cell[];
  lines: number[];
  /** Its values are far below a thousand, so 1.234 has no thousands separator. */
  small: boolean;
}

export const DECIMAL_MARKS: DecimalMark[] = ["POINT", "COMMA"];

const CURRENCIES = new Set(Intl.supportedValuesOf("currency"));
export const isCurrencyCode = (text: string) => CURRENCIES.has(text);

const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Ft|Fr\.`;
const WRITTEN = new RegExp(
  String.raw`^([-+]?) ?(${CURRENCY})? ?([-+]?)([\d.,][\d.,' ]*?)([eE][-+]?\d+)? ?(?:(%)|(${CURRENCY}))?$`,
  "u",
);
const LONGEST_NUMBER = 100;

/** Whole digits in threes, or in the Indian way (12,34,567), or not grouped at all; then the decimals. */
const digitsPattern = (point: string, group: string) =>
  new RegExp(
    String.raw`^(?=.*\d)(\d*|[1-9]\d{0,2}([${group}' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:[${group}]\d\d)+[${group}]\d{3})(?:[${point}](\d*))?$`,
  );
const DIGITS = { POINT: digitsPattern(".", ","), COMMA: digitsPattern(",", ".") };
/** Most cells are no more than this, and need none of the patterns above. */
const PLAIN = { POINT: /^\d{1,20}(\.\d{1,30})?$/, COMMA: /^\d{1,20}$/ };

/** value · 10^places, without the rounding error of a multiplication: 5.3% and 0.053 give the same number. */
export function shiftPoint(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

export function parseNumber(cell: Cell, mark: DecimalMark): Numeral | undefined {
  if (typeof cell === "number") return { value: cell, percent: false };
  if (typeof cell === "object")
    return Number.isFinite(cell.percent) ? { value: cell.percent, percent: true } : undefined;
  if (PLAIN[mark].test(cell)) return { value: Number(cell), percent: false };
  const parts = cell.length <= LONGEST_NUMBER && WRITTEN.exec(inAscii(cell).replace(/^\((.*)\)$/, "-$1"));
  if (!parts) return undefined;
  const [, outerSign, before, innerSign, written, exponent = "", percent, after] = parts;
  const digits = DIGITS[mark].exec(written);
  const currency: string | undefined = before ?? after;
  if (!digits || (/^[A-Z]{3}$/.test(currency) && !CURRENCIES.has(currency))) return undefined;
  const value = Number(`${outerSign}${innerSign}0${digits[1].replace(/\D/g, "")}.${digits[3] ?? ""}${exponent}`);
  // Adding zero turns -0 into 0.
  return Number.isFinite(value) ? { value: value + 0, percent: percent !== undefined, currency } : undefined;
}

/** Full-width digits and typographic signs as plain ones. Not NFKC, which would make a digit of a footnote's ¹. */
function inAscii(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replaceAll("’", "'");
}

export const isNumber = (cell: Cell) => (parseNumber(cell, "POINT") ?? parseNumber(cell, "COMMA")) !== undefined;

/** A value that needs each mark, and one that reads differently under the two, described for messages. */
type Evidence = Partial<Record<DecimalMark | "either", string>>;

function evidenceIn({ cells, lines, small }: NumberColumn): Evidence {
  const evidence: Evidence = {};
  cells.forEach((cell, index) => {
    if (typeof cell !== "string" || !/[.,．，]/.test(cell)) return;
    if (evidence.POINT && PLAIN.POINT.test(cell)) return;
    const [point, comma] = [parseNumber(cell, "POINT"), parseNumber(cell, "COMMA")];
    if (point?.value === comma?.value) return;
    const smaller = Math.abs(point?.value ?? Infinity) < Math.abs(comma?.value ?? Infinity) ? "POINT" : "COMMA";
    // Nobody groups the thousands of a percentage, or of the digits before an exponent.
    const mayBeGrouped = point && comma && !small && !point.percent && !/\de[-+]?\d/i.test(cell);
    evidence[mayBeGrouped ? "either" : smaller] ??= describeCell(lines[index], cell);
  });
  return evidence;
}

/** Each column's decimal mark: from its own values, or else from the other columns, if those agree. */
export function decimalMarks(columns: readonly NumberColumn[], given: DecimalMark | undefined): DecimalMark[] {
  if (given) return columns.map(() => given);
  const evidence = columns.map(evidenceIn);
  const inFile = DECIMAL_MARKS.filter((mark) => evidence.some((found) => found[mark]));
  return evidence.map(({ POINT, COMMA, either }, index) => {
    const { name } = columns[index];
    if (POINT && COMMA) {
      throw badInput(
        `${name} has both a decimal point (${POINT}) and a decimal comma (${COMMA}). ` +
          "Write them alike. With file.decimalMark set, the rows that differ are listed.",
        { reason: "MIXED_DECIMAL_MARKS", path: "file.decimalMark", values: { column: name } },
      );
    }
    if (COMMA) return "COMMA";
    if (POINT || !either) return "POINT";
    if (inFile.length === 1) return inFile[0];
    throw badInput(
      `${name} can be read in two ways: ${either} may have a decimal mark or a thousands separator. ` +
        "Set file.decimalMark to POINT or COMMA.",
      { reason: "AMBIGUOUS_DECIMAL_MARK", path: "file.decimalMark", values: { column: name } },
    );
  });
}
