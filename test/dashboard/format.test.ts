import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  columnUnit,
  confidenceInPercent,
  format,
  formatChange,
  formatEstimate,
  fromPercent,
  PERCENT,
  PLAIN,
  unitFor,
} from "../../src/dashboard/format.ts";

describe("numbers on the dashboard", () => {
  it("prints amounts that are read together in one unit", () => {
    const unit = unitFor(41_910_000);
    expect(formatEstimate({ value: 41_910_000, standardError: 540_000 }, unit)).toBe("41.91m ± 0.54m");
    expect(formatEstimate({ value: 610_000, standardError: 4000 }, unit)).toBe("0.61m ± 0.004m");
    expect(formatEstimate({ value: 3e6, standardError: 80 }, unitFor(5e9, "EUR"))).toBe("EUR\u00a03.00m ± 80.00");
    expect(format(-2.5e9, unitFor(5e9, "CHF"))).toBe("−CHF\u00a02.50bn");
    expect(formatEstimate({ value: 1_234_567_890, standardError: 0 }, unit)).toBe("1,234.57m");
    expect([formatChange(0.015, PERCENT), formatChange(-0.015, PERCENT), formatChange(-0, PERCENT)]).toEqual([
      "+1.50%",
      "−1.50%",
      "0.00%",
    ]);
  });

  it("keeps a column in the one unit that suits its largest amount", () => {
    const unit = columnUnit(22e6, unitFor(5e9, "EUR"));
    expect([22e6, 87_000, 3000, 40, 0].map((value) => format(value, unit))).toEqual([
      "22.00m",
      "0.09m",
      "0.003m",
      "≈0m",
      "0.00m",
    ]);
    expect(formatEstimate({ value: 3e6, standardError: 80 }, unit)).toBe("3.00m ± <0.001m");
  });

  it("keeps the sign and the first digit of any value that matters", () => {
    fc.assert(
      fc.property(fc.double({ min: 1e-7, max: 1e15, noNaN: true }), fc.constantFrom(1, -1), (size, sign) => {
        const read = Number(
          format(sign * size, PLAIN)
            .replaceAll(",", "")
            .replaceAll("−", "-"),
        );
        expect(Math.abs(read / (sign * size) - 1)).toBeLessThan(0.34);
      }),
    );
  });

  it("takes a confidence as a fraction or in percent", () => {
    expect([0.99, 99, 0.9997, 99.97].map(confidenceInPercent)).toEqual([99, 99, 99.97, 99.97]);
  });

  it("sends a percentage as the fraction that a user would have typed", () => {
    expect([99.9, 99.97, 7].map(fromPercent)).toEqual([0.999, 0.9997, 0.07]);
  });
});
