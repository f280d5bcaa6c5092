// Lays a book out for the kernel that draws ratings at the horizon. A name's ladder is its ascending thresholds.
import { range } from "../../common/lists.ts";
import { remembered } from "../../common/remembered.ts";
import { defaultRating, type Name } from "../../model/network.ts";
import { RecordTable } from "../../numerics/kernel-layout.ts";
import type { SimulationRequest } from "../outcomes.ts";
import type { CopulaPlan } from "./common-factors.ts";
import { LAYOUT } from "./layout.ts";
import { elapsedOn, Thresholds } from "./thresholds.ts";

export interface Ladders {
  runCount: number;
  runs: Uint8Array;
  places: Int32Array;
  rungs: Float64Array;
  /** The mean number of names that do not keep their ratings. */
  moves: number;
}

export function buildLadders(request: SimulationRequest, { copula, sectorOf, referenceSectorOf }: CopulaPlan): Ladders {
  const { network, reference, horizon, firstAdded = Infinity } = request;
  const thresholds = new Thresholds(network, copula.degreesOfFreedom);
  const liveRatings = defaultRating(network);
  const rungs: number[] = [];
  const layLadder = (rating: number, elapsed: number) => {
    const law = thresholds.law(rating, elapsed);
    const own = range(liveRatings).map((step) => thresholds.below(law, liveRatings - step));
    return { firstRung: rungs.push(...own) - own.length, moves: rating === liveRatings ? 1 : 1 - law[rating] };
  };
  const laddersFrom = network.ratings.map((_, rating) => remembered((elapsed: number) => layLadder(rating, elapsed)));
  const ladderOf = (name: Name) => laddersFrom[name.rating](elapsedOn(name, horizon));

  // A name's random numbers follow from its slot, so only the reference may set the order.
  const part = (place: number) => referenceSectorOf[place] + (place < firstAdded ? 0 : sectorOf.length);
  const before = reference.names;
  const order = range(before.length).sort(
    (a, b) =>
      part(a) - part(b) || before[a].rating - before[b].rating || before[a].clock.constant - before[b].clock.constant,
  );
  const runs: Record<keyof typeof LAYOUT.records.Run, number>[] = [];
  let moves = 0;
  order.forEach((place, slot) => {
    const name = network.names[place];
    const { firstRung, moves: chance } = ladderOf(name);
    const last = runs.at(-1);
    moves += chance;
    if (last?.firstRung === firstRung && last.sector === sectorOf[place]) last.endSlot++;
    else runs.push({ firstSlot: slot, endSlot: slot + 1, sector: sectorOf[place], rating: name.rating, firstRung });
  });
  const tables = { runs: RecordTable.of(LAYOUT.records.Run, runs), places: Int32Array.from(order) };
  return { ...tables, runCount: runs.length, rungs: Float64Array.from(rungs), moves };
}
