import { describe, expect, it } from "vitest";
import { book } from "./support.ts";

const obligorsOf = ({ content, problem }) => content?.map(({ obligor }) => obligor) ?? problem;

describe("columns", () => {
  it("finds them by their usual names, and says which it used", () => {
    const { content, warnings } = book("Number,Name,Business,Country,EAD,LGD,PD\n1,Acme,Steel,DE,10.5,0.55,0.02");
    expect(content).toEqual([{ id: "1", obligor: "Acme", sector: "Steel", exposure: 10.5, recovery: 0.45, pd: 0.02 }]);
    expect(warnings.join()).toMatch(/"EAD" as exposure.*not used: "Country"/);
  });

  it("prefers an id to a name, and a name to a country", () => {
    expect(obligorsOf(book("Country,Issuer Name,Customer_ID,Notional\nDE,Acme,7,1"))).toEqual(["7"]);
    expect(obligorsOf(book("Country,Issuer Name,Notional\nDE,Acme,1"))).toEqual(["Acme"]);
    expect(obligorsOf(book("Country,Notional\nDE,1"))).toEqual(["DE"]);
  });

  it("takes no other horizon's PD for that of one year", () => {
    expect(book("obligor,exposure,PD (5y),PD (1y)\na,1,0.1,0.02").content[0].pd).toBe(0.02);
    expect(book("obligor,exposure,PD (lifetime)\na,1,0.1").warnings).toEqual([expect.stringContaining("not used")]);
  });

  it("asks which of two, and follows the mapping", () => {
    const text = "obligor,EAD (EUR),EAD (USD),maturity\na,10,11,5";
    expect(book(text).problem).toMatch(/"EAD \(EUR\)", "EAD \(USD\)".*file\.columns/);
    const columns = [
      { field: "exposure", header: "ead (usd)" },
      { field: "maturity", header: "" },
    ];
    expect(book(text, { columns }).content).toEqual([{ obligor: "a", exposure: 11 }]);
  });

  it.each([
    [{ columns: [{ field: "colour", header: "pd" }] }, '"colour"'],
    [{ columns: [{ field: "exposure", header: "Size" }] }, '"Size"'],
    [{ columns: [{ field: "exposure", header: "" }] }, "no column for the exposure"],
    [{ filter: [{ header: "Desk", equals: "x" }] }, '"Desk"'],
    [{ filter: [{ header: "obligor", equals: "b" }] }, 'never "b", only "a"'],
  ])("refuses %j", (options, message) => expect(book("obligor,exposure\na,1", options).problem).toContain(message));

  it("gives the headers of a file whose columns it does not know", () => {
    expect(book("Loans\nWho,How much\na,1")).toMatchObject({ headers: ["Who", "How much"], content: undefined });
  });

  it("checks recovery against LGD", () => {
    const { badRows } = book("obligor,exposure,recovery,lgd\na,1,0.4,0.6\nb,1,0.4,0.4\nc,1,,0.2");
    expect(badRows).toMatchObject([{ line: 3, message: expect.stringContaining("do not add up") }]);
  });

  it("warns of what would be added up or split by mistake", () => {
    const { warnings } = book("obligor,exposure,ccy,as of\nAcme Inc,1,EUR,May\nACME Inc.,1,USD,June");
    expect(warnings.join()).toMatch(/"EUR", "USD".*"MAY", "JUNE".*"Acme Inc" and "ACME Inc."/);
  });

  it("undoes a data frame's 12.0, and rejects an id that a spreadsheet has rounded", () => {
    expect(book("obligor,exposure,guarantor\n11,1,12.0\n12,1,").content[0].guarantor).toBe("12");
    expect(book("obligor,exposure\n1.23457E+11,1").problem).toContain("rounded");
  });
});

describe("bad rows", () => {
  it("lists the first 20 by line, whichever check finds them", () => {
    const rows = Array.from({ length: 30 }, (_, row) => (row % 2 ? `o${row},oops` : `o${row},-1`));
    const { problem, badRows, badRowCount } = book(["obligor,exposure", "fine,1", ...rows].join("\n"));
    expect(badRows.map(({ line }) => line)).toEqual(Array.from({ length: 20 }, (_, row) => row + 3));
    expect(badRowCount).toBe(30);
    expect(problem).toMatch(/^Correct 30 of the file's 31 rows.*\nline 3: exposure.*-1.*\nline 4.*"oops"/);
  });
});

describe("notes and totals", () => {
  const withFoot = (foot) => book(`obligor,exposure,rating\na,10,A\nb,20,B\n${foot}`);

  it.each([
    "Total,30,",
    "TOTAL:,30.01,",
    ",30,",
    "Portfolio total,30,",
    "Total,,",
    "Source: core banking, 2026",
    "\nUnaudited",
    "* provisional",
    "(2 rows affected)",
    "obligor,exposure,rating",
    "Total,30,\n\nFigures are unaudited, in thousands of euros",
  ])("sets %j aside, and says so", (foot) => {
    const reading = withFoot(foot);
    expect(obligorsOf(reading)).toEqual(["a", "b"]);
    expect(reading.rowsRead).toBe(2);
    expect(reading.warnings.join()).toMatch(/Set aside as .*line [45]/);
  });

  it.each(["c", "c,,B", "\nc,,B", "The First National Bank of the North,,B", "Total,31,", "Total,30,A", ",5,"])(
    "rejects %j, which may be a loan",
    (foot) => expect(withFoot(foot).badRowCount).toBe(1),
  );

  it("sets aside subtotals, and a total on top", () => {
    const text = "obligor,exposure\nTotal,10\na,1\nb,2\nRetail total,3\nc,7\nSubtotal,7\nGrand total,10";
    expect(obligorsOf(book(text))).toEqual(["a", "b", "c"]);
  });

  it.each(["Total,5,AA", "Total SA,5,", "c,5,A\nWhole book,35,"])("counts %j, with a warning", (foot) => {
    const { content, warnings } = withFoot(foot);
    expect(content).toHaveLength(2 + foot.split("\n").length);
    expect(warnings.join()).toContain("may be totals");
  });
});
