// The examples, saved in each ordinary way and then spoilt at random.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { dayNumber, isDay } from "../../src/common/days.ts";
import { ObligoError } from "../../src/common/errors.ts";
import { book, history, links, matrix, STYLES, workbook } from "./support.ts";

const EXAMPLES = [
  ["rating_history", history],
  ["sp_matrix", matrix],
  ["loan_book", book],
  ["supply_links", links],
];

const isNumeric = (cell) => /^[\d.]+$/.test(cell);
const serialOf = (day) => dayNumber(day) + 25_569;
const quoted = (cell) => `"${cell}"`;

function joined(rows, delimiter = ",", end = "\n") {
  return rows
    .map((row) => row.map((cell) => (cell.includes(delimiter) ? quoted(cell) : cell)).join(delimiter) + end)
    .join("");
}

const changed = (rows, applies, change) => rows.map((row) => row.map((cell) => (applies(cell) ? change(cell) : cell)));

function inLocale(rows, locale, dateStyle = "medium") {
  const numbers = new Intl.NumberFormat(locale, { maximumFractionDigits: 10 });
  const days = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" });
  return changed(changed(rows, isNumeric, numbers.format), isDay, (day) => days.format(new Date(day)));
}

const typed = (rows) =>
  changed(changed(rows, isNumeric, Number), isDay, (day) => ({ value: serialOf(day), style: STYLES.date }));

const SAVINGS = {
  "Excel's UTF-8": (rows) => Buffer.from(`\ufeff${joined(rows, ",", "\r\n")}`),
  "Excel's Unicode text": (rows) => iconv.encode(joined(rows, "\t", "\r\n"), "utf-16le", { addBOM: true }),
  "an old Mac": (rows) => joined(rows, ",", "\r").trimEnd(),
  "German CSV": (rows) => iconv.encode(joined([["Übersicht"], ...inLocale(rows, "de-DE")], ";"), "windows-1252"),
  "French CSV": (rows) => `sep=;\n${joined(inLocale(rows, "fr-FR", "short"), ";")}`,
  "American CSV": (rows) => joined(inLocale(rows, "en-US", "short")),
  "month names": (rows) => joined(inLocale(rows, "en-US")),
  "serial dates": (rows) => joined(changed(rows, isDay, (day) => `${serialOf(day)}`)),
  "quotes and spaces": (rows) => rows.map((row) => row.map(quoted).join(", ")).join("\n"),
  "a report": (rows) =>
    joined([
      ["Exported", "2026-01-31"],
      [],
      ...rows.flatMap((row, index) => [["", ...row, index < 2 ? "Remark" : "", ""], ...(index % 5 ? [] : [["", ""]])]),
      [],
      ["Source: made-up data"],
    ]),
  xlsx: (rows) => workbook({ Data: typed(rows) }),
  "xlsx with a cover, and all cells as text": (rows) => workbook({ Cover: [["Read me"]], Data: [[], ...rows] }),
};

describe.each(EXAMPLES)("%s", (name, read) => {
  const text = readFileSync(`examples/data/${name}.csv`, "utf8");
  const rows = parse(text, { relaxColumnCount: true });
  const original = read(text);

  it("reads as it is", () => {
    expect(original.problem).toBeUndefined();
    expect(original.rowsRead).toBe(rows.filter((row) => row.length > 1).length - 1);
  });

  it.each(Object.entries(SAVINGS))("reads the same from %s", (_, save) => {
    const { problem, content } = read(save(rows));
    expect(problem).toBeUndefined();
    expect(content).toEqual(original.content);
  });

  const sample = rows.slice(0, 9);

  /** Gives the reading, unless a limit refuses the file. Any other error fails the test. */
  function readSpoilt(file, options = {}) {
    try {
      const reading = read(file, options);
      expect(reading.problem ?? "").not.toMatch(/undefined|\[object/);
      // JSON writes NaN as null, which only a withdrawal may be.
      expect(JSON.stringify(reading.content ?? "").replaceAll('"rating":null', "")).not.toContain("null");
      return reading;
    } catch (error) {
      if (!(error instanceof ObligoError)) throw error;
      return { problem: error.message };
    }
  }

  it("answers or refuses whatever happens to its bytes", () => {
    const files = [Buffer.from(joined(sample)), workbook({ Data: typed(sample) })];
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\n\t.-%0e')));
    const edits = fc.array(fc.tuple(fc.nat(5000), byte), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(fc.constantFrom(...files), edits, (file, changes) => {
        const bytes = Buffer.from(file);
        for (const [place, value] of changes) bytes[place % bytes.length] = value;
        readSpoilt(bytes);
      }),
      { numRuns: 400 },
    );
  });

  it("accounts for every row whatever its cells hold", () => {
    const odd = [
      "",
      "-",
      "Total",
      "Note: x",
      "1e308",
      "-0",
      "1,5",
      "1.234",
      "5%",
      "#N/A",
      "NaN",
      "1/2/03",
      "\ud800",
      "D",
    ];
    const header = sample.findIndex((row) => row.length > 1);
    const value = fc.oneof(fc.constantFrom(...odd), fc.string({ unit: fc.constantFrom(..."aA1 .,/-%(é") }));
    const edits = fc.array(fc.tuple(fc.integer({ min: header + 1, max: 8 }), fc.nat(9), value), { maxLength: 4 });
    const options = fc.record(
      { dateOrder: fc.constantFrom("DAY_FIRST", "MONTH_FIRST"), decimalMark: fc.constantFrom("POINT", "COMMA") },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(edits, options, (changes, given) => {
        const spoilt = structuredClone(sample);
        for (const [row, place, cell] of changes) spoilt[row][place % spoilt[row].length] = cell;
        const { problem, rowsRead, warnings } = readSpoilt(joined(spoilt), given);
        if (problem) return;
        const named = warnings.filter((warning) => /^Set aside as (?!titles)/.test(warning)).join();
        const filled = spoilt.slice(header + 1).filter((row) => row.join("").trim());
        expect(rowsRead + (named.match(/line \d/g)?.length ?? 0)).toBe(filled.length);
      }),
      { numRuns: 400 },
    );
  });
});
