// Which names share a stream of marks. It follows from the reference alone, so all variants meet the same marks.
import { range } from "../../common/lists.ts";
import { remembered } from "../../common/remembered.ts";
import { transitionMatrix } from "../../model/generator.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import type { SimulationRequest } from "../outcomes.ts";
import type { NameClocks } from "./clocks.ts";

/** A scenario that makes one name very risky has marks drawn for its whole block. */
export const LARGEST_BLOCK = 2048;
/** Marks that fall above their names' curves on a typical path. Starting a block costs about as much as this many. */
const WASTED_MARKS = 2.5;
const HIGHEST_LEVEL = 2;

export interface Blocks {
  /** The names' places, by slot. */
  order: Int32Array;
  slotOf: Int32Array;
  /** Each block's first slot, and then the number of names. */
  starts: number[];
}

/** Each name's cumulative default hazard by the horizon, on a typical path. */
export function typicalLevels(network: Network, { scaleOf }: NameClocks, horizon: number): Float64Array {
  const inDefault = defaultRating(network);
  const lawsAt = remembered((scale: number) => transitionMatrix(network.rates, scale * horizon));
  return scaleOf.map((scale, place) => {
    const { rating } = network.names[place];
    if (rating === inDefault) return 0;
    const level =
      inDefault === 1 ? network.rates[0][1] * scale * horizon : -Math.log1p(-lawsAt(scale)[rating][inDefault]);
    return Math.min(HIGHEST_LEVEL, level);
  });
}

/** `clocks` and `sectorOf` are the reference's. A block holds names that move together and are about as risky. */
export function cutBlocks(request: SimulationRequest, clocks: NameClocks, sectorOf?: Int32Array): Blocks {
  const { reference, horizon, firstAdded = Infinity } = request;
  const levels = typicalLevels(reference, clocks, horizon);
  const size = levels.length;
  const kinds = levels.map(
    (_, place) => (Number(place >= firstAdded) * size + (sectorOf?.[place] ?? 0)) * size + clocks.shapeOf[place],
  );
  const order = new Int32Array(range(size).sort((a, b) => kinds[a] - kinds[b] || levels[b] - levels[a]));
  const isAlike = (a: number, b: number) =>
    kinds[order[a]] === kinds[order[b]] && levels[order[a]] === levels[order[b]];
  const starts = [0];
  let wasted = 0;
  for (let slot = 0, end = 1; slot < size; slot = end++) {
    while (end < size && end - slot < LARGEST_BLOCK && isAlike(slot, end)) end++;
    const first = starts[starts.length - 1];
    wasted += (end - slot) * (levels[order[first]] - levels[order[slot]]);
    if (kinds[order[first]] === kinds[order[slot]] && wasted <= WASTED_MARKS && end - first <= LARGEST_BLOCK) continue;
    starts.push(slot);
    wasted = 0;
  }
  const slotOf = new Int32Array(size);
  order.forEach((place, slot) => (slotOf[place] = slot));
  return { order, slotOf, starts: [...starts, size] };
}
