import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dayFromNumber, dayNumber } from "../../src/common/days.ts";
import { standardCds } from "../../src/index.ts";

const flat = (rate) => [{ time: 30, rate }];
const TRADE = { tradeDate: "2026-01-14", tenor: "5Y", coupon: 0.01 };
const onQuotes = (quotes, trade = {}, market = {}) =>
  standardCds({ ...TRADE, ...trade }, { discountCurve: flat(0.03), quotes, ...market });

describe("Markit's upfronts of 21 May 2009", () => {
  // Source: Markit's calculator, as listed in testIsdaEngine of QuantLib's test-suite/creditdefaultswap.cpp. The zero
  // rates, by days from the trade, follow from the dollar deposit and swap rates that Markit published for that day.
  const discountCurve = [
    [35, 0.00312337735596],
    [67, 0.00545122962223],
    [96, 0.00708366082245],
    [188, 0.0123451734568],
    [280, 0.0139617307443],
    [369, 0.0154460499925],
    [734, 0.0118062991502],
    [1100, 0.016921936067],
    [1467, 0.0212238725852],
    [1831, 0.0245822188414],
    [2195, 0.0272015731074],
    [2561, 0.0293478816835],
    [2926, 0.0309970075968],
    [3291, 0.0323120267357],
    [3658, 0.0334884099967],
    [4387, 0.0354356637503],
  ].map(([days, rate]) => ({ time: days / 365, rate }));
  const QUOTES = [0.001, 0.1].flatMap((quotedSpread) => [0.2, 0.4].map((recovery) => ({ quotedSpread, recovery })));

  it.each([
    ["2010-06-20", [-97798.29358, -97776.11889, 914971.5977, 894985.6298]],
    ["2011-06-20", [-186921.3594, -186839.8148, 1646623.672, 1579803.626]],
    ["2012-06-20", [-274298.9203, -274122.4725, 2279730.93, 2147972.527]],
    ["2016-06-20", [-592420.2297, -591571.2294, 3993550.206, 3545843.418]],
    ["2019-06-20", [-797501.1422, -795915.9787, 4702034.688, 4042340.999]],
  ])("are met to a tenth of a cent on 10 million, for %s", (maturity, published) => {
    QUOTES.forEach(({ quotedSpread, recovery }, at) => {
      const { upfront } = standardCds(
        { tradeDate: "2009-05-21", maturity, coupon: 0.01 },
        { discountCurve, recovery, quotes: [{ maturity, quotedSpread, coupon: 0.01 }] },
      );
      expect(Math.abs(1e7 * upfront - published[at])).toBeLessThan(0.001);
    });
  });
});

describe("the dates of a standard CDS", () => {
  it.each([
    ["2025-09-19", "2030-06-20", "2025-06-20", "2025-09-24", 92],
    ["2025-09-22", "2030-12-20", "2025-09-22", "2025-09-25", 1],
    ["2024-03-19", "2028-12-20", "2024-03-20", "2024-03-22", 0],
    ["2024-12-31", "2029-12-20", "2024-12-20", "2025-01-03", 12],
  ])("of a 5Y trade on %s", (tradeDate, maturity, accrualStart, settlementDate, accruedDays) => {
    const cds = onQuotes([{ tenor: "5Y", parSpread: 0.01 }], { tradeDate, notional: 360_000 });
    expect(cds).toMatchObject({ maturity, accrualStart, settlementDate, accruedDays, warnings: [] });
    expect(cds.cashAmount).toBeCloseTo(-10 * accruedDays, 6);
  });
});

describe("a hazard curve", () => {
  it("gives back its quotes, whichever way they are written", () => {
    const curves = fc.record({
      day: fc.integer({ min: dayNumber("2000-01-01"), max: dayNumber("2040-01-01") }),
      first: fc.integer({ min: 1, max: 1500 }),
      rises: fc.array(fc.integer({ min: 0, max: 30 }), { minLength: 4, maxLength: 4 }),
      rate: fc.integer({ min: -3, max: 10 }),
    });
    fc.assert(
      fc.property(curves, ({ day, first, rises, rate }) => {
        const [tradeDate, market] = [dayFromNumber(day), { discountCurve: flat(rate / 100) }];
        let points = first;
        const quotes = ["6M", "1Y", "3Y", "5Y"].map((tenor, at) => ({ tenor, parSpread: (points += rises[at]) / 1e4 }));
        const priced = quotes.map(({ tenor }) => onQuotes(quotes, { tradeDate, tenor }, market));
        priced.forEach(({ parSpread }, at) => expect(parSpread).toBeCloseTo(quotes[at].parSpread, 11));
        for (const kind of ["upfront", "quotedSpread"]) {
          const rewritten = quotes.map(({ tenor }, at) => ({ tenor, coupon: 0.01, [kind]: priced[at][kind] }));
          const again = onQuotes(rewritten, { tradeDate }, market);
          expect(again.survival(priced[2].maturity)).toBeCloseTo(priced[3].survival(priced[2].maturity), 10);
        }
      }),
      { numRuns: 60 },
    );
  });

  it("is smooth where a negative rate cancels the hazard", () => {
    const quotes = [{ tenor: "5Y", parSpread: 0.006 }];
    const hazard = -Math.log(onQuotes(quotes, {}, { discountCurve: flat(-0.01) }).survival("2027-01-14"));
    const [below, at, above] = [-0.005, 0, 0.005].map(
      (gap) => onQuotes(quotes, {}, { discountCurve: flat(gap - hazard) }).upfront,
    );
    expect(at / Math.sqrt(below * above)).toBeCloseTo(-1, 4);
  });

  it("has a CS01 that is the change from quotes one basis point higher", () => {
    const at = (shift) =>
      onQuotes(
        [
          { tenor: "1Y", parSpread: 0.02 + shift },
          { tenor: "5Y", quotedSpread: 0.03 + shift, coupon: 0.05 },
        ],
        { tenor: "4Y", notional: 1e6 },
      );
    expect(at(0).cs01).toBeCloseTo(1e6 * (at(1e-4).upfront - at(0).upfront), 6);
  });
});

describe("doubtful input", () => {
  const FIVE = { tenor: "5Y", parSpread: 0.01 };
  it.each([
    ["NEGATIVE_HAZARD", "5Y", [FIVE, { tenor: "1Y", parSpread: 0.2 }], {}],
    ["NEGATIVE_HAZARD", "5Y", [{ tenor: "5Y", upfront: -0.2, coupon: 0.01 }], {}],
    ["QUOTE_OUT_OF_REACH", "5Y", [{ tenor: "5Y", upfront: 0.7, coupon: 0.01 }], {}],
    ["REPEATED", "60M", [FIVE, { tenor: "60M", parSpread: 0.02 }], {}],
    ["MATURED", "trade.maturity", [FIVE], { tenor: undefined, maturity: "2025-12-20" }],
    ["ONE_OF", "trade", [FIVE], { maturity: "2030-12-20" }],
    ["ONE_OF", "market.quotes[0]", [{ tenor: "5Y", upfront: 0.01 }], {}],
    ["NOT_A_TENOR", "five", [FIVE], { tenor: "five" }],
    ["NOT_A_SPREAD", "basis points", [{ tenor: "5Y", parSpread: 120 }], {}],
  ])("is refused as %s, naming %s", (reason, mention, quotes, trade) => {
    const refusal = expect.objectContaining({ reason, message: expect.stringContaining(mention) });
    expect(() => onQuotes(quotes, trade)).toThrow(refusal);
  });

  it("is priced with a warning where it can be", () => {
    const trade = { tradeDate: "2026-01-17", tenor: undefined, maturity: "2033-01-05", coupon: 1 };
    const { notices } = onQuotes([FIVE], trade, { discountCurve: [] });
    expect(notices.map(({ reason }) => reason)).toEqual([
      "WEEKEND_TRADE",
      "ODD_MATURITY",
      "BEYOND_QUOTES",
      "NO_DISCOUNTING",
      "PERHAPS_PERCENT",
    ]);
  });
});
