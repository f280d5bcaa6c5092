// Prices from market quotes: the standard CDS beside QuantLib (Debian's quantlib-python), a basket, and an index's tranches.
import { execFileSync } from "node:child_process";
import { standardCds } from "../dist/index.js";
import { range } from "../src/common/lists.ts";
import { answer, cpuSeconds, networkOf } from "./pricing-support.ts";
import { medianSeconds, report, withServer } from "./support.ts";

const FITS = 1000;
/** Made up, like every figure here. */
const SPREADS = { "6M": 0.004, "1Y": 0.005, "3Y": 0.009, "5Y": 0.013, "7Y": 0.016, "10Y": 0.018 };
const TRADES = ["1Y", "4Y", "5Y", "8Y"];
const RATE = 0.03;

const priced = (tenor, shift = 0) =>
  standardCds(
    { tradeDate: "2026-01-14", tenor, coupon: 0.01 },
    {
      discountCurve: [{ time: 30, rate: RATE }],
      quotes: Object.entries(SPREADS).map(([tenor, spread], at) => ({ tenor, parSpread: spread + (at ? 0 : shift) })),
    },
  );

/** Our curve: each quote's maturity, and the probability of surviving to it. */
const survivals = Object.keys(SPREADS).map((tenor) => [
  priced(tenor).maturity,
  priced(tenor).survival(priced(tenor).maturity),
]);

// Each round moves one quote, so that QuantLib fits anew on objects that it has already built.
const QUANTLIB = `
import json, math, time, QuantLib as ql
today = ql.Date(14, 1, 2026)
ql.Settings.instance().evaluationDate = today
calendar, rule, act360, last = ql.WeekendsOnly(), ql.DateGeneration.CDS2015, ql.Actual360(), ql.Actual360(True)
rates = ql.YieldTermStructureHandle(ql.FlatForward(today, ${RATE}, ql.Actual365Fixed()))
spreads = {tenor: ql.SimpleQuote(spread) for tenor, spread in ${JSON.stringify(SPREADS)}.items()}
helpers = [
    ql.SpreadCdsHelper(ql.QuoteHandle(quote), ql.Period(tenor), 0, calendar, ql.Quarterly, ql.Following, rule, act360,
                       0.4, rates, True, True, ql.Date(), last, True, ql.CreditDefaultSwap.ISDA)
    for tenor, quote in spreads.items()]
curve = ql.PiecewiseFlatHazardRate(today, helpers, ql.Actual365Fixed())
ours = [(today, 1)] + [(ql.DateParser.parseISO(day), alive) for day, alive in ${JSON.stringify(survivals)}]
hazards = [365 * math.log(before[1] / after[1]) / (after[0] - before[0]) for before, after in zip(ours, ours[1:])]
our_curve = ql.HazardRateCurve([day for day, _ in ours], hazards[:1] + hazards, ql.Actual365Fixed())
def trade(tenor, curve=curve):
    end = ql.Date(20, 12, 2025) + ql.Period(tenor)
    dates = ql.Schedule(today, end, ql.Period("3M"), calendar, ql.Following, ql.Unadjusted, rule, False)
    swap = ql.CreditDefaultSwap(ql.Protection.Buyer, 1, 0, 0.01, dates, ql.Following, act360, True, True, today,
                                calendar.advance(today, 3, ql.Days), ql.FaceValueClaim(), last, True, today)
    swap.setPricingEngine(ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(curve), 0.4, rates))
    return swap
upfronts = [[trade(tenor, each).fairUpfront() for tenor in ${JSON.stringify(TRADES)}] for each in (curve, our_curve)]
knots = [day.ISO() for day in curve.dates()[1:]]
swap = trade("4Y")
def seconds():
    start = time.process_time()
    for step in range(${FITS}):
        spreads["6M"].setValue(${SPREADS["6M"]} + 1e-8 * step)
        swap.fairUpfront()
    return time.process_time() - start
print(json.dumps({"upfronts": upfronts, "knots": knots, "seconds": sorted(seconds() for _ in range(3))[1]}))`;

const ours = cpuSeconds(() => range(FITS).forEach((step) => priced("4Y", 1e-8 * step)), 3);
const theirs = JSON.parse(execFileSync("/usr/bin/python3", ["-c", QUANTLIB], { encoding: "utf8" }));
const [ownKnots, sameKnots] = theirs.upfronts.map((upfronts) =>
  Math.max(...TRADES.map((tenor, at) => Math.abs(priced(tenor).upfront - upfronts[at]))),
);
report("Fitting six quotes and pricing on them, with the CS01's second fit", (1e6 * ours) / FITS, "µs");
report("QuantLib's fit and price", (1e6 * theirs.seconds) / FITS, "µs");
report("Beside QuantLib", theirs.seconds / ours, "times as fast", { atLeast: 5 });
// QuantLib's hazard steps a day or more after each maturity, which moves trades that lie between the quotes.
console.log(
  `The hazard steps on ${survivals.map(([day]) => day).join(" ")}, and QuantLib's on ${theirs.knots.join(" ")}`,
);
report("Largest difference in upfront, each on its own curve", ownKnots, "of the notional");
report("Largest difference in upfront, both on our curve", sameKnots, "of the notional", { atMost: 1e-5 });

const unlike = range(10).map((at) => ({
  id: `n${at}`,
  clock: { constant: 0.004 * (1 + at) },
  recovery: 0.2 + 0.04 * at,
}));
const basket = networkOf({ shortRate: { constant: RATE }, copula: { correlation: 0.3 } }, unlike);
const terms = { maturity: 5, frequency: 4, spread: 0, accrued: true };
const swap = { trigger: "DEFAULT", members: range(10), notionals: range(10).map((at) => 1 + at / 7), nth: 1, terms };
const first = cpuSeconds(() => answer(basket, { kind: "swap", swap }, { method: "EXACT" }), 20);
report("Exact first-to-default on 10 unlike names", 1000 * first, "ms", { atMost: 10 });

const names = range(125).map((at) => ({ id: `n${at}` }));
/** Five-year spreads from 25 to 400 basis points. Each round has its own, so that nothing can be remembered. */
const indexModel = (round) => ({
  shortRate: { constant: RATE },
  copula: { correlation: 0.3 },
  quotes: names.flatMap(({ id }, at) =>
    Object.entries({ 1: 0.45, 3: 0.7, 5: 1, 7: 1.15 }).map(([years, share]) => ({
      name: id,
      maturity: Number(years),
      spread: share * (0.0025 + 1e-6 * round) * 16 ** ((at / 124) ** 2),
    })),
  ),
});
const POINTS = [0, 0.03, 0.07, 0.1, 0.15, 0.3];
const tranches = (fields) => `query ($model: ModelInput!, $names: [NameInput!]!) {
  pricer(model: $model, names: $names, numerics: { method: EXACT }) {
    ${range(5).map((at) => `t${at}: tranche(attach: ${POINTS[at]}, detach: ${POINTS[at + 1]}, terms: { maturity: 5, spread: 0.01 }) { ${fields} }`)}
  } }`;

await withServer(async (server) => {
  const seconds = (fields) =>
    medianSeconds((round) => server.ask(tranches(fields), { model: indexModel(round), names }));
  const prices = await seconds("parSpread { value }");
  const sensitivities = await seconds("sensitivities { name cs01 { value } jumpToDefault { value } }");
  report("Fitting 125 curves of four quotes and pricing five tranches, through the API", prices, "s", { atMost: 1 });
  report("All 125 names' sensitivities for the five", sensitivities / prices, "times as long", { atMost: 10 });
});
