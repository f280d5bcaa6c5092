import { describe, expect, it } from "vitest";
import { book, workbook } from "./support.ts";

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
    expect(warnings.join()).toMatch(/"Acme Inc" and "ACME Inc.".*"EUR", "USD".*"MAY", "JUNE"/);
  });

  it("undoes a data frame's 12.0, and rejects an id that a spreadsheet has rounded", () => {
    expect(book("obligor,exposure,guarantor\n11,1,12.0\n12,1,").content[0].guarantor).toBe("12");
    expect(book("obligor,exposure\n1.23457E+11,1").problem).toContain("rounded");
  });
});

describe("a bank's export", () => {
  it("is read by its own headers", () => {
    const { content } = book(
      "Facility No.,Customer No.,Customer Name,Limit,Drawn Amount,Risk Rating,12m PD %,LGD %,Mat Date,Int Rate %\n" +
        'F1,0012,Acme,"1,000.00",800.00,BB,0.85,45,31DEC2029:00:00:00,5.25',
    );
    const terms = { rating: "BB", pd: 0.0085, recovery: 0.55, maturity: "2029-12-31", coupon: 0.0525 };
    expect(content).toEqual([{ id: "F1", obligor: "0012", exposure: 800, ...terms }]);
  });

  it.each(["Amount,Current Balance", "Balance (original),Outstanding", "Market Value,Par Amount", "Limit,EAD_EUR_000"])(
    "takes what is owed from the second of %s",
    (headers) => expect(book(`obligor,${headers}\na,9,5`).content[0].exposure).toBe(5),
  );

  it.each(["PERP", "On demand", "00.00.0000", "1900-01-01", "9999-12-31", "31.12.9999", "."])(
    "takes the maturity %s for none",
    (maturity) => {
      const { content, warnings } = book(`obligor,exposure,maturity\na,1,${maturity}`);
      expect(content).toEqual([{ obligor: "a", exposure: 1 }]);
      expect(warnings).toEqual([expect.stringContaining("count as blank")]);
    },
  );

  it("refuses terms without a reporting date in one message", () => {
    const { problem, badRows } = book("obligor,exposure,maturity\na,1,2.5\nb,1,5");
    expect([problem, badRows]).toEqual([expect.stringContaining("no reporting date"), []]);
  });

  it("points from one PD above 1 to the whole column's unit", () => {
    const text = "obligor,exposure,PD\na,1,0.03\nb,1,0.1\nc,1,2.5";
    expect(book(text).badRows).toMatchObject([{ line: 4, message: expect.stringContaining("file.units") }]);
    expect(book(text, { units: [{ header: "PD", unit: "PERCENT" }] }).content[0].pd).toBe(0.0003);
  });

  it.each([
    ["obligor,exposure,PD\na,1,0.03\nb,1,0.45", '"0.45" on line 3 is 45%'],
    ["obligor,exposure,coupon\na,1,0.875", "is 87.5%"],
    ["obligor,Exposure (EUR m)\na,1", "not scaled up"],
    ["obligor,exposure\na,5\nb,$ -", '"$ -" on line 3 count as zero'],
    ["Account,Country,exposure\n1,DE,1\n2,DE,2", "each country counts as one"],
    ["Loan ID,exposure\n1,1", "each position counts as one"],
    ["obligor,exposure\na,1\na,1", "repeat an earlier row: line 3"],
    ["obligor,exposure,rating\na,1,BB (Negative)", "file.stripRatings"],
    ["obligor,exposure,pd,Default flag\na,1,0.1,Y", "marks as in default: 1"],
    ["obligor,exposure,guarantor,Cover\na,1,b,50%", 'cover the whole loss. If "Cover"'],
    ["obligor,exposure,guarantor,Guaranteed amount\na,1,b,", "without an amount"],
    ["obligor,exposure,as of\na,1,01/02/2026", "No reporting date"],
  ])("warns of %j", (text, warning) => expect(book(text).warnings.join()).toContain(warning));

  it("has no doubts about a plain book with a default in it", () => {
    expect(book("obligor,exposure,pd,recovery,guarantor\na,1,0.02,0.4,b\nb,1,1,0.4,").warnings).toEqual([]);
  });

  it("shows the first values as they were understood", () => {
    const { columns } = book("obligor;EAD;LGD;maturity\na;1.250,5;45%;31.1.2030\nb;2;;soon");
    expect(columns.map(({ firstValues }) => firstValues)).toEqual([
      ["a", "b"],
      ["1250.5", "2"],
      ["2030-01-31", ""],
      ["0.45", ""],
    ]);
  });
});

describe("guarantors", () => {
  const guaranteedBy = (...values) =>
    book(
      ["obligor,name,exposure,guarantor", ...values.map((value, row) => `${row + 1},Firm ${row + 1},1,${value}`)].join(
        "\n",
      ),
    );
  const guarantorsOf = ({ content }) => content.map(({ guarantor }) => guarantor);

  it.each(["No", "N", "none", "n/a", "-", "FALSE", "0", "nein", "Unsecured", "No guarantee"])(
    "takes %s for none",
    (value) => {
      const reading = guaranteedBy(value, "Fund");
      expect(guarantorsOf(reading)).toEqual([undefined, "Fund"]);
      expect(reading.warnings).toEqual([expect.stringContaining(`"${value}"`)]);
    },
  );

  it.each([
    ["Yes", "No"],
    ["y", ""],
    ["TRUE", "FALSE"],
    ["1", "0"],
  ])("rejects %s beside %j, which names nobody", (yes, no) => {
    expect(guaranteedBy(no, yes).badRows).toMatchObject([
      { line: 3, message: expect.stringContaining("does not say who") },
    ]);
  });

  it("keeps an obligor's id, whatever it reads like", () => {
    expect(guarantorsOf(book("obligor,exposure,guarantor\nNO,1,SI\nSI,1,NO"))).toEqual(["SI", "NO"]);
    expect(guarantorsOf(guaranteedBy("", "1"))).toEqual([undefined, "1"]);
  });

  it("finds an obligor by its name, unless two have it", () => {
    expect(guarantorsOf(guaranteedBy("FIRM 2", ""))).toEqual(["2", undefined]);
    expect(book("obligor,name,exposure,guarantor\n1,Acme,1,\n2,Acme,1,\n3,Bolt,1,Acme").problem).toContain(
      'name of "1", "2"',
    );
  });

  it("turns a guaranteed amount into a share, and checks it against one that is given", () => {
    const header = "obligor,exposure,guarantor,Guaranteed Amount,Guarantee %";
    const { content } = book(`${header}\na,200,g,50,\nb,200,g,300,\nc,300,g,100,33\nd,0,g,5,\ne,9,g,-,-`);
    expect(content.map(({ guaranteedShare }) => guaranteedShare)).toEqual([0.25, 1, 0.33, undefined, 0]);
    expect(book(`${header}\na,200,g,50,80\nb,200,g,-1,`).badRowCount).toBe(2);
  });

  it("gives a guarantor's rating a position, once, and rejects a second rating", () => {
    const text = "obligor,exposure,rating,guarantor,guarantor rating\na,1,B,Fund,AA\nb,1,B,Fund,AA\nc,1,B,a,B";
    expect(book(text).content.slice(3)).toEqual([{ obligor: "Fund", exposure: 0, rating: "AA" }]);
    expect(book(`${text}\nd,1,B,a,A`).badRows).toMatchObject([{ line: 5 }]);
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
    "Total,30,\nAverage,15,",
    "TRAILER,2,",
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

  it("sets aside a total whose formula a script left without a result", () => {
    const rows = [
      ["obligor", "exposure"],
      ["a", 1],
      ["Total", { xml: "<f>SUM(B2)</f>" }],
    ];
    expect(obligorsOf(book(workbook({ Book: rows })))).toEqual(["a"]);
  });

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
