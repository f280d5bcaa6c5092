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

describe("workbooks from scripts and other programs", () => {
  const replacing = (from, to) => ({
    edit: (parts) => Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, xml.replace(from, to)])),
  });
  const merging = (ref) => replacing("</sheetData>", `</sheetData><mergeCells><mergeCell ref="${ref}"/></mergeCells>`);
  const only = (cell, options) => cellsOf(workbook({ Data: [[cell]] }, options))[0][0];

  it("takes a formula's zero for its result only once it has been calculated", () => {
    const Loans = [
      ["obligor", "exposure"],
      ["a", { xml: "<f>1500+500</f><v>0</v>" }],
      ["b", 1],
    ];
    const pending = replacing("</sheets>", '</sheets><calcPr fullCalcOnLoad="1"/>');
    expect(book(workbook({ Loans }, pending)).problem).toMatch(/line 2.*formula/);
    expect(book(workbook({ Loans })).content[0].exposure).toBe(0);
  });

  it("fills a merged cell down, unless it is an amount", () => {
    const rows = (exposure) => ({
      Loans: [
        ["obligor", "exposure", "recovery"],
        ["a", 5, 0.1],
        ["b", exposure],
      ],
    });
    expect(book(workbook(rows(7), merging("C2:C3"))).content[1]).toEqual({ obligor: "b", exposure: 7, recovery: 0.1 });
    expect(book(workbook(rows(""), merging("B2:B3"))).problem).toMatch(/line 3.*merged/);
  });

  it.each([
    ["0.0_%", 5],
    ["0.0*%", 5],
    ["0.0;-0.0%", 5],
    ["0.0\\%", { percent: 5 }],
    ["0.0%_)", { percent: 500 }],
  ])("reads 5 in the format %s", (code, expected) => {
    expect(only({ value: 5, style: STYLES.padded }, replacing('"00000"', `"${code}"`))).toEqual(expected);
  });

  it("counts a bare day number from 1904 where the workbook does", () => {
    const bytes = workbook(
      {
        Loans: [
          ["obligor", "exposure", "maturity"],
          ["a", 1, 46_000],
        ],
      },
      { from1904: true },
    );
    expect(book(bytes).content[0].maturity).toBe("2029-12-10");
  });

  it("reads wide characters, and leaves out a guide to pronunciation", () => {
    expect(only({ attributes: 't="inlineStr"', xml: "<is><t>&#x20BB7;&#24029;</t><rPh><t>ヨシ</t></rPh></is>" })).toBe(
      "𠮷川",
    );
  });

  it("finds its parts by their relations, in any case", () => {
    const edit = (parts) => ({
      ...Object.fromEntries(
        Object.entries(parts).map(([path, xml]) => [path.replace("workbook", "main").toUpperCase(), xml]),
      ),
      "_rels/.rels": '<Relationships><Relationship Type="x/officeDocument" Target="/xl/main.xml"/></Relationships>',
    });
    expect(only("text", { edit })).toBe("text");
  });
});
