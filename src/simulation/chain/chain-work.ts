// What a path will cost, before any is run.
import { groupBy, range, sum } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { isInert, type Effect } from "../../model/effects.ts";
import type { Affine } from "../../model/factors.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { dot } from "../../numerics/matrix.ts";

/** How often a multiplier below 1 usually visits its sector's members. */
const VISITS_TO_MEMBERS = 3;
/** The paths with the most defaults cost the most, so a sector's are counted at this many times the mean. */
const BAD_PATH = 3;

/** A rough figure for how far any clock runs by the horizon. It is for estimates of cost and for screening only. */
export function roughlyElapsed({ factors, jumpSources }: Network, horizon: number): (clock: Affine) => number {
  const typical = factors.map(({ initial, level, meanReversion, jumpWeights }) => {
    const inflow = sum(jumpWeights.map((weight, at) => weight * jumpSources[at].rate * jumpSources[at].meanSize));
    const span = Math.min(horizon, 1 / meanReversion);
    return initial * span + level * (horizon - span) + inflow * span * horizon;
  });
  return ({ constant, weights }) => constant * horizon + dot(weights, typical);
}

/** Counts the moves that names would make at their starting rates, and what those would set off. */
export function chainWork(network: Network, horizon: number): number {
  const { names, links, rates, sectorEffects, rated } = network;
  const elapsed = roughlyElapsed(network, horizon);
  // Default ends a name's moves, so a long horizon or a fast clock brings only so many.
  const most = rated ? 100 : 1;
  const moves = names.map(({ clock, rating }) => Math.min(most, -rates[rating][rating] * elapsed(clock)));
  const switches = sum(links.map(({ source, when }) => (when[names[source].rating] ? 1 : 0) + moves[source] / 4));
  const bySector = groupBy(sectorEffects.length > 0 ? range(names.length) : [], (name) => names[name].sector);

  const sectorWork = ({ sector, effect }: { sector: string; effect: Effect }) => {
    const members = isInert(effect) ? [] : (bySector.get(sector) ?? []);
    const chanceOf = (name: number) => rates[names[name].rating][defaultRating(network)] * elapsed(names[name].clock);
    const defaults = BAD_PATH * sum(members.map((name) => Math.min(1, chanceOf(name))));
    const growth = Math.min(1e9, effect.multiplier ** (defaults / 2));
    const extraMoves = Math.max(0, growth - 1) * sum(members.map((name) => moves[name]));
    const candidates = Math.min((members.length * rates.length) / 2, extraMoves) + defaults;
    const visits = effect.multiplier < 1 ? VISITS_TO_MEMBERS : effect.rates ? 1 : 1 / 4;
    return WORK_PER.thinningCandidate * candidates + WORK_PER.chainMove * visits * members.length;
  };

  const moving = WORK_PER.chainMove * (sum(moves) + switches);
  return WORK_PER.chainPath + WORK_PER.lookedAtName * names.length + moving + sum(sectorEffects.map(sectorWork));
}

/** The next reaction method plans every name, and each of an influence's targets again as a window opens or closes. */
export function nextReactionWork(
  network: Network,
  horizon: number,
  influences: { sources: number[]; targets: number[]; compounds: boolean; effect: Effect }[],
): number {
  const { names, rates, stress, copula, rated } = network;
  const elapsed = roughlyElapsed(network, horizon);
  const meanStress = Math.max(1, elapsed(stress) / horizon);
  const spans = names.map(({ clock, clockSteps = [] }) => {
    const constant = Math.max(clock.constant, ...clockSteps.map((step) => step.constant));
    return meanStress * elapsed({ ...clock, constant });
  });
  const moves = names.map(({ rating }, name) =>
    Math.min(rated && !copula ? 100 : 1, -rates[rating][rating] * spans[name]),
  );
  const chanceOf = (name: number) =>
    Math.min(1, BAD_PATH * rates[names[name].rating][defaultRating(network)] * spans[name]);
  const visits = influences.map(({ sources, targets, compounds, effect }) => {
    const openings = sum(sources.map(chanceOf));
    const everyTime = compounds || effect.addHazard + effect.transfer > 0;
    return targets.length * (everyTime ? openings : Math.min(openings, 1 + horizon / effect.duration));
  });
  return (
    WORK_PER.chainPath +
    WORK_PER.plannedName * (names.length * (copula ? 3 : 1) + 3 * sum(visits)) +
    WORK_PER.reaction * sum(moves)
  );
}
