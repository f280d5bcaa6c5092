// The affine engine beside QuantLib's midpoint engine (Debian's quantlib-python), and a spread surface under jumps.
import { execFileSync } from "node:child_process";
import { range } from "../src/common/lists.ts";
import { scaleAffine } from "../dist/model/factors.js";
import { annuityOf } from "../dist/pricing/contracts/swaps.js";
import { paymentDates } from "../dist/pricing/schedule.js";
import { defaultLegs } from "../dist/pricing/single-name.js";
import { answer, cpuSeconds, EIGHT_GRADES, networkOf, on } from "./pricing-support.ts";
import { report } from "./support.ts";

const REPRICINGS = 20_000;

// Each round moves the hazard, so that QuantLib calculates anew. Python's own share of the loop is taken out.
const QUANTLIB = `
import time, QuantLib as ql
today = ql.Date(15, 1, 2026)
ql.Settings.instance().evaluationDate = today
days = ql.Actual365Fixed()
hazard = ql.SimpleQuote(0.02)
curve = ql.DefaultProbabilityTermStructureHandle(ql.FlatHazardRate(today, ql.QuoteHandle(hazard), days))
dates = ql.MakeSchedule(today, today + ql.Period("5Y"), ql.Period("3M"))
swap = ql.CreditDefaultSwap(ql.Protection.Buyer, 1, 0.01, dates, ql.Unadjusted, days)
swap.setPricingEngine(ql.MidPointCdsEngine(curve, 0.4, ql.YieldTermStructureHandle(ql.FlatForward(today, 0.03, days))))
def seconds(quote):
    start = time.process_time()
    for step in range(${REPRICINGS}):
        quote.setValue(0.02 + 1e-8 * step)
        swap.fairSpread()
    return time.process_time() - start
print(sorted(seconds(hazard) - seconds(ql.SimpleQuote(0)) for _ in range(5))[2])`;

const flat = networkOf({ generator: EIGHT_GRADES, shortRate: { constant: 0.03 } }, [{ id: "n", rating: "R3" }]);
const ours = cpuSeconds(() => {
  for (let step = 0; step < REPRICINGS; step++) {
    const [{ clock, rating, recovery }] = flat.names;
    const legs = defaultLegs(flat, { clock: scaleAffine(clock, 1 + 1e-8 * step), rating, recovery }, 5).legs(
      paymentDates(5, 4),
    );
    if (!(legs.payout / annuityOf(legs, true) > 0)) throw new Error("The swap has no spread.");
  }
});
const theirs = Number(execFileSync("/usr/bin/python3", ["-c", QUANTLIB], { encoding: "utf8" }));
report("5-year CDS on 8 grades", REPRICINGS / ours, "a second");
report("QuantLib's 5-year CDS on a flat hazard", REPRICINGS / theirs, "a second");
report("Beside QuantLib", theirs / ours, "times as fast", { atLeast: 1 });

const jumps = (weights) => on(weights).loadings;
const levy = networkOf(
  {
    generator: EIGHT_GRADES,
    jumpSources: [
      { id: "shared", rate: 0.5, meanSize: 1 },
      { id: "own", rate: 0.3, meanSize: 0.8 },
    ],
    factors: [
      { id: "rate", initial: 0.025, meanReversion: 0.3, level: 0.015, jumps: jumps({ shared: 0.02 }) },
      { id: "cycle", initial: 0.9, meanReversion: 0.8, level: 0.4, jumps: jumps({ shared: 0.8, own: 1 }) },
    ],
    clock: on({ cycle: 1 }),
    shortRate: on({ rate: 1 }),
  },
  [{ id: "n", rating: "R3" }],
);
const terms = { maturities: [0.5, 1, 2, 3, 4, 5, 7, 10, 20, 30], frequency: 4, recoveryOf: "PAR" };
const surface = cpuSeconds(() => range(7).map((rating) => answer(levy, { kind: "curve", name: 0, rating, terms })), 10);
report("Spreads for 7 ratings by 10 maturities to 30 years, under two Lévy factors", 1000 * surface, "ms", {
  atMost: 50,
});
