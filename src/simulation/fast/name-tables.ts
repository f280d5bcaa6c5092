// The names as the kernel reads them, with their profiles and blocks.
import { Catalogue } from "../../common/buckets.ts";
import { isConstant } from "../../model/factors.ts";
import { defaultRating } from "../../model/network.ts";
import { RecordTable } from "../../numerics/kernel-layout.ts";
import type { CopulaPlan } from "../copula/common-factors.ts";
import type { SimulationRequest } from "../outcomes.ts";
import type { Blocks } from "./blocks.ts";
import type { NameClocks } from "./clocks.ts";
import { LAYOUT } from "./layout.ts";

/** What the tables of one plan are built from. */
export interface Arrangement extends Blocks {
  request: SimulationRequest;
  /** In a model with one live rating, its rate of default is part of the scales. */
  clocks: NameClocks;
  copula?: CopulaPlan;
}

/** `quadStarts` has each slot's first quad of links, and then their number. */
export function nameTables({ request, clocks, copula, order, starts }: Arrangement, quadStarts: Int32Array) {
  const { network, timed } = request;
  const inDefault = defaultRating(network);
  const migrates = inDefault > 1 && !copula;
  const stressed = migrates && !isConstant(network.stress);
  const scales = new Catalogue<number>();
  const clockKey = (place: number) =>
    (migrates ? scales.placeOf(clocks.scaleOf[place]) : (copula?.sectorOf[place] ?? 0)) * clocks.shapes.length +
    clocks.shapeOf[place];
  const profiles = new Catalogue<number>((place) => clockKey(place) * inDefault + network.names[place].lastLiveRating);
  const names = new RecordTable(LAYOUT.records.Name, order.length);
  const blocks = new RecordTable(LAYOUT.records.Block, starts.length - 1);
  const bounds: { profile: number; scale: number }[] = [];
  const startingDefaults: number[] = [];
  for (let block = 0; block < starts.length - 1; block++) {
    const largestScales = new Map<number, number>();
    for (let slot = starts[block]; slot < starts[block + 1]; slot++) {
      const place = order[slot];
      const { rating, lastLiveRating } = network.names[place];
      const [profile, scale] = [profiles.placeOf(place), clocks.scaleOf[place]];
      const [firstQuad, endQuad] = [quadStarts[slot], quadStarts[slot + 1]];
      const weight = inDefault > 1 ? 1 : scale;
      names.set(slot, { weight, scale, profile, firstQuad, endQuad, place, timed: timed[place], lastLiveRating });
      if (rating === inDefault) startingDefaults.push(slot);
      else largestScales.set(profile, Math.max(scale, largestScales.get(profile) ?? 0));
    }
    const firstBound = bounds.length;
    for (const [profile, scale] of largestScales) bounds.push({ profile, scale });
    const size = starts[block + 1] - starts[block];
    blocks.set(block, { firstSlot: starts[block], size, firstBound, endBound: bounds.length });
  }
  const stressedClocks = new Catalogue<number>(clockKey);
  const profileRecords = profiles.values.map((place) => ({
    rating: network.names[place].lastLiveRating,
    shape: clocks.shapeOf[place],
    copulaSector: copula?.sectorOf[place] ?? 0,
    stressedClock: stressed ? stressedClocks.placeOf(place) : -1,
    scale: migrates ? clocks.scaleOf[place] : 1,
  }));
  const clockRecords = stressedClocks.values.map((place) => ({
    shape: clocks.shapeOf[place],
    scale: clocks.scaleOf[place],
  }));
  return {
    settings: {
      nameCount: order.length,
      blockCount: starts.length - 1,
      profileCount: profileRecords.length,
      stressedClockCount: clockRecords.length,
      startingDefaultCount: startingDefaults.length,
    },
    tables: {
      names: names.bytes,
      blocks: blocks.bytes,
      bounds: RecordTable.of(LAYOUT.records.Bound, bounds),
      profiles: RecordTable.of(LAYOUT.records.Profile, profileRecords),
      stressedClocks: RecordTable.of(LAYOUT.records.StressedClock, clockRecords),
      startingDefaults: Int32Array.from(startingDefaults),
    },
    boundCount: bounds.length,
  };
}
