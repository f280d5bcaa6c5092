// Exact values of claims on names that are independent given one common factor, or independent outright.
import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { foldConstantStress } from "../../model/scenario.ts";
import { packLegs, type CausesClaim, type Claim, type HorizonClaim, type LegsClaim } from "../claims.ts";
import { exceeds } from "../contracts/tranches.ts";
import { fitDiscounting } from "../discounting.ts";
import type { ExactPlan } from "../exact/exact-claim.ts";
import { noExactEngine, type Engine, type Obstacle } from "../exact/process.ts";
import type { Pool } from "./conditional.ts";
import { latticeFor, MOST_CELLS, type LossPayoff } from "./lattice.ts";
import { countLaw, subsetLaw } from "./laws.ts";
import { nthDefaultPayoff, passageCauses, passageLegs } from "./passage.ts";
import { curvesWork, passWork } from "./pool-work.ts";
import { lossRatesOf, marginalsWork, poolOf } from "./pool.ts";
import { outstandingShare, trancheLegs } from "./tranche.ts";

/** A string says what the names "have" that stands in the way. */
type Attempt = Omit<ExactPlan, "engine"> | string;

/** For a payoff that needs to know who defaulted, and not only how many. */
const MOST_TOLD_APART = 16;
const NO_LATTICE = "losses that fit on no lattice of a workable size";
/** Quadrature points for each payment date. */
const POINTS_PER_DATE = 40;

export const poolEngine = ({ copula }: Network): Engine => (copula ? "COPULA" : "INDEPENDENT");

export function planOnPool(scope: Network, claim: Claim): ExactPlan | Obstacle {
  const network = foldConstantStress(scope);
  const pool = poolOf(network, claim.horizon);
  const attempt =
    typeof pool === "string"
      ? pool
      : claim.kind === "horizon"
        ? planHorizon(network, pool, claim)
        : planSwap(network, pool, claim);
  if (typeof attempt !== "string") {
    return { ...attempt, engine: poolEngine(network), work: attempt.work + marginalsWork(network, claim.horizon) };
  }
  return {
    refusal: () =>
      badInput(noExactEngine(network, `have ${attempt}`), { reason: "NO_EXACT_ENGINE", path: "numerics.method" }),
  };
}

export const datesWork = (dates: number) => POINTS_PER_DATE * WORK_PER.paymentDate * dates;

function planSwap(network: Network, pool: Pool, claim: LegsClaim | CausesClaim): Attempt {
  const { rule, layer, horizon } = claim;
  const lossRates = lossRatesOf(network);
  if (!lossRates) return "recoveries that depend on the rating before default";
  const losses = claim.notionals.map((notional, member) => notional * lossRates[member]);
  if (layer && claim.kind === "legs") {
    const lattice = latticeFor(pool, outstandingShare(losses, layer.attach, layer.detach), horizon);
    if (!lattice) return NO_LATTICE;
    return {
      work: curvesWork(pool, lattice, horizon, false) + datesWork(claim.schedules.flat().length),
      run: () =>
        packLegs(claim.schedules.map((dates) => trancheLegs(pool, lattice, dates, fitDiscounting(network, horizon)))),
    };
  }
  if (!layer && rule.members * rule.nth > MOST_CELLS) return "too many defaults to count";
  const level = layer
    ? latticeFor(pool, notAbove(losses, layer.attach), horizon)
    : nthDefaultPayoff(rule.members, rule.nth);
  if (!level) return NO_LATTICE;
  const work = curvesWork(pool, level, horizon, true);
  if (claim.kind === "causes") return { work, run: () => passageCauses(pool, level, horizon) };
  const { schedules } = claim;
  return {
    work: work + datesWork(schedules.flat().length),
    run: () =>
      packLegs(passageLegs(pool, level, { payouts: losses, schedules, horizon }, fitDiscounting(network, horizon))),
  };
}

/** With an attachment of zero, any loss passes it, so its size does not matter. */
function notAbove(losses: number[], attach: number): LossPayoff {
  return {
    losses: attach > 0 ? losses : losses.map(Math.sign),
    reach: attach,
    at: (loss) => Number(!exceeds(loss, attach)),
  };
}

function planHorizon(network: Network, pool: Pool, claim: HorizonClaim): Attempt {
  const { horizon, countsOnly } = claim;
  if (claim.readsRatings && network.rated) return "ratings that a copula decides";
  const places = range(claim.names.length);
  if (!countsOnly && places.length > MOST_TOLD_APART) return `more than ${MOST_TOLD_APART} members to tell apart`;
  const outcomes = countsOnly ? places.length + 1 : 2 ** places.length;
  const run = () => {
    const discount = claim.discounted ? fitDiscounting(network, horizon).riskless(horizon) : 1;
    const lastLiveRatings = network.names.map(({ lastLiveRating }) => lastLiveRating);
    const totals = new Float64Array(claim.size);
    (countsOnly ? countLaw : subsetLaw)(pool, horizon).forEach((probability, outcome) => {
      const hasDefaulted = (place: number) => (countsOnly ? place < outcome : (outcome >> place) & 1);
      const defaulted = places.filter(hasDefaulted);
      const ratings = places.map((place) => (hasDefaulted(place) ? defaultRating(network) : lastLiveRatings[place]));
      claim.pay({ ratings, lastLiveRatings, defaulted, defaults: defaulted.length }, discount * probability, totals);
    });
    return totals;
  };
  return { work: passWork(pool, [outcomes], outcomes) + 10 * outcomes * places.length, run };
}
