// A tranche covers a pool's default losses between two levels. Names in default at time 0 count as lost then.
import { range, sum } from "../../common/lists.ts";
import type { Network } from "../../model/network.ts";
import { isLive } from "../influence.ts";

/** The losses above `attach` and up to `detach`. */
export interface Layer {
  attach: number;
  detach: number;
}

/** A loss counts as above a level only by more than rounding. */
export const exceeds = (loss: number, level: number) => loss > level * (1 + 1e-9);

export interface TrancheAtStart {
  /** The member whose default at time 0 took the loss above `attach`, if one did. */
  trigger?: number;
  /** The share of the tranche that those defaults leave. */
  left: number;
  live: number[];
  /** Of the live members. They and the `layer` that is left are in units of that layer's width. */
  notionals: number[];
  layer: Layer;
}

/** `layer` is in fractions of the total notional. */
export function trancheAtStart(network: Network, members: number[], notionals: number[], layer: Layer): TrancheAtStart {
  const total = sum(notionals);
  const [attach, detach] = [layer.attach * total, layer.detach * total];
  let trigger: number | undefined;
  let lost = 0;
  members.forEach((place, member) => {
    if (isLive(network, place)) return;
    const { recovery, lastLiveRating } = network.names[place];
    lost += notionals[member] * (1 - recovery[lastLiveRating]);
    if (exceeds(lost, attach)) trigger ??= member;
  });
  const width = exceeds(detach, lost) ? detach - Math.max(attach, lost) : 0;
  const live = width > 0 ? range(members.length).filter((member) => isLive(network, members[member])) : [];
  const cushion = width > 0 ? Math.max(0, attach - lost) / width : 0;
  return {
    trigger,
    left: Math.min(1, width / (detach - attach)),
    live,
    notionals: live.map((member) => notionals[member] / width),
    layer: { attach: cushion, detach: cushion + 1 },
  };
}
