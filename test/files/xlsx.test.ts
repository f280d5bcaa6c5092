import { readSheet } from "read-excel-file/node";
import { describe, expect, it } from "vitest";
import { STANDARD_LIMITS } from "../../src/compute/limits.ts";
import { readSheets } from "../../src/files/xlsx/workbook.ts";
import { book, STYLES, workbook } from "./support.ts";

const cellsOf = (bytes) =>
  readSheets(bytes, STANDARD_LIMITS)[0]
    .rows(Infinity)
    .map(({ cells }) => cells);
const loans = (name) => [
  ["obligor", "exposure"],
  [name, 1.234],
];

describe("workbooks", () => {
  it.each([false, true])("reads what read-excel-file reads (dates from 1904: %s)", async (from1904) => {
    const rich = { attributes: 't="inlineStr"', xml: "<is><t>in line</t></is>" };
    const dates = [STYLES.date, STYLES.customDate].map((style) => ({ value: 43_890.75, style }));
    const formula = { xml: "<f>1+1</f><v>2</v>" };
    const bytes = workbook({ Data: [["A & <B>", "", 1e-7, ...dates, rich, formula]] }, { from1904 });
    const [theirs] = await readSheet(bytes);
    const expected = theirs.map((cell) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : (cell ?? "")));
    expect(cellsOf(bytes)).toEqual([expected]);
  });

  it("reads a cell as it is shown", () => {
    const rows = [
      ["obligor", "exposure", "PD (%)"],
      [{ value: 42, style: STYLES.padded }, 1, { value: 0.053, style: STYLES.percent }],
      ["b", 1, { value: 5.3, style: STYLES.percentAsText }],
      ["c", 1, 5.3],
    ];
    expect(book(workbook({ Loans: rows })).content).toEqual(
      ["00042", "b", "c"].map((obligor) => ({ obligor, exposure: 1, pd: 0.053 })),
    );
  });

  it("does not take an error, or a formula with no result, for a blank", () => {
    const rows = [
      ["obligor", "exposure", "recovery"],
      [],
      ["a", 1, { attributes: 't="e"', xml: "<f>1/0</f><v>#DIV/0!</v>" }],
      ["b", 1, { xml: "<f>1/2</f>" }],
      ["c", 1, { attributes: 't="str"', xml: '<f>""</f><v></v>' }],
    ];
    expect(book(workbook({ Loans: rows })).badRows.map(({ line }) => line)).toEqual([3, 4]);
  });

  it("finds the one visible sheet that holds the table", () => {
    const sheets = { Cover: [["Loan book"]], Old: loans("old"), Loans: loans("new") };
    const { content, warnings } = book(workbook(sheets, { hidden: ["Old"] }));
    expect(content).toEqual([{ obligor: "new", exposure: 1.234 }]);
    expect(warnings).toEqual([expect.stringContaining('"Loans"')]);
  });

  it("asks which of two sheets", () => {
    const bytes = workbook({ May: loans("may"), June: loans("june") });
    expect(book(bytes)).toMatchObject({ problem: expect.stringContaining("file.sheet"), sheets: ["May", "June"] });
    expect(book(bytes, { sheet: "june" }).content[0].obligor).toBe("june");
    expect(book(bytes, { sheet: "July" }).problem).toContain('"May", "June"');
  });

  it("checks the unpacked size before it inflates", () => {
    const bytes = workbook({ Loans: loans("x".repeat(200_000)) });
    // With its data spoilt, inflating would fail in another way.
    const data = bytes.indexOf("xl/sharedStrings.xml") + "xl/sharedStrings.xml".length;
    bytes.fill(255, data, data + 20);
    expect(() => book(bytes, {}, { unpackedBytes: 100_000 })).toThrow("OBLIGO_MAX_UNPACKED_BYTES");
    expect(book(bytes).problem).toContain("not a sound xlsx");
  });

  it("refuses a sheet that is longer than it declares", () => {
    const bytes = workbook({ Loans: [...loans("a"), ["b", 2]] });
    const size = bytes.indexOf("PK\x01\x02") + 24;
    bytes.writeUInt32LE(bytes.readUInt32LE(size) - "</row></sheetData></worksheet>".length, size);
    expect(book(bytes).problem).toContain("not a sound xlsx");
  });
});
