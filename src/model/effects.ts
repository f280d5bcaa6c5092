// While effects are active on a name, its rate from rating k to rating l is
//
//   clock · rates[k][l] · (Π multiplier, if l is worse than k)
//   + (if l is default) Σ (addHazard + transfer · source's clock · model rates[source's last live rating][default])
//
// where `rates` are those of the last active effect that has any (links, then guarantees, then sectors), else the
// model's.
import { badInput } from "../common/errors.ts";
import type { Notice } from "../common/notices.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { checkParameter } from "./factors.ts";
import { checkGenerator, closeRows, type Generator } from "./generator.ts";
import type { EffectSpec } from "./spec.ts";

export interface Effect {
  /** Replace the target's generator. */
  rates?: Matrix;
  multiplier: number;
  addHazard: number;
  transfer: number;
}

export const NO_EFFECT: Effect = { multiplier: 1, addHazard: 0, transfer: 0 };

export const isInert = ({ rates, multiplier, addHazard, transfer }: Effect) =>
  !rates && multiplier === 1 && addHazard === 0 && transfer === 0;

/** `generator` is the model's own, if it has one. */
export function buildEffect(
  field: string,
  spec: EffectSpec,
  generator: Generator | undefined,
  warnings: Notice[],
): Effect {
  const effect: Effect = {
    multiplier: checkParameter(`${field}.multiplier`, spec.multiplier ?? 1),
    addHazard: checkParameter(`${field}.addHazard`, spec.addHazard ?? 0),
    transfer: checkParameter(`${field}.transfer`, spec.transfer ?? 0),
  };
  if (!spec.generator) return effect;
  if (!generator) throw badInput(`${field}.generator needs a model with ratings. Use multiplier or addHazard instead.`);
  const { ratings, rates } = checkGenerator(`${field}.generator`, spec.generator, warnings);
  if (ratings.join("\n") !== generator.ratings.join("\n")) {
    throw badInput(`${field}.generator must have the model's ratings in their order: ${generator.ratings.join(", ")}.`);
  }
  return { ...effect, rates };
}

/** The effect at `scale` times its distance from no effect. `base` is the model's rates. Rates stop at zero. */
export function scaleEffect(effect: Effect, scale: number, base: Matrix): Effect {
  if (scale === 1) return effect;
  if (scale === 0) return NO_EFFECT;
  const along = (from: number, to: number) => Math.max(0, from + scale * (to - from));
  return {
    rates: effect.rates && closeRows(effect.rates.map((row, k) => row.map((rate, l) => along(base[k][l], rate)))),
    multiplier: along(1, effect.multiplier),
    addHazard: scale * effect.addHazard,
    transfer: scale * effect.transfer,
  };
}
