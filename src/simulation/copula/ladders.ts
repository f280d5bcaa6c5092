// Lays a book out for the kernel that draws ratings at the horizon. A name's ladder is its ascending thresholds.
import { range } from "../../common/lists.ts";
import { remembered } from "../../common/remembered.ts";
import { defaultRating, type Name } from "../../model/network.ts";
import { RecordTable } from "../../numerics/kernel-layout.ts";
import type { SimulationRequest } from "../outcomes.ts";
import type { CopulaPlan } from "./common-factors.ts";
import { LAYOUT } from "./layout.ts";
import { elapsedOn, Thresholds } from "./thresholds.ts";

const { BAND_SIZE, RUNGS_AT_ONCE } = LAYOUT.constants;

export interface Ladders {
  bandCount: number;
  bands: Uint8Array;
  names: Uint8Array;
  rungs: Float32Array;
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
    const firstRung = rungs.push(...own) - own.length;
    while (rungs.length % RUNGS_AT_ONCE > 0) rungs.push(Infinity);
    const stay = liveRatings - rating;
    const [low, high] = stay === 0 ? [Infinity, Infinity] : [own[stay - 1], own[stay] ?? Infinity];
    return { firstRung, low, high, moves: stay === 0 ? 1 : 1 - law[rating] };
  };
  const laddersFrom = network.ratings.map((_, rating) => remembered((elapsed: number) => layLadder(rating, elapsed)));
  const ladderOf = (name: Name) => laddersFrom[name.rating](elapsedOn(name, horizon));

  // A name's random numbers follow from its slot, so only the reference may set the order and the bands.
  const part = (place: number) => referenceSectorOf[place] + (place < firstAdded ? 0 : sectorOf.length);
  const before = reference.names;
  const order = range(before.length).sort(
    (a, b) =>
      part(a) - part(b) || before[a].rating - before[b].rating || before[a].clock.constant - before[b].clock.constant,
  );
  const names = new RecordTable(LAYOUT.records.Name, order.length);
  const bands: { firstSlot: number; size: number; sector: number; low: number; high: number }[] = [];
  let moves = 0;
  order.forEach((place, slot) => {
    const ladder = ladderOf(network.names[place]);
    names.set(slot, { firstRung: ladder.firstRung, place });
    moves += ladder.moves;
    if (slot % BAND_SIZE === 0 || sectorOf[place] !== sectorOf[order[slot - 1]]) {
      bands.push({ firstSlot: slot, size: 0, sector: sectorOf[place], low: -Infinity, high: Infinity });
    }
    const band = bands[bands.length - 1];
    band.size++;
    band.low = Math.max(band.low, ladder.low);
    band.high = Math.min(band.high, ladder.high);
  });
  return {
    bandCount: bands.length,
    bands: RecordTable.of(LAYOUT.records.Band, bands),
    names: names.bytes,
    rungs: Float32Array.from(rungs),
    moves,
  };
}
