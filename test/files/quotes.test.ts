import { expect, it } from "vitest";
import { quotes, STYLES, workbook } from "./support.ts";

/** Made up. */
const EXPECTED = [
  { name: "AX", maturity: 0.5, spread: 0.004, recovery: 0.35 },
  { name: "AX", maturity: 5, spread: 0.01055, recovery: 0.35 },
  { name: "BX", maturity: 5, spread: 0.125, recovery: 0.4 },
];
const percent = (value) => ({ value, style: STYLES.percent });

it.each([
  ["basis points", "Ticker,6M,5Y,Recovery\nAX,40,105.5,0.35\nBX,,1250,0.4\n"],
  ["fractions", "name,0.5,5,recovery\nAX,0.004,0.01055,0.35\nBX,n/a,0.125,0.4\n"],
  ["percent signs", "Ticker,Tier,Spread6m,Spread5y,Recovery\nAX,SNRFOR,0.40%,1.055%,35%\nBX,SNRFOR,,12.5%,40%\n"],
  ["percent in the header", "Issuer;6 months (%);5 yr (%);Recovery (%)\nAX;0,4;1,055;35\nBX;-;12,5;40\n"],
  ["a title and grouped digits", 'CDS curves\n\nTicker,6M,60M,Recovery\nAX,40.0,105.5,0.35\nBX,,"1,250",0.4\n'],
  ["a row per quote", "Obligor,Tenor,Spread (bp),Recovery\nAX,6M,40,0.35\nAX,5Y,105.5,0.35\nBX,5,1250,0.4\n"],
  [
    "units in the cells",
    "id\tmaturity\tspread\trecovery\nAX\t0.5\t40bp\t.35\nAX\t5\t105.5 bps\t.35\nBX\t5\t12.5%\t.4\n",
  ],
  [
    "a workbook",
    workbook({
      Curves: [
        ["Ticker", "6M", "5Y", "Recovery"],
        ["AX", percent(0.004), percent(0.01055), 0.35],
        ["BX", "", percent(0.125), 0.4],
      ],
    }),
  ],
])("reads quotes with %s", (_, file) => {
  const { problem, content } = quotes(file);
  expect(problem).toBeUndefined();
  expect(content).toEqual(EXPECTED);
});

it("says when it takes numbers as basis points", () => {
  const { notices } = quotes("Ticker,5Y\nAX,120\n");
  expect(notices.find(({ reason }) => reason === "UNIT_ASSUMED").message).toContain("basis points");
});

it("asks for the unit of numbers that may be in percent, and takes it from one column for all", () => {
  const file = "Ticker,1Y,5Y\nAX,0.4,1.2\nBX,2,3.5\n";
  expect(quotes(file).problem).toContain("file.units");
  const { content } = quotes(file, { units: [{ header: "5Y", unit: "PERCENT" }] });
  expect(content.map(({ spread }) => spread)).toEqual([0.004, 0.012, 0.02, 0.035]);
});

it.each([
  ["a tenor in two columns", "Ticker,12M,1Y\nAX,40,41\n", '"12M" and "1Y"'],
  ["a tenor in two rows", "Ticker,Tenor,Spread\nAX,12M,40\nAX,1Y,41\n", "line 2 too"],
  ["mixed units", "Ticker,1Y,5Y\nAX,40,120\nBX,0.02,300\n", 'line 3, column "1Y"'],
  ["a negative spread", "Ticker,1Y,5Y\nAX,40,120\nBX,-20,300\n", "line 3"],
  ["a date for a tenor", "Ticker,Maturity,Spread\nAX,2030-12-20,40\n", "no tenor"],
  ["two recoveries", "Ticker,Tenor,Spread,Recovery\nAX,1Y,40,0.4\nAX,5Y,50,0.3\n", "recovery 0.4"],
  ["no spreads", "Ticker,Recovery\nAX,0.4\n", "no column"],
])("refuses %s", (_, file, mention) => {
  expect(quotes(file).problem).toContain(mention);
});

it.each([
  ["Tier", "SNRFOR", "SUBLT2"],
  ["Ccy", "EUR", "USD"],
  ["Date", "2025-01-02", "2026-01-02"],
])("refuses one curve from quotes of another %s, unless a filter chooses", (header, first, second) => {
  const text = `Ticker,${header},Tenor,Spread (bp)\nAX,${first},3Y,100\nAX,${second},5Y,300\n`;
  expect(quotes(text).problem).toContain("mixes series of quotes");
  expect(quotes(text, { filter: [{ header, equals: second }] }).content).toMatchObject([{ maturity: 5 }]);
});

it.each([
  ["Ticker,Tenor,Spread (bp),Upfront\nAX,5Y,500,25%\n", "UPFRONT_UNREAD"],
  ["Ticker,Tenor,Spread (bp)\nAX,6,50\nAX,60,90\n", "LONG_TENORS"],
])("warns that %j may mean something else", (text, reason) => {
  expect(quotes(text).notices).toContainEqual(expect.objectContaining({ reason, severity: "SERIOUS" }));
});
