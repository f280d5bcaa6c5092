// Every engine says what it does with each part of the model. The parts are the fields of the model's types, so a new
// field does not compile until it is described here and each engine has decided on it.
import { badInput } from "../common/errors.ts";
import type { SectorEffect } from "./credit-model.ts";
import { isInert, type Effect } from "./effects.ts";
import { isConstant } from "./factors.ts";
import { hasLiveRating, type Link } from "./links.ts";
import type { Name, Network } from "./network.ts";

/** Fields that every engine reads, or that only qualify or lead to another part. */
interface Basic {
  network:
    | "ratings"
    | "rates"
    | "rated"
    | "unobservedRatings"
    | "jumpSources"
    | "shortRate"
    | "discountCurve"
    | "rateShift"
    | "guaranteeEffect"
    | "termStructures"
    | "names"
    | "warnings";
  name:
    "id" | "sector" | "group" | "rating" | "lastLiveRating" | "clock" | "recovery" | "debts" | "notional" | "quotes";
  link: "source" | "target" | "effect";
  sectorEffect: "sector" | "effect";
}

export type ModelPart =
  | Exclude<keyof Network, Basic["network"]>
  | `name.${Exclude<keyof Name, Basic["name"]>}`
  | `link.${Exclude<keyof Link, Basic["link"]>}`
  | `sectorEffect.${Exclude<keyof SectorEffect, Basic["sectorEffect"]>}`
  | `effect.${keyof Effect}`;

/** An engine takes a part, declines a model that has it, or answers a question on which the part has no bearing. */
export type Support = Record<ModelPart, "takes" | "declines" | "no bearing">;

interface Description {
  /** As a message names it, after "has". */
  words: string;
  path: string;
  isIn(network: Network): boolean;
}

const ofEffects = (words: string, has: (effect: Effect) => boolean): Description => ({
  words,
  path: "model",
  isIn: ({ links, sectorEffects, groupEffect }) =>
    has(groupEffect) || sectorEffects.some(({ effect }) => has(effect)) || links.some(({ effect }) => has(effect)),
});

const PARTS: Record<ModelPart, Description> = {
  factors: { words: "factors", path: "model.factors", isIn: ({ factors }) => factors.length > 0 },
  // `foldConstantStress` takes a constant one away.
  stress: {
    words: "a stress",
    path: "model.stress",
    isIn: ({ stress }) => !isConstant(stress) || stress.constant !== 1,
  },
  copula: { words: "a copula", path: "model.copula", isIn: ({ copula }) => copula !== undefined },
  recoveryRisk: {
    words: "random recoveries",
    path: "model.recoveryRisk",
    isIn: ({ recoveryRisk }) => recoveryRisk !== undefined,
  },
  links: { words: "links", path: "model.links", isIn: ({ links }) => links.length > 0 },
  sectorEffects: {
    words: "sector effects",
    path: "model.sectorEffects",
    isIn: ({ sectorEffects }) => sectorEffects.length > 0,
  },
  groupEffect: { words: "a group effect", path: "model.groupEffect", isIn: ({ groupEffect }) => !isInert(groupEffect) },
  "name.clockSteps": {
    words: "names fitted to quotes, or a calibration with a term structure",
    path: "model",
    isIn: ({ names }) => names.some(({ clockSteps, quotes }) => clockSteps ?? quotes),
  },
  "link.when": {
    words: "a link on a live rating",
    path: "model.links",
    isIn: ({ links }) => links.some(({ when }) => hasLiveRating(when)),
  },
  "link.until": {
    words: "a guarantee that expires",
    path: "model.guaranteeEffect",
    isIn: ({ links }) => links.some(({ until }) => until !== undefined),
  },
  "sectorEffect.compounds": {
    words: "a sector effect that does not compound",
    path: "model.sectorEffects",
    isIn: ({ sectorEffects }) => sectorEffects.some(({ compounds }) => !compounds),
  },
  "effect.rates": ofEffects("an effect with a generator", ({ rates }) => rates !== undefined),
  "effect.multiplier": ofEffects("an effect with a multiplier", ({ multiplier }) => multiplier !== 1),
  "effect.addHazard": ofEffects("an effect with an added hazard", ({ addHazard }) => addHazard > 0),
  "effect.transfer": ofEffects("an effect with a transfer", ({ transfer }) => transfer > 0),
  "effect.duration": ofEffects("an effect with a duration", ({ duration }) => duration < Infinity),
};

/** The first part of the network that the engine declines, if there is one. Guarantees count once they are links. */
export function declinedPart(support: Support, network: Network): (Description & { part: ModelPart }) | undefined {
  const part = (Object.keys(PARTS) as ModelPart[]).find(
    (part) => support[part] === "declines" && PARTS[part].isIn(network),
  );
  return part && { part, ...PARTS[part] };
}

/** Refuses a network that the engine declines. `engine` begins a sentence, and `advice` is one. */
export function requireSupport(support: Support, network: Network, engine: string, advice: string): void {
  const declined = declinedPart(support, network);
  if (!declined) return;
  const { words, path, part } = declined;
  throw badInput(`${engine} cannot take a model that has ${words}. ${advice}`, {
    reason: "UNSUPPORTED_PART",
    path,
    values: { part },
  });
}
