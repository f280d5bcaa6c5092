import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { book, links, workbook } from "./support.ts";

const valuesOf = (field, { content, problem }) => content?.map((position) => position[field]) ?? problem;
const reasonsOf = ({ notices }) => notices.map(({ reason }) => reason);

describe("the fields for lines, groups and the committee", () => {
  it("are read under a bank's headers and spellings", () => {
    const { content } = book(
      "Customer ID;Drawn;Undrawn;CCF;Collateral value;Group ID;Own funds;IFRS 9 Stage;Rating at origination;DPD;" +
        "Repayment type;Asset class;Turnover\n" +
        "a;1.000,5;400;75%;250;G1;9.000;Stage 2;BBB;45;Straight-line;Corporate SME;12,5",
    );
    const lines = { exposure: 1000.5, undrawn: 400, conversionFactor: 0.75, collateral: 250 };
    const staging = { stage: 2, originationRating: "BBB", daysPastDue: 45, amortization: "LINEAR" };
    expect(content).toEqual([
      { obligor: "a", group: "G1", netWorth: 9000, assetClass: "CORPORATE", sales: 12.5, ...lines, ...staging },
    ]);
  });

  it.each([
    ["Stage", "4", "between 1 and 3"],
    ["Stage", "POCI", "1, 2 or 3"],
    ["DPD", "2.5", "whole number"],
    ["Undrawn", "-5", "undrawn must be between"],
    ["Asset class", "Equity", "must be one of CORPORATE"],
  ])("refuse the %s %s by row", (header, value, message) => {
    const first = header === "Asset class" ? "QRRE" : "1";
    const { badRows } = book(`obligor,exposure,${header}\na,1,${first}\nb,1,${value}`);
    expect(badRows).toMatchObject([{ line: 3, message: expect.stringContaining(message) }]);
  });

  it.each([
    ["0,0,0,G", [undefined, undefined, undefined, "G"], "GROUP_ZERO"],
    ["0,0,1,1", ["0", "0", "1", "1"], "GROUP_ZERO"],
    ["No group,Standalone,G,G", [undefined, undefined, "G", "G"], "PLACEHOLDERS_READ"],
  ])("tell no group from a group among %s, and say how", (cells, groups, reason) => {
    const rows = cells.split(",").map((group, row) => `o${row},1,${group}`);
    const reading = book(["obligor,exposure,group", ...rows].join("\n"));
    expect([valuesOf("group", reading), reasonsOf(reading)]).toEqual([groups, [reason]]);
  });

  it.each([
    [600, true],
    [0, false],
  ])("say whether a collateral of %i shrinks a guaranteed amount", (collateral, shrinks) => {
    const reading = book(`obligor,exposure,collateral,guarantor,Guaranteed amount\na,1000,${collateral},g,400`);
    expect(reasonsOf(reading).includes("GUARANTEED_AMOUNT_AS_SHARE")).toBe(shrinks);
  });

  it("refuse two groups for one obligor", () => {
    expect(book("obligor,exposure,group\na,1,G\na,2,\na,3,H").badRows).toMatchObject([{ line: 4 }]);
  });

  it.each([
    ["Collateral", "Real estate"],
    ["Asset class", "Fixed income"],
    ["Stage", "Approved"],
  ])("leave a column %s of other things unread, and say so", (header, value) => {
    const reading = book(`obligor,exposure,${header}\na,1,${value}`);
    expect(reading.content).toEqual([{ obligor: "a", exposure: 1 }]);
    expect(reasonsOf(reading)).toContain("COLUMN_OF_OTHER_VALUES");
  });

  it("do not add undrawn amounts to an EAD, unless told to", () => {
    const text = "obligor,EAD,Undrawn,CCF\na,130,40,0.75";
    expect(book(text).content).toEqual([{ obligor: "a", exposure: 130 }]);
    expect(reasonsOf(book(text))).toContain("COUNTED_IN_EXPOSURE");
    const columns = [{ field: "undrawn", header: "Undrawn" }];
    expect(book(text, { columns }).content).toMatchObject([{ undrawn: 40, conversionFactor: 0.75 }]);
  });

  it("put a parent in its own group", () => {
    expect(valuesOf("group", book("obligor,exposure,Ultimate parent\nP,1,\nc,1,P\nx,1,"))).toEqual([
      "P",
      "P",
      undefined,
    ]);
  });

  it("take a guaranteed amount as a share of the exposure at default", () => {
    const text = "obligor,drawn,undrawn,ccf,guarantor,guaranteed amount\na,100,200,0.5,g,150";
    expect(valuesOf("guaranteedShare", book(text))).toEqual([0.75]);
  });

  it.each([
    ["Turnover (EUR m)", "25", 25],
    ["Turnover (kEUR)", "25000", 25],
    ["Turnover", "25000000", 25],
  ])("read %s of %s in millions", (header, value, sales) => {
    expect(valuesOf("sales", book(`obligor,exposure,${header}\na,1,${value}`))).toEqual([sales]);
  });

  it.each([
    ["obligor,exposure,undrawn\na,1,5", "CONVERSION_FACTOR_ASSUMED"],
    ["obligor,exposure,lgd,collateral\na,9,0.2,5", "COLLATERAL_BESIDE_LGD"],
    ["obligor,drawn,limit\na,1,5", "LIMIT_UNREAD"],
    ["obligor,exposure,net worth\na,1,-5", "NEGATIVE_NET_WORTH"],
    ["obligor,exposure,turnover\na,1,25000", "SALES_UNIT"],
  ])("warn of %j", (text, reason) => expect(reasonsOf(book(text))).toContain(reason));
});

describe("ratings and percentages", () => {
  it("takes rows without a rating, and names the obligors that have none", () => {
    const reading = book("obligor,exposure,rating\na,1,NR\na,2,BB\nb,1,\nc,1,Not rated");
    expect(valuesOf("rating", reading)).toEqual([undefined, "BB", undefined, undefined]);
    expect(reading.warnings.join()).toContain('no rating for "b", "c"');
  });

  it("reads LGDs that can only be percentages", () => {
    const reading = book("obligor,exposure,LGD\na,1,45\nb,1,100\nc,1,0");
    expect(valuesOf("recovery", reading)).toEqual([0.55, 0, 1]);
    expect(reasonsOf(reading)).toEqual(["UNIT_FROM_VALUES"]);
  });

  it.each(["45\nb,1,60\nc,1,0.45", "45\nb,1,60\nc,1,1", "1.05\nb,1,1.1"])("does not guess at the LGDs %j", (rows) => {
    expect(book(`obligor,exposure,LGD\na,1,${rows}`).problem).toContain("file.units");
  });

  it("refuses a loan at two month ends, and reads one of them by a filter", () => {
    const text = "as of,loan id,obligor,exposure\n2025-11-30,1,a,100\n2025-12-31,1,a,90";
    expect(book(text).problem).toContain("file.filter");
    expect(valuesOf("exposure", book(text, { filter: [{ header: "as of", equals: "2025-12-31" }] }))).toEqual([90]);
  });
});

describe("maturities as terms", () => {
  const maturities = (header, cells, options = {}) => {
    const rows = cells.map((cell, row) => `o${row};1;${cell}`);
    const text = [`obligor;exposure;${header}`, ...rows].join("\n");
    return valuesOf("maturity", book(text, { reportingDate: "2026-06-30", ...options }));
  };

  it.each([
    ["Maturity (years)", ["5", "2,5", "0.1"], ["2031-06-30", "2028-12-31", "2026-08-06"]],
    ["Remaining term months", ["8", "360", ""], ["2027-02-28", "2056-06-30", undefined]],
    ["Days to maturity", ["1", "3650"], ["2026-07-01", "2036-06-27"]],
    ["Maturity", ["5Y", "18 months", "perp"], ["2031-06-30", "2027-12-31", undefined]],
    ["Maturity", ["2.5", "5"], ["2028-12-31", "2031-06-30"]],
    ["Maturity (d/m/y)", ["31/12/2030"], ["2030-12-31"]],
  ])("reads %s of %j", (header, cells, days) => expect(maturities(header, cells)).toEqual(days));

  it("keeps the day of the month, as far as the month has it", () => {
    const days = maturities("Maturity months", ["1", "2"], { reportingDate: "2026-01-30" });
    expect(days).toEqual(["2026-02-28", "2026-03-30"]);
  });

  it("asks whether whole numbers are years or months", () => {
    expect(maturities("Maturity", ["12", "24"])).toContain("maturityMonths");
    const columns = [{ field: "maturityMonths", header: "Maturity" }];
    expect(maturities("Maturity", ["12", "24"], { columns })).toEqual(["2027-06-30", "2028-06-30"]);
  });

  it("counts from the file's own date, and needs one", () => {
    expect(valuesOf("maturity", book("obligor,exposure,Maturity (y),As of\na,1,1,2025-03-31"))).toEqual(["2026-03-31"]);
    expect(book("obligor,exposure,Maturity (y)\na,1,1").problem).toContain("Give reportingDate");
  });

  it("prefers a date to a term", () => {
    const text = "obligor,exposure,Maturity (years),Maturity date\na,1,1,2030-01-01";
    expect(valuesOf("maturity", book(text))).toEqual(["2030-01-01"]);
  });
});

describe("formulas", () => {
  const TAPE = "Customer,Drawn,Limit (EUR),Undrawn\na,100,300,200\nb,50,40,0";
  const withFormula = (field, formula, text = TAPE) => book(text, { formulas: [{ field, formula }] });

  it("give a field, show it in the preview, and count undrawn amounts once", () => {
    const formula = 'drawn + 0.75 * max(column("Limit (EUR)") - drawn, 0)';
    const { content, columns, currency } = withFormula("exposure", formula);
    expect(content).toEqual([
      { obligor: "a", exposure: 250 },
      { obligor: "b", exposure: 50 },
    ]);
    expect(columns.filter(({ field }) => field === "exposure")).toMatchObject([
      { formula, firstValues: ["250", "50"] },
    ]);
    expect(currency).toBe("EUR");
  });

  it("leave their columns to other fields", () => {
    expect(withFormula("undrawn", "=MAX(limit_eur - Drawn, 0)").content[0]).toMatchObject({
      exposure: 100,
      undrawn: 200,
    });
  });

  it("read numbers as the rest of the file does, and set totals aside", () => {
    const text = "obligor;size;part;lgd\na;1.000;50%;0,5\nb;3.000;10%;0,5\nTotal;4.000;;";
    expect(valuesOf("exposure", withFormula("exposure", "size * part", text))).toEqual([500, 300]);
  });

  it("agree with JavaScript's arithmetic", () => {
    const amount = fc.integer({ min: 1, max: 1e9 });
    fc.assert(
      fc.property(amount, amount, (e, pi) => {
        const formula = "e > pi and not (e == 0) ? sqrt(e) / pi : -2^2 + abs(e - pi) + 4";
        const [exposure] = valuesOf("exposure", withFormula("exposure", formula, `obligor,e,pi\na,${e},${pi}`));
        expect(exposure).toBeCloseTo(e > pi ? Math.sqrt(e) / pi : pi - e, 9);
      }),
      { numRuns: 10 },
    );
  });

  it("never take a blank for zero", () => {
    const text = "obligor,drawn,limit\na,5,";
    expect(withFormula("exposure", "max(drawn, limit)", text).problem).toContain('"limit", which is blank');
    expect(reasonsOf(withFormula("undrawn", "max(limit - drawn, 0)", text))).toContain("FORMULA_OF_BLANKS");
    expect(valuesOf("exposure", withFormula("exposure", "drawn + ifBlank(limit, 2)", text))).toEqual([7]);
  });

  it("warn of a percentage that is taken as written", () => {
    const text = "obligor,drawn,free,Use %\na,5,4,75";
    expect(reasonsOf(withFormula("exposure", "drawn + use * free", text))).toContain("FORMULA_OF_PERCENTAGES");
    expect(reasonsOf(withFormula("exposure", "drawn + use / 100 * free", text))).not.toContain(
      "FORMULA_OF_PERCENTAGES",
    );
  });

  it.each([
    ["0.75 drawn", "no operator"],
    ["2(drawn)", "no operator"],
    ["75% * drawn", "Write 75% as 0.75"],
    ["drawn mod 2", "can have only"],
    ["max(drawn, 0,75)", "comma between digits"],
    ["drawn; 1", "one expression"],
    ["drawn = 1", "can have only"],
    ["f(x) = drawn", "can have only"],
    ["drawn.length", "can have only"],
    ["[drawn, 1]", "can have only"],
    ["drawn!", "can have only"],
    ['drawn + "1"', "can have only"],
    ["evaluate(drawn)", 'calls "evaluate"'],
    ["max(drawn)", "number of arguments"],
    ["drawn +", "cannot be read"],
    ["", "can have only"],
    ["size", 'names the column "size"'],
    ["drawn / (drawn - 50)", "line 3: The formula for the exposure gives Infinity"],
    ["5", "must use one of the file's columns"],
    [`drawn${"+1".repeat(60)}`, "more than 100 parts"],
    [`drawn${" ".repeat(500)}`, "more than 500 characters"],
  ])("refuse %j", (formula, message) => expect(withFormula("exposure", formula).problem).toContain(message));

  it("are for a loan book's numbers only", () => {
    expect(withFormula("rating", "drawn").problem).toContain("A formula can give exposure");
    const formulas = [{ field: "multiplier", formula: "2" }];
    expect(links("source,target,multiplier\na,b,3", { formulas }).warnings.join()).toContain("formulas was not used");
  });
});

describe("currencies", () => {
  const exchangeRates = [{ currency: "usd", rate: 0.9 }];
  const MIXED = "obligor,Ccy,exposure,undrawn,ccf,collateral\na,EUR,100,10,1,20\nb,USD,100,10,1,20";

  it.each([{ currency: "eur", exchangeRates }, { exchangeRates }])("convert every amount with %j", (options) => {
    const reading = book(MIXED, options);
    expect(reading.content).toMatchObject([
      { exposure: 100, undrawn: 10, collateral: 20 },
      { exposure: 90, undrawn: 9, collateral: 18, conversionFactor: 1 },
    ]);
    expect([reading.currency, reading.warnings.at(-1)]).toEqual(["EUR", "Amounts were converted at 1 USD = 0.9 EUR."]);
  });

  it("take collateral and guarantees in a currency of their own", () => {
    const text =
      "obligor,Ccy,exposure,collateral,Collateral currency,guarantor,Guaranteed amount,Guarantee Ccy\n" +
      "a,EUR,100,20,USD,g,50,USD\nb,USD,100,20,,g,45,EUR";
    expect(book(text, { currency: "EUR", exchangeRates }).content).toMatchObject([
      { exposure: 100, collateral: 18, guaranteedShare: 0.45 },
      { exposure: 90, collateral: 18, guaranteedShare: 0.5 },
    ]);
    expect(reasonsOf(book("obligor,Ccy,exposure,collateral,Collateral currency\na,EUR,1,5,JPY"))).toContain(
      "SEVERAL_CURRENCIES",
    );
  });

  it("leave a column alone whose header has the book's currency", () => {
    const text = "obligor,Ccy,Exposure (EUR),collateral\nb,USD,100,20";
    expect(book(text, { currency: "EUR", exchangeRates }).content).toMatchObject([{ exposure: 100, collateral: 18 }]);
  });

  it("are taken from the cells, and apply to a formula's result", () => {
    const options = { currency: "EUR", exchangeRates };
    expect(valuesOf("exposure", book("obligor,exposure\na,€100\nb,USD 100", options))).toEqual([100, 90]);
    const formulas = [{ field: "exposure", formula: "2 * size" }];
    const rows = [
      ["obligor", "currency", "size"],
      ["a", "USD", 50],
    ];
    expect(valuesOf("exposure", book(workbook({ Book: rows }), { ...options, formulas }))).toEqual([90]);
  });

  it("name a book in one, and warn gravely of several without rates", () => {
    expect(book("obligor,currency,exposure\na,chf.,1").currency).toBe("CHF");
    const { currency, notices } = book(MIXED);
    expect([currency, notices.at(-1)]).toMatchObject([
      undefined,
      { reason: "SEVERAL_CURRENCIES", severity: "SERIOUS" },
    ]);
  });

  it.each([
    [MIXED, { currency: "EUR" }, 'has amounts in "USD"'],
    [MIXED, { currency: "Euros" }, "three letters"],
    [MIXED, { currency: "EUR", exchangeRates: [{ currency: "USD", rate: 0 }] }, "more than zero"],
    [MIXED, { currency: "USD", exchangeRates: [...exchangeRates, { currency: "EUR", rate: 1.1 }] }, "own currency"],
    [`${MIXED}\nc,GBP,1,,,`, { exchangeRates }, "needs file.currency"],
    [`${MIXED}\nc,,1,,,`, { currency: "EUR", exchangeRates }, "line 4: The exposure has no currency"],
  ])("refuse what cannot be converted: %#", (text, options, message) => {
    expect(book(text, options).problem).toContain(message);
  });
});
