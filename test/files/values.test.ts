import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dayFromNumber } from "../../src/common/days.ts";
import { readDays } from "../../src/files/dates.ts";
import { parseNumber } from "../../src/files/numbers.ts";
import { book } from "./support.ts";

const column = (header, values, options) =>
  book(`obligor\texposure\t${header}\n${values.map((value, row) => `o${row}\t1\t${value}\n`).join("")}`, options);
const amounts = (values, options) =>
  book(`obligor\tEAD\n${values.map((value, row) => `o${row}\t${value}\n`).join("")}`, options);
const valuesOf = ({ content, problem }, field) => content?.map((position) => position[field]) ?? problem;

describe("numbers", () => {
  it.each([
    ["en-US", "USD"],
    ["en-IN", "INR"],
    ["de-CH", "CHF"],
    ["de-DE", "EUR"],
    ["fr-FR", "EUR"],
    ["pt-BR", "BRL"],
  ])("reads money as %s writes it", (locale, currency) => {
    const format = new Intl.NumberFormat(locale, { style: "currency", currency });
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 1e13 }), (cents) => {
        expect(valuesOf(amounts([format.format(cents / 100)]), "exposure")).toEqual([cents / 100]);
      }),
    );
  });

  it.each(["1,23", "1.2.3", "12 34", "1e999", "0x10", ".", "5 ABC", "1.5¹", "--1", "Infinity", "5k"])(
    "finds no number in %s",
    (text) => expect(parseNumber(text, "POINT")).toBeUndefined(),
  );

  it("decides the decimal mark from the column, then from the other columns, and else asks", () => {
    expect(valuesOf(amounts(["1.234", "2.5"]), "exposure")).toEqual([1.234, 2.5]);
    expect(valuesOf(amounts(["1.234", "2.000.000"]), "exposure")).toEqual([1234, 2e6]);
    expect(valuesOf(amounts(["1.234E+05"]), "exposure")).toEqual([123_400]);
    expect(valuesOf(book("obligor;exposure;pd\na;1.234;0,02"), "exposure")).toEqual([1234]);
    expect(amounts(["1.234", "7"]).problem).toMatch(/"EAD".*"1.234" on line 2.*file\.decimalMark/);
    expect(valuesOf(amounts(["1.234"], { decimalMark: "COMMA" }), "exposure")).toEqual([1234]);
    expect(amounts(["1.5", "2,5"]).problem).toMatch(/line 2.*line 3/);
    expect(amounts(["1.5", "2,5"], { decimalMark: "POINT" }).badRows).toMatchObject([{ line: 3 }]);
  });

  it("rejects amounts in a second currency, in percent or below zero", () => {
    expect(amounts(["€5", "$6", "7%", "(8)", "9"]).badRows.map(({ line }) => line)).toEqual([3, 4, 5]);
  });

  it("takes the unit from the cell, the header or the option", () => {
    expect(valuesOf(column("pd", ["5.3%", "0"]), "pd")).toEqual([0.053, 0]);
    expect(valuesOf(column("PD (%)", ["0.5"]), "pd")).toEqual([0.005]);
    expect(valuesOf(column("coupon_bps", ["425"]), "coupon")).toEqual([0.0425]);
    expect(valuesOf(book("obligor,exposure,pd\n,EUR,%\na,1,0.5"), "pd")).toEqual([0.005]);
    expect(valuesOf(column("LGD", ["55"], { units: [{ header: "lgd", unit: "PERCENT" }] }), "recovery")).toEqual([
      0.45,
    ]);
  });

  it.each([
    ["LGD", ["45", "60", "0.5"]],
    ["LGD %", ["0.45"]],
    ["pd", ["2%", "0.5"]],
  ])("asks whether %s of %j is in percent", (header, values) => {
    expect(column(header, values).problem).toMatch(new RegExp(`"${header}".*file\\.units`));
  });

  it("refuses a unit for an amount", () => {
    expect(amounts([5], { units: [{ header: "EAD", unit: "PERCENT" }] }).problem).toContain("file.units");
  });

  it("says when it takes n/a for a blank", () => {
    const reading = column("recovery", ["n/a", "0.3"]);
    expect(valuesOf(reading, "recovery")).toEqual([undefined, 0.3]);
    expect(reading.warnings).toEqual([expect.stringContaining('"n/a" on line 2')]);
  });
});

describe("dates", () => {
  const days = (cells, order = undefined, warnings = []) =>
    readDays({ header: "When", cells, lines: cells.map((_, row) => row + 2), latestYear: 2027 }, order, warnings);

  it.each([
    ["en-US", "short", "MONTH_FIRST"],
    ["en-US", "medium"],
    ["en-US", "full"],
    ["en-GB", "short", "DAY_FIRST"],
    ["en-GB", "medium"],
    ["de-DE", "medium", "DAY_FIRST"],
    ["de-DE", "long"],
    ["fr-FR", "medium"],
    ["ja-JP", "short"],
    ["zh-CN", "long"],
  ])("reads days as %s writes them in the %s style", (locale, dateStyle, order) => {
    const format = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" });
    fc.assert(
      fc.property(fc.integer({ min: -10_000, max: 21_000 }), (day) => {
        expect(days([format.format(day * 86_400_000)], order)).toEqual([dayFromNumber(day)]);
      }),
    );
  });

  it.each(["20200301", "01MAR2020", "1-Mar-20", "March 1st, 2020", "2020-03-01T23:30:00-05:00", "43891", 43_891.5])(
    "reads %s",
    (cell) => expect(days([cell])).toEqual(["2020-03-01"]),
  );

  it.each(["2021-02-29", "2020-11", "Jan 2020", "2020", "5", "13/13/2020", "0202-01-01", "1 Ma 2020"])(
    "finds no day in %s",
    (cell) => expect(days([cell])).toEqual([undefined]),
  );

  it("decides the order from the whole column, and else asks", () => {
    expect(days(["01/02/2020", "13/02/2020"])[0]).toBe("2020-02-01");
    expect(days(["01/02/2020 9:00 AM", "02/13/2020"])[0]).toBe("2020-01-02");
    expect(days(["01/01/2020"])).toEqual(["2020-01-01"]);
    expect(() => days(["01/01/2020", "01/02/2020"])).toThrow(/"When".*line 3.*file\.dateOrder/);
    expect(() => days(["13/01/2020", "01/13/2020"])).toThrow(/line 2.*line 3/);
    expect(days(["13/01/2020"], "MONTH_FIRST")).toEqual([undefined]);
  });

  it("warns of centuries, serial numbers and half-converted columns", () => {
    const warnings = [];
    expect(days(["31/12/28", "43891"], undefined, warnings)[0]).toBe("1928-12-31");
    expect(warnings.map(({ message }) => message).join()).toMatch(/spreadsheet's dates.*two digits.*swapped/);
  });
});
