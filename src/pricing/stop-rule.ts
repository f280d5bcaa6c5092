import { defaultRating, type Network } from "../model/network.ts";

export type Trigger = "DEFAULT" | "JUMP" | "DOWNGRADE";

/**
 * When a contract ends: with a payout when the `nth` distinct member is triggered, or with none when the seller
 * defaults. The members are the first names of the network, the seller comes next, and all of them start alive.
 */
export interface StopRule {
  trigger: Trigger;
  members: number;
  nth: number;
  hasSeller: boolean;
}

/** Whether a member that started in the rating `start` is triggered by holding `rating`. */
export function isTriggered(trigger: Trigger, start: number, rating: number, defaultPlace: number): boolean {
  if (trigger === "DEFAULT") return rating === defaultPlace;
  return trigger === "JUMP" ? rating !== start : rating > start;
}

/** What a member's trigger pays per unit of notional, by the last live rating it held. */
export const unitPayout = (trigger: Trigger, recovery: number[], lastLiveRating: number) =>
  trigger === "DEFAULT" ? 1 - recovery[lastLiveRating] : 1;

/** Whether a name that starts in `start` can hold `rating` while the contract runs. `position` counts as in the rule. */
export function mayHold(
  model: Pick<Network, "ratings">,
  rule: StopRule | undefined,
  position: number,
  start: number,
  rating: number,
): boolean {
  const defaultPlace = defaultRating(model);
  if (start === defaultPlace) return rating === defaultPlace;
  if (!rule) return true;
  if (position < rule.members) return rule.nth > 1 || !isTriggered(rule.trigger, start, rating, defaultPlace);
  return !(rule.hasSeller && position === rule.members && rating === defaultPlace);
}
