import { describe, expect, it } from "vitest";
import { matrix, STYLES, workbook } from "./support.ts";

const PLAIN = {
  rowLabels: ["A", "B"],
  columnLabels: ["A", "B", "D"],
  cells: [
    [90, 10, 0],
    [5, 80, 15],
  ],
  percentSigns: false,
};

describe("a matrix", () => {
  it.each([
    ["an empty corner", ",A,B,D\nA,90,10,0\nB,5,80,15"],
    ["no corner, as R writes it", '"A","B","D"\n"A",90,10,0\n"B",5,80,15'],
    ["row numbers", ",From,A,B,D\n0,A,90,10,0\n1,B,5,80,15"],
    [
      "titles, a caption and a note",
      "Rates,2020\n,,To\n,From/to,A,B,D\n,One-year\n,A,90,10,0\n,B,5,80,15\nSource: us, 2020",
    ],
    ["totals", "From,A,B,D,Total\nA,90,10,0,100\nB,5,80,15,100\nGrand Total,95,90,15,200"],
    ["other columns", "From,Issuers,A,B,,D,Remark\nA,70,90,10,,0,fine\nB,30,5,80,,15,"],
    ["dashes", "From;A;B;D\nA;90;10;–\nB;5;80;15"],
    ["prefixes", "Rating,To A,To B,To D\nFrom A,90,10,0\nFrom B,5,80,15"],
    ["units in the header", "From,A (%),B (%),D (%)\nA,90,10,0\nB,5,80,15"],
    ["three decimals", ",A,B,D\nA,90.000,10.000,0\nB,5.000,80.000,15.000"],
    ["a header in lower case", "from,a,b,D\nA,90,10,0\nB,5,80,15"],
    ["one row for each move", "From,To,Count\nA,A,90\nA,B,10\nB,A,5\nB,B,80\nB,D,15"],
  ])("reads with %s", (_, text) => expect(matrix(text).content).toEqual(PLAIN));

  it("reads numbered grades", () => {
    const { content } = matrix("Counts\n,1,2,99\n1,3,2,1\n2,1,2,3");
    expect(content).toMatchObject({ rowLabels: ["1", "2"], columnLabels: ["1", "2", "99"] });
  });

  it("gives percentages as they are written or shown", () => {
    const shown = PLAIN.cells.map((row, from) => [
      PLAIN.rowLabels[from],
      ...row.map((percent) => ({ value: percent / 100, style: STYLES.percent })),
    ]);
    const expected = { ...PLAIN, percentSigns: true };
    expect(matrix(workbook({ Rates: [["", "A", "B", "D"], ...shown] })).content).toEqual(expected);
    expect(matrix(";A;B;D\nA;90,000 %;10,000 %;0\nB;5,000 %;80,000 %;15,000 %").content).toEqual(expected);
  });

  it("needs a filter to choose among stacked matrices", () => {
    const text = "Years,From,A,B,D\n1,A,90,10,0\n1,B,5,80,15\n2,A,80,18,2\n2,B,9,65,26";
    expect(matrix(text).problem).toMatch(/line 4.*file\.filter/);
    expect(matrix(text, { filter: [{ header: "Years", equals: "1" }] }).content).toEqual(PLAIN);
  });

  it.each([
    ["From,A,B,D\nOne-year\nA,95,5,0\nB,2,90,8\nThree-year\nA,90,10,0\nB,5,80,15\nSource: a 20 year study"],
    ["Rates over 36 months\n,A,B,D\nA,90,10,0\nB,5,80,15\n\nRates over 12 months\n,A,B,D\nA,95,5,0\nB,2,90,8"],
  ])("chooses by the horizon among the matrices of %j", (text) => {
    expect(matrix(text, { horizon: 3 }).content).toEqual(PLAIN);
    expect(matrix(text).content.cells[0]).toEqual([95, 5, 0]);
    expect(matrix(text, { horizon: 2 }).problem).toContain("but horizon is 2");
  });

  it("warns when its title gives another period than the horizon", () => {
    const text = "Average 5-year rates\n,A,B,D\nA,90,10,0\nB,5,80,15";
    expect(matrix(text).warnings.join()).toContain('says "5-year", but horizon is 1');
    expect(matrix(text, { horizon: 5 }).warnings.join()).not.toContain("horizon");
  });

  it("refuses a list that has a move twice, or nobody who stayed", () => {
    expect(matrix("from,to,n\nA,A,9\nA,D,1\nA,D,2").badRows).toMatchObject([{ line: 4 }]);
    expect(matrix("from,to,n\nA,B,9\nB,D,1").problem).toContain("who stayed");
  });

  it.each([
    ["A,90,ten,0", "not a number"],
    ["A,90,10", "3 cells under 4"],
    ["A,89,5,10,5,0", "no header"],
    [",90,10,0", "no rating"],
    ["A,,10,0", "own column is blank"],
    ["A,90%,10,0", "percent sign"],
  ])("rejects the row %s", (row, message) => {
    expect(matrix(`From,A,B,D\n${row}\nB,5,80,15`).badRows[0]).toMatchObject({
      line: 2,
      message: expect.stringContaining(message),
    });
  });

  it("asks whether 1,428 is a count", () => {
    const text = ";A;D\nA;1,428;3";
    expect(matrix(text).problem).toContain("file.decimalMark");
    expect(matrix(text, { decimalMark: "POINT" }).content.cells).toEqual([[1428, 3]]);
  });

  it("refuses numbers without ratings", () => {
    expect(matrix("0.9,0.1,0\n0.1,0.8,0.1\n0,0,1").problem).toContain("holds no matrix");
  });
});
