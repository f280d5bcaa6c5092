import { describe, expect, it } from "vitest";
import { observeTable } from "../../src/calibration/tables/observed-table.ts";
import { STANDARD_LIMITS } from "../../src/compute/limits.ts";
import { readMatrixFile } from "../../src/files/matrix/matrix.ts";
import { FileReport } from "../../src/files/report.ts";

/** Rows are parted by " / ". Gives each live rating with its default probability in percent. */
function read(text, { horizon = 1, ...options } = {}) {
  const table = readMatrixFile(
    { text: text.replaceAll(" / ", "\n"), ...options },
    horizon,
    STANDARD_LIMITS,
    new FileReport(),
  );
  const { ratings, matrix } = observeTable(table, { horizon }, table.warnings);
  const pds = ratings.slice(0, -1).map((rating, from) => `${rating}:${+(100 * matrix[from].at(-1)).toFixed(6)}`);
  return { pds: pds.join(" "), reasons: table.warnings.map(({ reason }) => reason) };
}

describe("A with 1% of defaults and B with 20%", () => {
  it.each([
    ["pandas margins", "prev,A,B,D,All / A,180,18,2,200 / B,10,70,20,100 / All,190,88,22,300"],
    ["normalised margins", "prev,A,B,D / A,.9,.09,.01 / B,.1,.7,.2 / All,.63,.3,.07"],
    ["margins of any name", ",A,B,D,Razem / A,180,18,2,200 / B,10,70,20,100 / Razem,190,88,22,300"],
    ["a pivot table's blanks", "Row Labels,A,B,D,(blank) / A,180,18,2,9 / B,10,70,20, / (blank),5,5,,"],
    ["a row of newcomers", ",A,B,D / New,7,7,0 / A,180,18,2 / B,10,70,20"],
    ["SD and RD", ",A,B,SD,RD,D / A,180,18,1,NULL,1 / B,10,70,5,5,10 / SD,0,4,1,0,1"],
    ["loans that end", ",A,B,Charged Off,Default,Fully Paid / A,180,18,1,1,50 / B,10,70,15,5,9 / Fully Paid,0,0,0,0,1"],
    [
      "a regulator's exits",
      ",Number of ratings,A,B,Default,Paid Off,Withdrawn (other) / A,215,180,18,2,9,6 / B,100,10,70,20,0,0",
    ],
    ["standard deviations", ",A,B,D / A,90.0,9.0,1.0 / ,(2.1),(1.5),(0.3) / B,10.0,70.0,20.0 / ,(3.0),(4.0),(5.0)"],
    ["R's list", '"","Var1","Var2","Freq" / 1,A,A,180 / 2,B,A,10 / 3,A,B,18 / 4,B,B,70 / 5,A,D,2 / 6,B,D,20'],
    [
      "a query's rollup",
      "from,to,n / A,A,180 / A,B,18 / A,D,2 / A,NULL,200 / B,A,10 / B,B,70 / B,D,20 / B,NULL,100 / NULL,NULL,300",
    ],
    ["a list's totals", "from,to,n / A,A,180 / A,B,18 / A,D,2 / A,All,200 / B,A,10 / B,B,70 / B,D,20 / All,All,300"],
  ])("with %s", (_, text) => expect(read(text).pds).toBe("A:1 B:20"));

  it("with states that only the user can tell apart", () => {
    const text = ",A,B,Gone,Bad / A,180,18,30,2 / B,10,70,5,20";
    expect(() => read(text)).toThrow(/file.defaultRatings/);
    expect(read(text, { defaultRatings: ["bad"], exitRatings: ["Gone"] }).pds).toBe("A:1 B:20");
    expect(() => read(text, { defaultRatings: ["Worse"] })).toThrow(/names "Worse"/);
    expect(() => read(text, { defaultRatings: ["Bad"], exitRatings: ["Bad"] })).toThrow(/one role/);
    expect(read(",1,2,8,9 / 1,80,9,5,6 / 2,9,60,20,11 / 8,0,0,1,0").reasons).toContain("ABSORBING_RATING");
    expect(read(",C,D,F / C,180,18,2 / D,10,70,20").pds).toBe("C:1 D:20");
    expect(read(",A,Gone,D / A,90,9,1 / Gone,0,1,0").reasons).toContain("ABSORBING_RATING");
  });
});

describe("the order of ratings", () => {
  /** Each label has the given percentage of defaults, and 5 obligors in 1,000 move to each other label. */
  const table = (pds, defaulted = "D", header = (label) => label) => {
    const states = pds.split(" ").map((state) => state.split(":"));
    const rows = states.map(([from, pd]) => [
      from,
      ...states.map(([to]) => (to === from ? 1005 - 5 * states.length - 10 * pd : 5)),
      10 * pd,
    ]);
    return [["", ...states.map(([label]) => header(label)), defaulted], ...rows].join(" / ");
  };

  it.each([
    ["R1:1 R10:9 R2:2", "R1:1 R2:2 R10:9"],
    ["1:1 10:9 2:2", "1:1 2:2 10:9"],
    ["1:9 10:1 2:5", "10:1 2:5 1:9"],
    ["1.1:1 1.2:2 2.1:5", "1.1:1 1.2:2 2.1:5"],
    ["1:2 1+:1 1-:3", "1+:1 1:2 1-:3"],
    ["Doubtful:30 Pass:1 Watch:5", "Pass:1 Watch:5 Doubtful:30"],
    ["120+:50 30-59:5 Current:1", "Current:1 30-59:5 120+:50"],
    ["Weak:9 Fair:4 Strong:1", "Strong:1 Fair:4 Weak:9"],
    ["B:1 CC:9 CC+:5", "B:1 CC+:5 CC:9"],
    ["C:1 D:5 E:9", "C:1 D:5 E:9"],
  ])("of %s is %s", (given, expected) => expect(read(table(given, "Default")).pds).toBe(expected));

  it("follows R's and pandas' headers, and finds a numbered default in the middle", () => {
    expect(read(table("1:1 2:5", "D", (label) => `X${label}`)).pds).toBe("1:1 2:5");
    expect(read(table("1:1 2:5", "D", (label) => `${label}.0`)).pds).toBe("1:1 2:5");
    expect(read(",1,10,2 / 1,180,2,18 / 2,10,20,70").pds).toBe("1:1 2:20");
  });

  it("is doubted where defaults contradict it, and can be given", () => {
    const text = table("Strong:1 Weak:9 Fair:4");
    expect(read(text).reasons).toContain("ORDER_AGAINST_DEFAULTS");
    expect(read(text, { ratingOrder: ["Strong", "Fair", "Weak"] })).toEqual({
      pds: "Strong:1 Fair:4 Weak:9",
      reasons: [],
    });
    expect(() => read(text, { ratingOrder: ["Strong", "Weak"] })).toThrow(/lacks "Fair"/);
  });
});

it.each([
  ["Monthly transitions", 1 / 12],
  ["Quarterly roll rates", 0.25],
  ["Semi-annual", 0.5],
  ["30-day rates; default is 90 days past due", 1 / 12],
  ["6M migration", 0.5],
  ["Annual study: five-year rates", 5],
])("reads the period of the title %s", (title, horizon) => {
  const text = `${title} / ,A,D / A,.99,.01`;
  expect(read(text).reasons).toContain("OTHER_HORIZON");
  expect(read(text, { horizon }).reasons).not.toContain("OTHER_HORIZON");
});
