import { describe, expect, it } from "vitest";
import { history, links } from "./support.ts";

describe("a history", () => {
  it("lets a default count on its day, or else the last row, and keeps the others", () => {
    const rows = ["x,2021-01-01,B", "x,2020-01-01,A", "x,2021-01-01,SD", "x,2021-01-01,CCC", "x,2020-01-01,NR"];
    const { content, warnings } = history(["obligor,date,rating", ...rows].join("\n"));
    expect(content.days).toEqual([
      { obligor: "x", day: "2020-01-01", rating: null, symbol: "NR", overruled: ["A"] },
      { obligor: "x", day: "2021-01-01", rating: "D", symbol: "SD", overruled: ["B", "CCC"] },
    ]);
    expect(warnings).toEqual(["Ratings were mapped: SD as D.", expect.stringMatching(/overruled.*: 3/)]);
  });

  it("takes each obligor's latest name and sector", () => {
    const text = "Issuer ID,Issuer,Industry,Date,Rating\n7,New,,2021-01-01,Baa3\n7,Old,Steel,2020-01-01,A";
    const { content, warnings } = history(text);
    expect(content.obligors).toEqual([{ id: "7", name: "New", sector: "Steel" }]);
    expect(warnings).toContain('The latest of several names was kept for "7".');
  });

  it("prefers the plain rating to one with an outlook", () => {
    expect(history("Country,Date,Rating (Outlook),Rating\nPeru,2020-01-01,BB (Stable),BB").rowsRead).toBe(1);
  });

  it("names the line and value of each bad row", () => {
    const { badRows } = history("obligor,date,rating\na,2020-01-01,Q9\n,2020-01-01,A\nb,soon,A\nc,2020-01-01,");
    expect(badRows.map(({ line, header, value }) => [line, header, value])).toEqual([
      [2, "rating", "Q9"],
      [3, "obligor", ""],
      [4, "date", "soon"],
    ]);
  });

  it.each([
    ["Agency", "agency"],
    ["Rating Type", "ratingType"],
    ["Currency", "currency"],
  ])("needs a filter if an obligor has two values of %s", (header, field) => {
    const text = (second) => `obligor,date,rating,${header}\na,2020-01-01,A,one\n${second},2021-01-01,B,two`;
    expect(history(text("a")).problem).toMatch(new RegExp(`"${header}".*line 2.*line 3.*file\\.filter`));
    expect(history(text("a"), { filter: [{ header, equals: "TWO" }] }).content.days).toMatchObject([{ rating: "B" }]);
    expect(history(text("a"), { columns: [{ field, header: "" }] }).content.days).toHaveLength(2);
    expect(history(text("b")).content.days).toHaveLength(2);
  });

  it("does not take row numbers for obligors", () => {
    const text = "id,company,date,rating\n1,Acme,2020-01-01,A\n2,Acme,2021-01-01,B";
    expect(history(text).problem).toContain("may number the rows");
    expect(history(text, { columns: [{ field: "obligor", header: "company" }] }).content.obligors).toHaveLength(1);
  });

  it.each([
    ["BBB- *-", "BBB-"],
    ["(P)Baa3", "Baa3"],
    ["BB+u", "BB+"],
    ["B (Rating Watch Negative)", "B"],
    ["BBB/Negative/A-2", "BBB"],
    ["A+ Stable", "A+"],
    ["BBB (low)", "BBB-"],
    ["AAAsf", "AAA"],
    ["Ca-PD", "Ca"],
  ])("reads %s as %s only when told to", (written, symbol) => {
    const text = `obligor,date,rating\na,2020-01-01,${written}`;
    expect(history(text).problem).toMatch(/line 2.*file\.stripRatings/);
    expect(history(text, { stripRatings: true }).content.days).toMatchObject([{ symbol }]);
  });

  it.each(["A-1", "AAA(bra)", "brAA", "Bad"])("does not strip %s to a rating of another kind", (written) => {
    expect(history(`obligor,date,rating\na,2020-01-01,${written}`, { stripRatings: true }).badRowCount).toBe(1);
  });

  it("counts a flagged row as a default", () => {
    const text = "Customer ID,Reporting Date,Rating,Default Flag\na,2019-12-31,B,0\na,2020-12-31,B,1";
    expect(history(text).content.days.map(({ rating }) => rating)).toEqual(["B", "D"]);
    expect(history(`${text}\nb,2020-12-31,B,maybe`).badRows).toMatchObject([{ line: 4, value: "maybe" }]);
  });

  it.each([
    ["obligor,valid from,valid to,rating\na,2020-01-01,2021-01-01,B", '"valid to" was not read'],
    ["obligor,date,rating\na,2021-01-01,BB\na,2021-01-01,BBB\na,2020-01-01,A", "newest rating first"],
  ])("warns of %j", (text, warning) => expect(history(text).warnings.join()).toContain(warning));

  it("warns of days to come", () => {
    expect(history("obligor,date,rating\na,2062-01-01,A").warnings).toEqual([expect.stringContaining("after today")]);
  });
});

describe("links", () => {
  it("fills in the effect, and matches the ratings that switch it on", () => {
    expect(links("Source,Target,When,Add hazard\na,b,,5%\na,b,Caa1; D,1%").content).toEqual([
      { source: "a", target: "b", effect: { multiplier: 1, addHazard: 0.05, transfer: 0 } },
      { source: "a", target: "b", when: ["CCC", "D"], effect: { multiplier: 1, addHazard: 0.01, transfer: 0 } },
    ]);
  });

  it("rejects loops, repeats, unknown ratings, and missing or negative effects", () => {
    const { badRows } = links("source,target,when,multiplier\na,b,,2\na,a,,2\na,b,D,3\na,c,Q,2\na,d,,\na,e,,-1");
    expect(badRows.map(({ line, message }) => `${line} ${message}`).join("\n")).toMatch(
      /^3 .*itself.*\n4 .*line 2.*\n5 .*"Q".*\n6 .*no effect.*\n7 multiplier/,
    );
    expect(links("source,target,weight\na,b,2").problem).toContain("no column for an effect");
  });
});
