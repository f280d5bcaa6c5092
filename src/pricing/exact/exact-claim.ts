import { sum } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { packLegs, type CausesClaim, type Claim, type HorizonClaim, type LegsClaim } from "../claims.ts";
import { planOnPool } from "../copula/copula-claim.ts";
import { fitDiscounting, noDiscounting } from "../discounting.ts";
import { scopeOf } from "../influence.ts";
import { StateCursor } from "../joint/space.ts";
import { defaultLegs, singleNameWork } from "../single-name.ts";
import { clockOf } from "./clock.ts";
import { LegCurves } from "./legs.ts";
import { planProcess, type Engine, type Obstacle } from "./process.ts";
import { planStressedName } from "./stressed-name.ts";
import { forJointChain } from "./support.ts";
import { planTriggerLaw } from "./trigger-law.ts";

export interface ExactPlan {
  engine: Engine;
  work: number;
  run(): Float64Array;
}

/** The cheapest exact way to a claim's values, or why there is none. */
export function planExactly(claim: Claim): ExactPlan | Obstacle {
  const { network: scope } = scopeOf(claim.network, claim.names, claim.kind === "horizon" ? undefined : claim.rule);
  if (claim.kind !== "horizon" && claim.layer) return planOnPool(scope, claim);
  const network = forJointChain(scope, claim.horizon);
  if ("refusal" in network)
    return scope.copula ? planOnPool(scope, claim) : (planStressedName(scope, claim) ?? network);
  if (claim.kind === "horizon") return planHorizon(network, claim);
  return claim.kind === "legs" ? planLegs(network, claim) : planCauses(network, claim);
}

function planHorizon(network: Network, claim: HorizonClaim): ExactPlan | Obstacle {
  const { horizon, distinguish } = claim;
  const watched = claim.names.length;
  const process = planProcess(network, {
    horizon,
    distinguish: distinguish && ((place, rating) => (place < watched ? distinguish(place, rating) : 0)),
  });
  if ("refusal" in process) return process;
  const run = () => {
    const discounting = claim.discounted ? fitDiscounting(network, horizon) : noDiscounting(network);
    const law = process.start().evolution.law(horizon, discounting);
    const cursor = new StateCursor(process.space);
    const { ratings } = cursor;
    // A copula has no ratings between now and default.
    const lastLiveRatings = claim.network.copula
      ? network.names.map((name) => name.lastLiveRating)
      : cursor.lastLiveRatings;
    const outcome = { ratings, lastLiveRatings, defaulted: claim.names.map(() => 0), defaults: 0 };
    const defaultPlace = defaultRating(network);
    const totals = new Float64Array(claim.size);
    for (let state = 0; state < law.length; state++, cursor.advance()) {
      // Rounding can leave an impossible state a little below zero.
      if (law[state] <= 0) continue;
      outcome.defaults = 0;
      for (let place = 0; place < watched; place++) {
        if (ratings[place] === defaultPlace) outcome.defaulted[outcome.defaults++] = place;
      }
      claim.pay(outcome, law[state], totals);
    }
    return totals;
  };
  return { engine: process.engine, work: process.work + process.space.states * watched, run };
}

function planLegs(network: Network, claim: LegsClaim): ExactPlan | Obstacle {
  const { horizon, schedules, notionals } = claim;
  const datesWork = WORK_PER.paymentDate * sum(schedules.map((dates) => dates.length));
  const read = (curves: LegCurves) => packLegs(schedules.map((dates) => curves.legs(dates)));
  if (network.names.length === 1 && claim.rule.trigger === "DEFAULT" && notionals[0] === 1) {
    const [name] = network.names;
    const work = singleNameWork(network, clockOf(name), horizon) + datesWork;
    if (work < Infinity) return { engine: "AFFINE", work, run: () => read(defaultLegs(network, name, horizon)) };
  }
  const law = planTriggerLaw(network, claim);
  if ("refusal" in law) return law;
  const run = () => read(new LegCurves(law.curves(fitDiscounting(network, horizon))));
  return { engine: law.engine, work: law.work + datesWork, run };
}

function planCauses(network: Network, claim: CausesClaim): ExactPlan | Obstacle {
  const law = planTriggerLaw(network, claim);
  return "refusal" in law ? law : { engine: law.engine, work: law.work, run: () => law.causes() };
}
