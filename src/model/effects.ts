// While effects are active on a name, its rate from rating k to rating l is
//
//   clock · rates[k][l] · (stress · Π multiplier, if l is worse than k)
//   + (if l is default) Σ (addHazard + transfer · source's clock · stress · model rates[source's last live rating][default])
//
// where `rates` are those of the last active effect that has any (links, then guarantees, then sectors, then the group),
// else the model's.
import { checkPositiveTime, labelOf, partOf, type Field } from "../common/checks.ts";
import { badInput } from "../common/errors.ts";
import type { Notice } from "../common/notices.ts";
import { MOST_REMEMBERED } from "../common/remembered.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { checkParameter } from "./factors.ts";
import { checkGenerator, closeRows, type Generator } from "./generator.ts";
import type { EffectSpec } from "./spec.ts";

/** Equal effects may be one object, so nobody may alter one. */
export interface Effect {
  /** Replace the target's generator. */
  rates?: Matrix;
  multiplier: number;
  addHazard: number;
  transfer: number;
  /** Years for which it acts after the default that set it off. Infinity for ever. */
  duration: number;
}

const NEUTRAL = { rates: undefined, multiplier: 1, addHazard: 0, transfer: 0, duration: Infinity } satisfies Record<
  keyof Effect,
  unknown
>;
export const NO_EFFECT: Effect = NEUTRAL;

/** A product of multipliers stops here, which is as good as instant and cannot overflow. */
export const LARGEST_MULTIPLIER = 1e100;

const EFFECT_FIELDS = Object.keys(NO_EFFECT) as (keyof Effect)[];

export const isInert = ({ rates, multiplier, addHazard, transfer }: Effect) =>
  !rates && multiplier === 1 && addHazard === 0 && transfer === 0;

/** Generators count as the same only if they are one object. */
export const sameEffect = (a: Effect, b: Effect) => a === b || EFFECT_FIELDS.every((field) => a[field] === b[field]);

/** A function that gives one object for all the equal effects that it is shown. */
export function effectSharer(): (effect: Effect) => Effect {
  const known = new Map<number, Effect>();
  return (effect) => {
    const hash = effect.multiplier + Math.PI * effect.addHazard + Math.E * effect.transfer + 1 / effect.duration;
    const candidate = known.get(hash);
    if (candidate && sameEffect(candidate, effect)) return candidate;
    if (known.size < MOST_REMEMBERED) known.set(hash, effect);
    return effect;
  };
}

/** `generator` is the model's own, if it has one. */
export function buildEffect(
  field: Field,
  spec: EffectSpec,
  generator: Generator | undefined,
  warnings: Notice[],
): Effect {
  return {
    rates: spec.generator && buildRates(labelOf(partOf(field, "generator")), spec.generator, generator, warnings),
    multiplier: checkParameter(partOf(field, "multiplier"), spec.multiplier ?? 1),
    addHazard: checkParameter(partOf(field, "addHazard"), spec.addHazard ?? 0),
    transfer: checkParameter(partOf(field, "transfer"), spec.transfer ?? 0),
    duration: spec.duration === undefined ? Infinity : checkPositiveTime(partOf(field, "duration"), spec.duration),
  };
}

function buildRates(path: string, own: Generator, generator: Generator | undefined, warnings: Notice[]): Matrix {
  if (!generator) {
    throw badInput(`${path} needs a model with ratings. Use multiplier or addHazard instead.`, {
      reason: "NEEDS_RATINGS",
      path,
    });
  }
  const { ratings, rates } = checkGenerator(path, own, warnings);
  if (ratings.join("\n") === generator.ratings.join("\n")) return rates;
  throw badInput(`${path} must have the model's ratings in their order: ${generator.ratings.join(", ")}.`, {
    reason: "RATINGS_DIFFER",
    path,
    values: { ratings, expected: generator.ratings },
  });
}

/** The effect at `scale` times its distance from no effect. `base` is the model's rates. Rates stop at zero. */
export function scaleEffect(effect: Effect, scale: number, base: Matrix): Effect {
  if (scale === 1) return effect;
  if (scale === 0) return effect.duration < Infinity ? { ...NO_EFFECT, duration: effect.duration } : NO_EFFECT;
  const along = (from: number, to: number) => Math.max(0, from + scale * (to - from));
  return {
    rates: effect.rates && closeRows(effect.rates.map((row, k) => row.map((rate, l) => along(base[k][l], rate)))),
    multiplier: along(1, effect.multiplier),
    addHazard: scale * effect.addHazard,
    transfer: scale * effect.transfer,
    duration: effect.duration,
  };
}
