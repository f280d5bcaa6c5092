// What the fast simulation leaves to the general chain.
import { sum } from "../../common/lists.ts";
import { isConstant, type Affine } from "../../model/factors.ts";
import { fastestExit } from "../../model/generator.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { declinedPart, type Support } from "../../model/parts.ts";
import { roughlyElapsed } from "../chain/chain-work.ts";
import type { SimulationRequest } from "../outcomes.ts";
import { nameClocks, planClocks } from "./clocks.ts";

/** A copula refuses the two parts that are declined here. */
const FAST: Support = {
  factors: "takes",
  stress: "takes",
  copula: "takes",
  recoveryRisk: "no bearing",
  links: "takes",
  sectorEffects: "takes",
  groupEffect: "takes",
  "name.clockSteps": "takes",
  "link.when": "declines",
  "link.until": "takes",
  "sectorEffect.compounds": "takes",
  "effect.rates": "declines",
  "effect.multiplier": "takes",
  "effect.addHazard": "takes",
  "effect.transfer": "takes",
  "effect.duration": "takes",
};

/** In moves of the liveliest rating by the horizon, on a typical path and on a path that never comes. */
const MOST_TYPICAL_MOVES = 24;
const MOST_EXTREME_MOVES = 500;
/** Of the mean size of a jump, or of what diffusion adds to a factor's integral. Both have exponential tails. */
const EXTREME_MULTIPLES = 25;
/** Nodes times shapes, or under a random stress times clocks and the square of the number of ratings. */
const MOST_GRID_ENTRIES = 2e6;

/** The reference has its say too, so that a model with and without its effects stays on the same random numbers. */
export function suitsFastSimulation({ network, reference, horizon, migrations }: SimulationRequest): boolean {
  if (network.copula) return !declinedPart(FAST, network);
  return (
    !migrations && [...new Set([network, reference])].every((own) => hasSimpleEffects(own) && isTame(own, horizon))
  );
}

/** A sector effect that compounds would have every followed member planned anew at every default. */
function hasSimpleEffects(network: Network): boolean {
  return (
    !declinedPart(FAST, network) &&
    !network.guaranteeEffect.rates &&
    network.sectorEffects.every(({ effect, compounds }) => !compounds || effect.multiplier === 1)
  );
}

function isTame(network: Network, horizon: number): boolean {
  const clocks = nameClocks(network, horizon);
  const { mostNodes } = planClocks(network, clocks, horizon, []);
  if (mostNodes * clocks.shapes.length > MOST_GRID_ENTRIES) return false;
  if (defaultRating(network) === 1) return true;
  const typical = roughlyElapsed(network, horizon);
  const excess = extremeExcess(network, horizon);
  const { stress } = network;
  const exit = fastestExit(network.rates) * Math.max(1, typical(stress) / horizon);
  const stressAtWorst = isConstant(stress) ? 1 : 1 + excess(stress) / Math.max(horizon, typical(stress));
  const shapeExcess = clocks.shapes.map(({ row: [constant, ...weights] }) => excess({ constant, weights }));
  const stressedClocks = new Set(isConstant(stress) ? [] : clocks.scaleOf).size * clocks.shapes.length;
  return (
    stressedClocks * mostNodes * network.ratings.length ** 2 <= MOST_GRID_ENTRIES &&
    clocks.scaleOf.every((scale, place) => {
      const extreme = (horizon + shapeExcess[clocks.shapeOf[place]]) * stressAtWorst;
      // Under a stress each step is a bridge of its own.
      const spans = isConstant(stress) ? 1 : Math.sqrt(mostNodes);
      return exit * scale * horizon <= MOST_TYPICAL_MOVES && exit * scale * extreme <= MOST_EXTREME_MOVES * spans;
    })
  );
}

/** How far beyond its typical run a clock can get by the horizon. */
function extremeExcess({ factors, jumpSources }: Network, horizon: number): (clock: Affine) => number {
  const excesses = factors.map(({ meanReversion, volatility, jumpWeights }) => {
    const span = Math.min(horizon, 1 / meanReversion);
    const jumps = sum(jumpWeights.map((weight, at) => weight * jumpSources[at].meanSize));
    return EXTREME_MULTIPLES * span * (jumps + volatility ** 2 * span);
  });
  return ({ weights }) => sum(weights.map((weight, place) => weight * excesses[place]));
}
