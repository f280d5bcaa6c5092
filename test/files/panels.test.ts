import { describe, expect, it } from "vitest";
import { history, STYLES, workbook } from "./support.ts";

/** Rows are parted by " / ". */
const read = (text, options) => history(text.replaceAll(" / ", "\n"), options);
const shown = ({ content, problem }) =>
  problem ?? content.days.map(({ obligor, day, rating }) => `${obligor} ${day} ${rating}`).join(", ");
const records = (text, options) => shown(read(text, options));
const reasons = (text, options) => read(text, options).notices.map(({ reason }) => reason);

describe("who the obligor is", () => {
  const rows = "Alder,US,2019-01-01,A / Birch,US,2020-01-01,B";

  it("is the firm, not its country", () => {
    expect(records(`Corporation,Country,Date,Rating / ${rows}`)).toBe("Alder 2019-01-01 A, Birch 2020-01-01 B");
    expect(records(`Konzern,Country,Date,Rating / ${rows}`)).toMatch(/"Konzern" may name several obligors/);
  });

  it("is the country among sovereigns, even Namibia", () => {
    const text = "Country,Outlook,GDP,Date,Rating / NA,Stable,1.5,2019-01-01,A / NA,Negative,1.7,2020-01-01,B";
    expect(records(text)).toBe("NA 2019-01-01 A, NA 2020-01-01 B");
  });

  it.each(["NULL", "nan", "NA", "\\N", "<NA>", "-", "None", "unknown"])("is never %s", (id) => {
    expect(read(`id,date,rating / a,2019-01-01,A / ${id},2020-01-01,B`).badRows).toMatchObject([
      { line: 3, value: id },
    ]);
  });

  it("is the same in full-width digits", () => {
    expect(records("id,date,rating / 12,2019-01-01,A / １２,2020-01-01,Ｂ")).toBe("12 2019-01-01 A, 12 2020-01-01 B");
  });

  it("is in the column that has values", () => {
    expect(records("issuer id,obligor id,date,rating / ,7,2019-01-01,A")).toBe("7 2019-01-01 A");
  });
});

describe("a default beside the rating", () => {
  const panel = (...rows) => ["id,reporting date,rating date,rating,default flag", ...rows].join(" / ");

  it("dates from its snapshot, and so does the cure", () => {
    const text = panel(...[0, 0, 1, 0].map((flag, year) => `a,${2019 + year}-12-31,2019-03-01,B,${flag}`));
    expect(records(text)).toBe("a 2019-03-01 B, a 2021-12-31 D, a 2022-12-31 B");
  });

  it("keeps the rating before it, in a single snapshot", () => {
    expect(records(panel("a,2021-12-31,2019-03-01,B,1.0"))).toBe("a 2019-03-01 B, a 2021-12-31 D");
  });

  it("is not passed over in silence under another header", () => {
    expect(reasons("id,date,rating,status / a,2019-12-31,B,Performing / a,2020-12-31,B,Default")).toContain(
      "DEFAULTS_UNREAD",
    );
  });

  it("dates from its own column, whatever the flag says before", () => {
    const rows = [2019, 2020, 2021].map((year) => `a,${year},B,1,2021-02-03`).join(" / ");
    expect(records(`id,year,rating,defaulted,default date / ${rows} / b,2021,A,0,9999-12-31`)).toBe(
      "a 2019-12-31 B, a 2020-12-31 B, a 2021-02-03 D, b 2021-12-31 A",
    );
  });

  it.each([
    "id,date,rating,default / a,2019-01-01,A,1 / a,2020-01-01,B,1",
    "id,rating date,rating,default / a,2019-01-01,A,0 / a,2020-01-01,B,1",
  ])("may be backdated in %s", (text) => expect(reasons(text)).toContain("DEFAULTS_BACKDATED"));
});

describe("a panel", () => {
  const WIDE = "id,2019,2020,2021 / a,A,A,B / b,B,, / c,B,D, / d,A,,A";

  it("warns of its leavers, until the user has decided", () => {
    expect(read(WIDE).notices).toContainEqual(
      expect.objectContaining({ reason: "PANEL_LEAVERS", values: { count: 2 } }),
    );
    expect(reasons(WIDE, { withdrawLeavers: false })).not.toContain("PANEL_LEAVERS");
  });

  it("withdraws the live ones where they are first missing", () => {
    const { days } = read(WIDE, { withdrawLeavers: true }).content;
    expect(days.filter(({ rating }) => rating === null)).toMatchObject([
      { obligor: "b", day: "2020-12-31" },
      { obligor: "d", day: "2020-12-31" },
    ]);
  });

  it("is known by its dates alone, and is not taken for a list of rating actions", () => {
    const rows = "a,2019-12-31,A / b,2019-12-31,B / c,2019-12-31,B / a,2020-12-31,A / b,2020-12-31,B";
    expect(reasons(`id,date,rating / ${rows}`)).toContain("PANEL_LEAVERS");
    expect(reasons("obligor,date,rating / a,2019-01-05,A / a,2019-07-01,B / b,2020-03-01,B")).toEqual([]);
  });

  it.each([
    "2019-11,2019-12",
    "201911,201912",
    "Nov 2019,Dec 2019",
    "Nov-19,Dec-19",
    "11/2019,12/2019",
    "2019M11,2019M12",
    "30.11.2019,31.12.2019",
    "X2019.11.30,X2019.12.31",
    "rating_2019-11,rating_2019-12",
  ])("may have the columns %s", (headers) => {
    expect(records(`name,${headers} / a,A,B`)).toBe("a 2019-11-30 A, a 2019-12-31 B");
  });

  it("reads quarters, and a workbook's dated columns", () => {
    expect(records("id,quarter,rating / a,2020Q1,A / a,Q2 2020,B")).toBe("a 2020-03-31 A, a 2020-06-30 B");
    const dates = [43_830, 44_196].map((value) => ({ value, style: STYLES.date }));
    expect(
      shown(
        history(
          workbook({
            S: [
              ["id", ...dates],
              ["a", "A", "B"],
            ],
          }),
        ),
      ),
    ).toBe("a 2019-12-31 A, a 2020-12-31 B");
  });
});

describe("symbols", () => {
  it("sets aside a row without a rating, unless its action withdraws", () => {
    const text = "id,date,rating,action / a,2019-01-01,CC+,New / a,2019-05-01,,Outlook / a,2020-01-01,,Withdrawn";
    expect(records(text)).toBe("a 2019-01-01 CCC, a 2020-01-01 null");
    expect(read(text).warnings.join()).toContain("rows without a rating: line 3");
    expect(records("id,date,rating / a,2019-01-01,")).toContain("No row has a rating");
  });

  it("takes the user's defaults and exits, and 02 for 2", () => {
    const options = { ratings: ["1", "2", "D"], defaultRatings: ["9"], exitRatings: ["sold"] };
    expect(records("id,date,rating / a,2019-01-01,02 / a,2020-01-01,9 / b,2020-01-01,Sold", options)).toBe(
      "a 2019-01-01 2, a 2020-01-01 D, b 2020-01-01 null",
    );
  });

  it.each([
    ["R10 R2 R1 NR R2 Default", "R1 R2 R10 Default"],
    ["2 1 2 10", "1 2 10"],
    ["2 3 1", "1 2 3 D"],
    ["B D E D A", "A B D E Default"],
    ["Watch Pass Pass Pass Watch Doubtful Default", "Pass Watch Doubtful Default"],
  ])("proposes a scale for %s", (symbols, scale) => {
    const rows = symbols.split(" ").map((symbol, year) => `a,${2010 + year}-01-01,${symbol}`);
    expect(read(["id,date,rating", ...rows].join(" / "), { ratings: null }).ratings.join(" ")).toBe(scale);
  });
});

describe("snapshots with other rows beside them", () => {
  /** 40 obligors, of whom ten leave after each year. */
  const rows = [2020, 2021, 2022].flatMap((year, at) =>
    Array.from({ length: 40 - 10 * at }, (_, obligor) => `o${obligor},${year}-12-31,A`),
  );

  it.each([[[]], [["o1,2021-05-17,B"]], [["o1,2021-05-17,B", "o2,2022-02-03,B", "o3,2023-01-09,B"]]])(
    "have the same leavers with the rows %j",
    (more) => {
      const text = ["id,date,rating", ...rows, ...more].join(" / ");
      expect(read(text).notices).toContainEqual(
        expect.objectContaining({ reason: "PANEL_LEAVERS", values: { count: 20 } }),
      );
      const withdrawals = read(text, { withdrawLeavers: true }).content.days.filter(({ rating }) => rating === null);
      expect(withdrawals.map(({ day }) => day).sort()).toEqual([
        ...Array(10).fill("2021-12-31"),
        ...Array(10).fill("2022-12-31"),
      ]);
    },
  );

  it("say from when they can be estimated, if their ratings are older", () => {
    const panel = (date) => `id,reporting date,rating date,rating / a,2020-12-31,${date},A / a,2021-12-31,${date},A`;
    expect(reasons(panel("2015-06-30"))).toContain("RATINGS_BEFORE_SNAPSHOTS");
    expect(reasons(panel("2020-12-31"))).not.toContain("RATINGS_BEFORE_SNAPSHOTS");
  });
});
