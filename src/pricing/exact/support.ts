// Which parts of the model the exact engines take. What they decline is simulated.
import { badInput } from "../../common/errors.ts";
import { isInert, NO_EFFECT, type Effect } from "../../model/effects.ts";
import { isConstant, scaleAffine } from "../../model/factors.ts";
import { hasUpgrades } from "../../model/generator.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { declinedPart, type Support } from "../../model/parts.ts";
import { foldConstantStress } from "../../model/scenario.ts";
import { generatorsOf } from "../joint/name-states.ts";
import type { Obstacle } from "./process.ts";

/**
 * The joint chain, and its special cases, which read its rates through the same `ActiveEffects`: one name (affine),
 * the first event, and the closed form. Its state holds no times, so no window can close.
 */
const JOINT_CHAIN: Support = {
  factors: "takes",
  stress: "declines",
  copula: "declines",
  recoveryRisk: "no bearing",
  links: "takes",
  sectorEffects: "takes",
  groupEffect: "declines",
  "name.clockSteps": "takes",
  "link.when": "takes",
  "link.until": "declines",
  "sectorEffect.compounds": "takes",
  "effect.rates": "takes",
  "effect.multiplier": "takes",
  "effect.addHazard": "takes",
  "effect.transfer": "takes",
  "effect.duration": "declines",
};

/** A scope with the same law up to `horizon` that the joint chain takes, or why there is none. */
export function forJointChain(scope: Network, horizon: number): Network | Obstacle {
  const network = asMarginal(groupsAsSectors(withStressFolded(withoutLateEndings(scope, horizon))));
  const declined = declinedPart(JOINT_CHAIN, network);
  if (!declined && !transfersFromLatestDefault(network)) return network;
  const { words, path, part } = declined ?? {
    words: "a transfer that does not compound",
    path: "model",
    part: "effect.transfer",
  };
  return {
    refusal: () =>
      badInput(`No exact engine applies: the model has ${words}. Leave numerics.method out, or make it MONTE_CARLO.`, {
        reason: "NO_EXACT_ENGINE",
        path,
        values: { part },
      }),
  };
}

/** A joint state does not tell which default was the latest. */
export const transfersFromLatestDefault = ({ sectorEffects }: Network) =>
  sectorEffects.some(({ compounds, effect }) => !compounds && effect.transfer > 0);

/** A window or a guarantee that outlasts the horizon is as good as endless. */
function withoutLateEndings(network: Network, horizon: number): Network {
  const lasting = (effect: Effect) =>
    effect.duration >= horizon && effect.duration < Infinity ? { ...effect, duration: Infinity } : effect;
  const isPast = (name: number) => network.names[name].rating === defaultRating(network);
  return {
    ...network,
    // Field by field: V8 gives each copy by a spread a shape of its own, which slows the joint chain sixfold.
    links: network.links.map(({ source, target, when, effect, until = Infinity }) => ({
      source,
      target,
      when,
      effect: lasting(effect),
      until: until >= horizon || isPast(source) ? undefined : until,
    })),
    sectorEffects: network.sectorEffects.map((own) => ({ ...own, effect: lasting(own.effect) })),
    groupEffect: lasting(network.groupEffect),
  };
}

/** Where nobody is upgraded, a random stress on constant clocks is a random clock. */
function withStressFolded(network: Network): Network {
  const { stress, names } = network;
  if (isConstant(stress)) return foldConstantStress(network);
  const upgrades = generatorsOf(network).some(hasUpgrades);
  if (upgrades || names.some(({ clock, clockSteps }) => clockSteps || !isConstant(clock))) return network;
  return {
    ...network,
    stress: { constant: 1, weights: stress.weights.map(() => 0) },
    names: names.map((name) => ({ ...name, clock: scaleAffine(stress, name.clock.constant) })),
  };
}

/** A group is a sector whose effect does not compound, so it can stand for one where sectors play no other part. */
function groupsAsSectors(network: Network): Network {
  const { names, groupEffect, sectorEffects, copula } = network;
  if (isInert(groupEffect) || sectorEffects.length > 0 || copula) return network;
  const groups = new Set(names.flatMap(({ group }) => group ?? []));
  return {
    ...network,
    names: names.map((name) => ({ ...name, sector: name.group })),
    sectorEffects: Array.from(groups, (sector) => ({ sector, effect: groupEffect, compounds: false })),
    groupEffect: NO_EFFECT,
  };
}

/** A copula leaves one name's law as it is, except that its recovery follows its starting rating. */
function asMarginal(network: Network): Network {
  const { copula, names } = network;
  if (!copula || copula.commonFactor !== undefined || names.length > 1) return network;
  const flat = names.map((name) => ({
    ...name,
    recovery: name.recovery.map(() => name.recovery[name.lastLiveRating]),
  }));
  return { ...network, copula: undefined, names: flat };
}
