// Claims at a horizon need only who defaults, so on many names they take the simulation of portfolios.
import { isConstant } from "../../model/factors.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { foldConstantStress } from "../../model/scenario.ts";
import { FastSimulation } from "../../simulation/fast/fast-simulation.ts";
import { planFast } from "../../simulation/fast/plan.ts";
import { suitsFastSimulation } from "../../simulation/fast/suitability.ts";
import type { SimulationRequest } from "../../simulation/outcomes.ts";
import type { HorizonClaim } from "../claims.ts";
import { scopeOf } from "../influence.ts";
import { OutcomeRecorder } from "./outcome-recorder.ts";
import type { Paths } from "./stage.ts";

/** With fewer, the general chain is as quick, and much quicker to set up. */
const FEWEST_NAMES = 64;

/** `claims` are all that are compared with each other. They take one simulation, to share its random numbers. */
export function suitFastPaths(cast: number[], claims: HorizonClaim[]): boolean {
  const needsMore = ({ readsRatings, discounted, network, unstressed }: HorizonClaim) =>
    !unstressed || readsRatings || (discounted && !isConstant(network.shortRate));
  if (cast.length < FEWEST_NAMES || claims.some(needsMore)) return false;
  // A variant has no part that its network lacks.
  const networks = new Set(claims.map(({ network, variantOf }) => variantOf?.network ?? network));
  return [...networks].every((network) => suitsFastSimulation(requestOf(network, cast, claims)));
}

export function planFastPaths(whole: Network, cast: number[], claims: HorizonClaim[]): Paths {
  const request = requestOf(whole, cast, claims);
  const { network, horizon } = request;
  const plan = planFast(request);
  const startingRatings = Uint8Array.from(claims[0].names, (_, position) => network.names[position].rating);
  const open = () => {
    const simulation = new FastSimulation(plan);
    const recorder = new OutcomeRecorder(startingRatings, defaultRating(network));
    const run = (seed: number, path: number) => {
      simulation.run(seed, path);
      const { defaulters, defaultTimes, lastRatings, defaultCount } = simulation.outcomes;
      recorder.reset();
      for (let at = 0; at < defaultCount; at++) {
        recorder.recordDefault(defaulters[at], Math.min(horizon, defaultTimes[at]), lastRatings[at]);
      }
      return recorder;
    };
    return { run };
  };
  return { work: plan.work, open };
}

function requestOf(whole: Network, cast: number[], claims: HorizonClaim[]): SimulationRequest {
  const { network: scoped, places } = scopeOf(whole, cast);
  // A pricer's paths have equal weights.
  const copula = scoped.copula && { ...scoped.copula, importanceLevel: undefined };
  const network = foldConstantStress({ ...scoped, copula });
  const unstressed = claims[0].unstressed!;
  const names = places.map((place) => unstressed.names[place]);
  const horizons = [...new Set(claims.map(({ horizon }) => horizon))].sort((a, b) => a - b);
  const timed = new Uint8Array(names.length).fill(Number(horizons.length > 1));
  for (const { variantOf } of claims) if (variantOf) timed[variantOf.source] = timed[variantOf.target] = 1;
  return {
    network,
    reference: foldConstantStress({ ...unstressed, names, links: [] }),
    horizon: Math.max(...horizons, Number.EPSILON),
    dates: horizons.slice(0, -1),
    migrations: false,
    lastRatings: network.names.some(({ recovery }) => recovery.some((value) => value !== recovery[0])),
    timed,
    exposures: new Float64Array(names.length),
  };
}
