// Values any claims on the paths of `simulation/`.
import { groupBy, range, sum } from "../common/lists.ts";
import { isConstant } from "../model/factors.ts";
import { defaultRating, type Network } from "../model/network.ts";
import { planChain, type ChainPlan } from "../simulation/chain-plan.ts";
import type { FactorPath } from "../simulation/factor-path.ts";
import { RatingChain, type OutcomeListener } from "../simulation/rating-chain.ts";
import { LEG, LEG_COUNT, sizeOf, type CausesClaim, type Claim, type HorizonClaim, type LegsClaim } from "./claims.ts";
import { fitDiscounting } from "./discounting.ts";
import { scopeOf } from "./influence.ts";
import { isTriggered, unitPayout } from "./stop-rule.ts";

/** Claims that one run of a rating chain serves. */
interface Stage {
  claims: Claim[];
  /** Per path. */
  work: number;
  /** A function that adds one path's amounts to the totals of each claim. */
  open(): (seed: number, path: number, totals: Float64Array[]) => void;
}

export class Simulation {
  /** How many values the claims have in all. */
  readonly size: number;
  readonly workPerPath: number;
  private readonly stages: Stage[];

  constructor(private readonly claims: Claim[]) {
    const atHorizons = groupBy(
      claims.filter((claim) => claim.kind === "horizon"),
      ({ network }) => network,
    );
    // Random numbers go by a name's place, so networks that are compared must have the same names in the same order.
    const cast = [...new Set([...atHorizons].flatMap(([network, [{ names }]]) => scopeOf(network, names).places))];
    this.stages = [
      ...[...atHorizons].map(([network, own]) => horizonStage(scopeOf(network, cast).network, own)),
      ...claims.filter((claim) => claim.kind !== "horizon").map(triggerStage),
    ];
    this.size = sum(claims.map(sizeOf));
    this.workPerPath = sum(this.stages.map(({ work }) => work));
  }

  /** The sums of the claims' amounts over each batch of paths, `size` to a batch. `edges` are the batches' first paths. */
  run(seed: number, edges: number[]): Float64Array {
    const totals = new Float64Array((edges.length - 1) * this.size);
    for (const stage of this.stages) {
      const addPath = stage.open();
      for (let batch = 0; batch < edges.length - 1; batch++) {
        const all = this.byClaim(totals.subarray(batch * this.size));
        const own = stage.claims.map((claim) => all[this.claims.indexOf(claim)]);
        for (let path = edges[batch]; path < edges[batch + 1]; path++) addPath(seed, path, own);
      }
    }
    return totals;
  }

  /** Views of the first `size` values, one for each claim. */
  byClaim(values: Float64Array): Float64Array[] {
    let end = 0;
    return this.claims.map((claim) => values.subarray(end, (end += sizeOf(claim))));
  }
}

/** Discount factors on the current path, at `dates` by their place, or at any time. */
function pathDiscounts(network: Network, horizon: number, factors: FactorPath) {
  const discounting = fitDiscounting(network, horizon);
  const { floating } = discounting;
  const random = !isConstant(floating);
  const floatingTo = (time: number) => (random ? Math.exp(-factors.integral(floating, time)) : 1);
  return {
    at: (time: number) => Math.exp(-discounting.shift(time)) * floatingTo(time),
    onDates(dates: number[]) {
      const fixed = dates.map((date) => Math.exp(-discounting.shift(date)));
      return (place: number) => fixed[place] * floatingTo(dates[place]);
    },
  };
}

/** Only a claim at the last of the horizons may read the ratings of live names. */
function horizonStage(network: Network, claims: HorizonClaim[]): Stage {
  const horizons = claims.map(({ horizon }) => horizon);
  const horizon = Math.max(...horizons);
  const watched = claims[0].names.length;
  const plan = planChain(network, Math.max(horizon, Number.EPSILON), horizons);
  const open = () => {
    const chain = new RatingChain(plan);
    const recorder = new OutcomeRecorder(plan, watched, defaultRating(network));
    const discount = pathDiscounts(network, horizon, chain.factors).onDates(horizons);
    return (seed: number, path: number, totals: Float64Array[]) => {
      chain.run(seed, path);
      recorder.reset();
      chain.reportOutcomes(recorder);
      for (let index = 0; index < claims.length; index++) {
        recorder.listDefaultsBy(horizons[index]);
        claims[index].pay(recorder, claims[index].discounted ? discount(index) : 1, totals[index]);
      }
    };
  };
  return { claims, work: plan.work + claims.length * (5 + watched / 4), open };
}

/** The `Outcome` of a path, for the first `watched` names. */
class OutcomeRecorder implements OutcomeListener {
  readonly ratings: Uint8Array;
  readonly lastLiveRatings: Uint8Array;
  readonly defaulted: Int32Array;
  defaults = 0;
  private readonly startingRatings: Uint8Array;
  /** Every default of the path, and its time. */
  private readonly fallen: Int32Array;
  private readonly times: Float64Array;
  private count = 0;

  constructor(
    plan: ChainPlan,
    private readonly watched: number,
    private readonly defaultPlace: number,
  ) {
    this.startingRatings = plan.names.rating.subarray(0, watched);
    this.ratings = new Uint8Array(watched);
    this.lastLiveRatings = new Uint8Array(watched);
    this.defaulted = new Int32Array(watched);
    this.fallen = new Int32Array(watched);
    this.times = new Float64Array(watched);
  }

  reset(): void {
    this.ratings.set(this.startingRatings);
    this.count = 0;
  }

  recordDefault(name: number, time: number, lastLiveRating: number): void {
    if (name >= this.watched) return;
    this.lastLiveRatings[name] = lastLiveRating;
    this.times[this.count] = time;
    this.fallen[this.count++] = name;
  }

  recordMove(name: number, rating: number): void {
    if (name < this.watched) this.ratings[name] = rating;
  }

  listDefaultsBy(horizon: number): void {
    this.defaults = 0;
    for (let index = 0; index < this.count; index++) {
      const name = this.fallen[index];
      if (this.times[index] <= horizon) this.defaulted[this.defaults++] = name;
      this.ratings[name] = this.times[index] <= horizon ? this.defaultPlace : this.lastLiveRatings[name];
    }
  }
}

/** How a contract ended on one path. */
interface Ending {
  /** Infinity if it ran to the horizon. */
  time: number;
  /** The member that triggered it and the rating that this left, or −1 if none did. */
  member: number;
  from: number;
}

function triggerStage(claim: LegsClaim | CausesClaim): Stage {
  const { rule, horizon } = claim;
  const { network } = scopeOf(claim.network, claim.names, rule);
  const schedules = claim.kind === "legs" ? claim.schedules : [];
  // The same grid for legs and causes, so that both see the same paths.
  const plan = planChain(network, horizon);
  const defaultPlace = defaultRating(network);
  const open = () => {
    const ending: Ending = { time: Infinity, member: -1, from: -1 };
    const triggered = new Uint8Array(rule.members);
    let count = 0;
    const chain = new RatingChain(plan, (time, name, from, to) => {
      const isMember = name < rule.members;
      if (isMember) {
        if (triggered[name] === 1 || !isTriggered(rule.trigger, plan.names.rating[name], to, defaultPlace))
          return false;
        triggered[name] = 1;
        if (++count < rule.nth) return false;
      } else if (!(rule.hasSeller && name === rule.members && to === defaultPlace)) return false;
      ending.time = time;
      ending.member = isMember ? name : -1;
      ending.from = from;
      return true;
    });
    const pay = claim.kind === "legs" ? legsPayer(network, claim, chain.factors) : payCause;
    return (seed: number, path: number, totals: Float64Array[]) => {
      if (count > 0) triggered.fill(0);
      count = 0;
      ending.time = Infinity;
      ending.member = -1;
      chain.run(seed, path);
      pay(ending, totals[0]);
    };
  };
  const workPerDate = isConstant(network.shortRate) ? 1 : 10;
  return { claims: [claim], work: plan.work + workPerDate * sum(schedules.map((dates) => dates.length)), open };
}

function payCause({ member }: Ending, totals: Float64Array): void {
  if (member >= 0) totals[member]++;
}

function legsPayer(network: Network, { rule, schedules, notionals, horizon }: LegsClaim, factors: FactorPath) {
  const discounts = pathDiscounts(network, horizon, factors);
  const onDates = schedules.map((dates) => discounts.onDates(dates));
  const indexes = range(schedules.length);
  return ({ time, member, from }: Ending, totals: Float64Array) => {
    for (const schedule of indexes) {
      const dates = schedules[schedule];
      const at = LEG_COUNT * schedule;
      let paidUpTo = 0;
      let period = 0;
      for (; period < dates.length && dates[period] < time; paidUpTo = dates[period++]) {
        totals[at + LEG.coupons] += (dates[period] - paidUpTo) * onDates[schedule](period);
      }
      if (period === dates.length) totals[at + LEG.principal] += onDates[schedule](period - 1);
      else if (member >= 0) {
        const discount = discounts.at(time);
        totals[at + LEG.trigger] += discount;
        totals[at + LEG.accrual] += discount * (time - paidUpTo);
        totals[at + LEG.payout] +=
          discount * notionals[member] * unitPayout(rule.trigger, network.names[member].recovery, from);
      }
    }
  };
}
