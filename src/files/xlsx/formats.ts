// Number formats. Only they tell a date from a number, and 5% from 0.05 under "PD (%)".
import type { Cell } from "../cells.ts";
import { dayFromSerial, DAYS_FROM_1900_TO_1904 } from "../dates.ts";
import { shiftPoint } from "../numbers.ts";
import { elementsOf, walkXml } from "./archive.ts";

export type NumberFormat = (value: number) => Cell;

/** By the index of a cell's style. */
export const readFormats = (styles: Uint8Array | undefined, from1904: boolean) =>
  readFormatCodes(styles).map((code) => formatOf(code, from1904));

/** Stands for the formats that ECMA-376 part 1, 18.8.30, gives by number only. */
function builtInCode(id: number): string {
  if (id === 9 || id === 10) return "0%";
  const isDate = (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return isDate ? "yyyy-mm-dd" : "";
}

function readFormatCodes(styles: Uint8Array | undefined): string[] {
  const custom = new Map(
    elementsOf(styles, "numFmt")
      .reverse()
      .map(({ numFmtId, formatCode }) => [numFmtId, formatCode]),
  );
  const codes: string[] = [];
  let inCellStyles = false;
  walkXml(styles, {
    open(tag, attributes) {
      inCellStyles ||= tag === "cellXfs";
      if (tag !== "xf" || !inCellStyles) return;
      const { numFmtId } = attributes();
      codes.push(custom.get(numFmtId) ?? builtInCode(Number(numFmtId)));
    },
    close: (tag) => (inCellStyles &&= tag !== "cellXfs"),
  });
  return codes;
}

function formatOf(code: string, from1904: boolean): NumberFormat {
  // Text is quoted or follows a backslash. After _ or * a character only gives the width or the filling of a gap.
  const tokens: string[] = code.slice(0, 255).match(/"[^"]*"|\[[^\]]*\]|[\\_*].|./g) ?? [];
  const forPositives = tokens.includes(";") ? tokens.slice(0, tokens.indexOf(";")) : tokens;
  const symbols = forPositives.filter((token) => token.length === 1).join("");
  if (/[dy]/i.test(symbols)) return (value) => dayFromSerial(value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0)) ?? value;
  if (symbols.includes("%")) return (value) => ({ percent: shiftPoint(value, 2) });
  // A percent sign as mere text: the number is not scaled.
  if (forPositives.some((token) => /^["\\].*%/.test(token))) return (percent) => ({ percent });
  // An id with leading zeros.
  if (/^00+$/.test(symbols))
    return (value) => (/^\d+$/.test(`${value}`) ? `${value}`.padStart(symbols.length, "0") : value);
  return (value) => value;
}
