// What effects will cost on a path, before any is run.
import { sum } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { isInert } from "../../model/effects.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { multipliersOf, type Cluster } from "../../model/clusters.ts";

/** The paths with the most defaults cost the most, so a cluster's are counted at this many times the mean. */
const BAD_PATH = 3;
/** Rounds of contagion that are counted. */
const ROUNDS = 3;

interface Typical {
  /** Per name: its cumulative default hazard without effects, and its clock's speed. */
  levels: Float64Array;
  scaleOf: Float64Array;
  horizon: number;
  migrates: boolean;
}

export function effectsWork(network: Network, clusters: Cluster[], typical: Typical): number {
  const { names, links, rates } = network;
  const { levels, scaleOf, horizon, migrates } = typical;
  const inDefault = defaultRating(network);
  const active = links.filter(({ effect }) => !isInert(effect));
  const chanceAt = (level: number, place: number) => (names[place].rating === inDefault ? 1 : -Math.expm1(-level));
  let chances = levels.map(chanceAt);
  for (let round = 0; round < ROUNDS; round++) {
    const raised = levels.slice();
    for (const { source, target, effect } of active) {
      const added = Math.max(0, effect.multiplier - 1) * levels[target] + effect.addHazard * horizon;
      raised[target] += chances[source] * Math.min(1, (added + effect.transfer * levels[source]) / 2);
    }
    chances = raised.map(chanceAt);
  }
  const eventsOf = (place: number) =>
    migrates ? -rates[names[place].rating][names[place].rating] * scaleOf[place] * horizon : levels[place];
  const followedShare = (place: number, multiplier: number) => Math.min(1, Math.abs(multiplier - 1) * eventsOf(place));
  const hits = new Float64Array(names.length);
  for (const { source, target } of active) hits[target] += chances[source];
  const followedByLinks = sum(
    active.map(({ source, target, effect }) => {
      return chances[source] * Math.min(1, followedShare(target, effect.multiplier) + hits[target]);
    }),
  );

  const clusterWork = (cluster: Cluster) => {
    const { members } = cluster;
    const { largestMultiplier, compounds } = multipliersOf(cluster);
    const defaults = sum(members.map((member) => chances[member]));
    const multiplier = compounds ? largestMultiplier ** (BAD_PATH * defaults) : largestMultiplier;
    const added = sum(cluster.effects.map(({ effect }) => effect.addHazard)) * horizon;
    const followed = sum(members.map((member) => Math.min(1, added + followedShare(member, multiplier))));
    const plans = compounds ? 1 + Math.min(members.length, BAD_PATH * defaults + followed) / 4 : 1;
    const whenActive = WORK_PER.screenedName * members.length + WORK_PER.followedName * followed * plans;
    return WORK_PER.followedName * defaults + Math.min(1, defaults) * whenActive;
  };

  const followed = followedByLinks + sum(chances) - sum(levels.map(chanceAt));
  return WORK_PER.screenedLink * sum(hits) + WORK_PER.followedName * followed + sum(clusters.map(clusterWork));
}
