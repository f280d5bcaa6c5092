import { parse } from "csv-parse/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../src/compute/limits.ts";
import { toCsv } from "../../src/files/csv-export.ts";
import { splitRows } from "../../src/files/delimited.ts";
import { FILE_LIMIT_SETTINGS } from "../../src/files/source.ts";
import { book } from "./support.ts";

const owing = (name) => `obligor,exposure\n${name},1\n`;

describe("delimited text", () => {
  it("splits as csv-parse does", () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab1,;"é'), minLength: 1 });
    fc.assert(
      fc.property(fc.array(fc.tuple(cell, cell, cell)), (rows) => {
        const text = toCsv(["a", "b", "c"], rows).replaceAll("\r", "");
        expect([...splitRows(text, ",")].map(({ cells }) => cells)).toEqual(parse(text));
      }),
    );
  });

  it("counts lines through blank rows and line breaks in cells", () => {
    const { badRows } = book('obligor,exposure,remark\r\n\r\na,1,"two\r\nlines"\r,,\nb,x,');
    expect(badRows).toEqual([{ line: 6, header: "exposure", value: "x", message: "This is not a number." }]);
  });

  it("takes a quote inside a cell as a character, and a spreadsheet's text formula as text", () => {
    expect(book('obligor,exposure\n5" Pipes,1\n="007", "2" ').content.map(({ obligor }) => obligor)).toEqual([
      '5" Pipes',
      "007",
    ]);
  });

  it.each(['"a,1,\nb,2,\n', '"a,1,\n"b",2,\n', 'a,1,"\nb,2,"\nc,3,\n'])(
    "lets no stray quote swallow rows: %j",
    (rows) => {
      expect(book(`obligor,exposure,remark\n${rows}`).problem).toContain("quote that opens on line 2");
    },
  );

  it("chooses the delimiter under which the header reads", () => {
    expect(book("Loans, June, draft\nobligor;exposure\nAcme, Inc, NY;1,5\n").content).toEqual([
      { obligor: "Acme, Inc, NY", exposure: 1.5 },
    ]);
  });

  it("rejects a row that an unquoted delimiter has shifted, and warns of a short one", () => {
    expect(book("obligor,exposure,guarantor\na,1,234,\nb,5,\n").badRows).toMatchObject([{ line: 2 }]);
    expect(book("obligor,exposure,recovery\na,5,0.3\nb,0.4\n").warnings.join()).toContain("line 3");
  });

  it("passes over a spreadsheet's padding", () => {
    expect(book(owing("a").replaceAll("\n", `${",".repeat(16_382)}\n`)).content).toHaveLength(1);
  });
});

describe("encodings", () => {
  it.each(["utf-8", "utf-16le", "utf-16be", "utf-32le"])("reads %s with its mark", (encoding) => {
    expect(book(iconv.encode(owing("Łódź 株式"), encoding, { addBOM: true })).content[0].obligor).toBe("Łódź 株式");
  });

  it.each(["utf-16le", "utf-16be"])("reads %s without one", (encoding) => {
    expect(book(iconv.encode(owing("Société"), encoding)).content[0].obligor).toBe("Société");
  });

  it("reads western text as windows-1252, and says so", () => {
    const { content, warnings } = book(iconv.encode(owing("Œuvres São João d’Größe"), "windows-1252"));
    expect(content[0].obligor).toBe("Œuvres São João d’Größe");
    expect(warnings[0]).toContain("windows-1252");
  });

  it.each([
    ["windows-1251", "Газпром"],
    ["windows-1250", "Wrocław"],
    ["windows-1254", "Koç Yapı"],
    ["shift_jis", "株式会社"],
    ["gbk", "中国银行"],
  ])("asks before it reads %s", (encoding, name) => {
    const bytes = iconv.encode(owing(name), encoding);
    expect(book(bytes).problem).toMatch(/line 2.*file\.encoding/);
    expect(book(bytes, { encoding }).content[0].obligor).toBe(name);
  });

  it("names the line of a stray byte in UTF-8", () => {
    const bytes = Buffer.concat([Buffer.from(owing("Société")), Buffer.from("Müller,2", "latin1")]);
    expect(book(bytes).problem).toMatch(/not utf-8.*line 3/);
  });
});

describe("a file as a whole", () => {
  it.each([
    [{ text: undefined }, "exactly one of"],
    [{ base64: "YQ==" }, "exactly one of"],
    [{ text: undefined, base64: "obligor,exposure" }, "not base64"],
    [{ text: undefined, base64: "JVBERi0xLjQ=" }, "a PDF"],
    [{ text: undefined, base64: "YQ==", encoding: "klingon" }, "file.encoding"],
    [{ text: " \n,,\n" }, "empty"],
    [{ text: "obligor,exposure" }, "no rows"],
  ])("refuses %j", (options, message) => expect(book(owing("a"), options).problem).toContain(message));

  it("warns of options that do not apply", () => {
    const { warnings } = book(owing("a"), { sheet: "x", encoding: "gbk", dateOrder: "DAY_FIRST" });
    expect(warnings.map((warning) => warning.split(" ")[0])).toEqual(["file.sheet", "file.encoding", "file.dateOrder"]);
  });

  it("keeps to the limits, and names their settings", () => {
    const text = `Title\nobligor,exposure\n${"a,1\n".repeat(300)}`;
    expect(book(text, {}, { rows: 300, fileBytes: text.length }).rowsRead).toBe(300);
    expect(() => book(text, {}, { rows: 299 })).toThrow(LIMITS.rows.setting);
    expect(() => book(text, {}, { rows: 5 })).toThrow(LIMITS.rows.setting);
    expect(() => book(text, {}, { fileBytes: text.length - 1 })).toThrow(LIMITS.fileBytes.setting);
    expect(FILE_LIMIT_SETTINGS.unpackedBytes).toBe(LIMITS.unpackedBytes.setting);
  });
});

describe("CSV export", () => {
  it("keeps text that looks like a formula as text", () => {
    const rows = [["=1+1", "+A", "-B", "@C", " =2", "\t=3", "a;=4", "BBB-", -1, null]];
    expect(toCsv(["=h"], rows)).toBe(`'=h\r\n'=1+1,'+A,'-B,'@C,' =2,"'\t=3","a;=4",BBB-,-1,\r\n`);
  });

  it("keeps every digit of a number", () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        expect(Number(parse(toCsv(["x"], [[value]]))[1][0])).toBe(value + 0);
      }),
    );
  });
});
