import { checkFraction, checkLabel, checkRate, indexDistinct } from "../common/checks.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import type { Notice } from "../common/notices.ts";
import { checkCopulaRules } from "./copula-rules.ts";
import { buildCopula, buildRecoveryRisk, type Copula, type RecoveryRisk } from "./copula.ts";
import { buildCurve } from "./discount-curve.ts";
import { buildEffect, NO_EFFECT, type Effect } from "./effects.ts";
import { buildClock, buildFactors, buildJumpSources, weightsOn, type Affine, type Factor } from "./factors.ts";
import { checkGenerator, TWO_STATES, type Generator } from "./generator.ts";
import { buildLinks, type Link } from "./links.ts";
import { buildQuotes, type QuotedCurve } from "./quotes.ts";
import type { EffectSpec, JumpSource, ModelSpec, ZeroRate } from "./spec.ts";
import { buildTermStructures, type TermStructures } from "./term-structures.ts";

export { inDefault, type Link } from "./links.ts";

export const USUAL_RECOVERY = 0.4;

export interface SectorEffect {
  sector: string;
  effect: Effect;
  /** If true, it acts once for each default of another name within its duration. If false, once while there is any. */
  compounds: boolean;
}

/** The part of a model that does not mention names. */
export interface Dynamics extends Generator {
  /** False if names are only alive or defaulted. */
  rated: boolean;
  unobservedRatings: string[];
  factors: Factor[];
  jumpSources: JumpSource[];
  shortRate: Affine;
  /** Ascending in time. Empty if the short rate stands as it is. */
  discountCurve: ZeroRate[];
  /** Added to the short rate after the curve is fitted. */
  rateShift: number;
  guaranteeEffect: Effect;
  sectorEffects: SectorEffect[];
  /** Acts once on a name while the default of another in its group lies within the duration. */
  groupEffect: Effect;
  /** Scales every downgrade and default rate, on top of the clock. */
  stress: Affine;
  copula?: Copula;
  recoveryRisk?: RecoveryRisk;
  /** They reach the engines as the names' `clockSteps`. */
  termStructures: TermStructures;
  warnings: Notice[];
}

/** A checked model with every default filled in, waiting for its names. */
export interface CreditModel extends Dynamics {
  clock: Affine;
  sectorClocks: Map<string, Affine>;
  /** One per live rating. */
  recovery: number[];
  links: Link<string>[];
  /** By the name's id. */
  quotes: Map<string, QuotedCurve>;
}

export function buildModel(spec: ModelSpec): CreditModel {
  const warnings: Notice[] = [];
  const generator = spec.generator && checkGenerator("model.generator", spec.generator, warnings);
  const { ratings, rates } = generator ?? TWO_STATES;
  const jumpSources = buildJumpSources(spec.jumpSources ?? []);
  const factors = buildFactors(spec.factors ?? [], jumpSources);
  const sectorClocks = spec.sectorClocks ?? [];
  const clockSectors = sectorClocks.map(({ sector }, index) =>
    checkLabel({ label: "model.sectorClocks: sector", path: `model.sectorClocks[${index}].sector` }, sector),
  );
  indexDistinct("model.sectorClocks", clockSectors);
  const effectOf = (field: string, effect?: EffectSpec) =>
    effect ? buildEffect(field, effect, generator, warnings) : NO_EFFECT;
  const model: CreditModel = {
    ratings,
    rates,
    rated: generator !== undefined,
    unobservedRatings: spec.unobservedRatings ?? [],
    factors,
    jumpSources,
    clock: buildClock("model.clock", spec.clock ?? { constant: 1 }, factors),
    sectorClocks: new Map(
      sectorClocks.map(({ sector, clock }, index) => {
        const field = { label: `clock of sector ${inQuotes(sector)}`, path: `model.sectorClocks[${index}].clock` };
        return [sector, buildClock(field, clock, factors)];
      }),
    ),
    shortRate: {
      constant: checkRate("model.shortRate.constant", spec.shortRate?.constant ?? 0),
      weights: weightsOn(
        { label: "model.shortRate", path: "model.shortRate.loadings" },
        spec.shortRate?.loadings,
        factors,
        "model.factors",
      ),
    },
    discountCurve: buildCurve("model.discountCurve", spec.discountCurve ?? [], warnings),
    rateShift: 0,
    recovery: buildRecovery(spec.recovery ?? [USUAL_RECOVERY], ratings.length - 1),
    links: buildLinks(spec.links ?? [], generator, warnings),
    guaranteeEffect: effectOf("model.guaranteeEffect", spec.guaranteeEffect),
    sectorEffects: (spec.sectorEffects ?? []).map(({ sector, effect, compounds = true }, index) => ({
      sector: checkLabel(`model.sectorEffects[${index}].sector`, sector),
      effect: effectOf(`model.sectorEffects[${index}].effect`, effect),
      compounds,
    })),
    groupEffect: effectOf("model.groupEffect", spec.groupEffect),
    stress: buildClock("model.stress", spec.stress ?? { constant: 1 }, factors),
    copula: spec.copula && buildCopula("model.copula", spec.copula),
    recoveryRisk: spec.recoveryRisk && buildRecoveryRisk(spec.recoveryRisk),
    termStructures: buildTermStructures(spec.termStructures ?? [], ratings),
    quotes: buildQuotes(spec.quotes ?? []),
    warnings,
  };
  checkCopulaRules(model);
  return model;
}

function buildRecovery(values: number[], liveRatings: number): number[] {
  if (values.length !== 1 && values.length !== liveRatings) {
    throw badInput(
      `model.recovery needs one value, or one per live rating (${liveRatings}), but has ${values.length}.`,
      { reason: "WRONG_LENGTH", path: "model.recovery", values: { length: values.length, expected: liveRatings } },
    );
  }
  values.forEach((value) => checkFraction("model.recovery", value));
  return values.length === 1 ? new Array<number>(liveRatings).fill(values[0]) : [...values];
}
