import { groupBy, sum } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { planChain } from "../../simulation/chain/chain-plan.ts";
import { RatingChain, type MoveListener } from "../../simulation/chain/rating-chain.ts";
import { typicalLevels } from "../../simulation/fast/blocks.ts";
import { nameClocks } from "../../simulation/fast/clocks.ts";
import type { HorizonClaim } from "../claims.ts";
import { isLive, scopeOf } from "../influence.ts";
import { planFastPaths, suitFastPaths } from "./fast-paths.ts";
import { OutcomeRecorder } from "./outcome-recorder.ts";
import { pathDiscounts, type Paths, type Stage } from "./stage.ts";

/** For estimates of cost: contagion and bad years make defaults about this much more frequent. */
const WITH_CONTAGION = 1.5;

/** One stage for each list of names and each network, with that network's variants. */
export function horizonStages(claims: HorizonClaim[]): Stage[] {
  return [...groupBy(claims, ({ names }) => names.join()).values()].flatMap((compared) => {
    const byNetwork = groupBy(compared, ({ network, variantOf }) => variantOf?.network ?? network);
    // Random numbers go by a name's place, so networks that are compared must have the same names in the same order.
    const cast = [...new Set([...byNetwork.keys()].flatMap((network) => scopeOf(network, compared[0].names).places))];
    const plan = suitFastPaths(cast, compared) ? planFastPaths : planChainPaths;
    return [...byNetwork].map(([network, own]) => horizonStage(network, own, (each) => plan(each, cast, own)));
  });
}

/** Only a claim at the last of the horizons may read the ratings of live names. */
function horizonStage(network: Network, claims: HorizonClaim[], planPaths: (network: Network) => Paths): Stage {
  const horizons = claims.map(({ horizon }) => horizon);
  const base = planPaths(network);
  const variants = claims.map((claim) => claim.variantOf && planPaths(claim.network));
  const open = () => {
    const paths = base.open();
    const reruns = variants.map((variant) => variant?.open());
    const discount = pathDiscounts(network, Math.max(...horizons), paths.factors).onDates(horizons);
    return (seed: number, path: number, totals: Float64Array[]) => {
      const usual = paths.run(seed, path);
      if (!usual) return;
      for (let index = 0; index < claims.length; index++) {
        const claim = claims[index];
        const outcome = differs(claim, usual) ? reruns[index]?.run(seed, path) : usual;
        if (!outcome) continue;
        outcome.listDefaultsBy(claim.horizon);
        claim.pay(outcome, claim.discounted ? discount(index) : 1, totals[index]);
      }
    };
  };
  const chances = defaultChances(network, claims[0].names, Math.max(...horizons));
  const reruns = claims.map(({ variantOf }, index) =>
    variantOf ? chances[variantOf.source] * variants[index]!.work : 0,
  );
  const paying = claims.length * (WORK_PER.horizonClaim + WORK_PER.paidDefault * sum(chances));
  return { claims, work: base.work + sum(reruns) + paying, open };
}

function defaultChances(network: Network, names: number[], horizon: number): Float64Array {
  const watched = { ...network, names: names.map((place) => network.names[place]) };
  const years = Math.max(horizon, Number.EPSILON);
  const levels = typicalLevels(watched, nameClocks(watched, years), years);
  return levels.map((level, at) => (isLive(network, names[at]) ? -Math.expm1(-WITH_CONTAGION * level) : 1));
}

/** Whether a variant's path parts from the `usual` one: its source defaults while its target is alive. */
function differs({ variantOf }: HorizonClaim, usual: OutcomeRecorder): boolean {
  if (!variantOf) return false;
  const time = usual.defaultTime(variantOf.source);
  return time < Infinity && time <= usual.defaultTime(variantOf.target);
}

/** A path's `run` gives no outcome, and ends early, once it has more defaults than any of the claims pays on. */
function planChainPaths(whole: Network, cast: number[], claims: HorizonClaim[]): Paths {
  const { network } = scopeOf(whole, cast);
  const horizons = claims.map(({ horizon }) => horizon);
  const plan = planChain(network, Math.max(...horizons, Number.EPSILON), horizons);
  const [watched, defaultPlace] = [claims[0].names.length, defaultRating(network)];
  const mostDefaults = Math.max(...claims.map((claim) => claim.mostDefaults ?? Infinity));
  const open = () => {
    let defaults = 0;
    const count: MoveListener = (_time, name, _from, to) =>
      name < watched && to === defaultPlace && ++defaults > mostDefaults;
    const chain = new RatingChain(plan, mostDefaults < watched ? count : undefined);
    const recorder = new OutcomeRecorder(plan.names.rating.subarray(0, watched), defaultPlace);
    const run = (seed: number, path: number) => {
      defaults = 0;
      chain.run(seed, path);
      if (defaults > mostDefaults) return undefined;
      recorder.reset();
      chain.reportOutcomes(recorder);
      return recorder;
    };
    return { factors: chain.factors, run };
  };
  return { work: plan.work, open };
}
