import { checkFraction, checkLabel, checkPositiveTime, checkRate, indexDistinct } from "../common/checks.ts";
import { badInput, quote } from "../common/errors.ts";
import type { Notice } from "../common/notices.ts";
import { buildEffect, NO_EFFECT, type Effect } from "./effects.ts";
import { buildClock, buildFactors, buildJumpSources, weightsOn, type Affine, type Factor } from "./factors.ts";
import { checkGenerator, TWO_STATES, type Generator } from "./generator.ts";
import { RatingMatcher } from "./rating-symbols.ts";
import type { JumpSource, LinkSpec, ModelSpec, ZeroRate } from "./spec.ts";

const USUAL_RECOVERY = 0.4;

interface SectorEffect {
  sector: string;
  effect: Effect;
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
  warnings: Notice[];
}

/** `effect` acts on `target` while `source` holds a rating whose entry in `when` is true. */
export interface Link<Reference = number> {
  source: Reference;
  target: Reference;
  when: boolean[];
  effect: Effect;
}

/** A checked model with every default filled in, waiting for its names. */
export interface CreditModel extends Dynamics {
  clock: Affine;
  sectorClocks: Map<string, Affine>;
  /** One per live rating. */
  recovery: number[];
  links: Link<string>[];
}

export function buildModel(spec: ModelSpec): CreditModel {
  const warnings: Notice[] = [];
  const generator = spec.generator && checkGenerator("model.generator", spec.generator, warnings);
  const { ratings, rates } = generator ?? TWO_STATES;
  const jumpSources = buildJumpSources(spec.jumpSources ?? []);
  const factors = buildFactors(spec.factors ?? [], jumpSources);
  const sectorClocks = spec.sectorClocks ?? [];
  const clockSectors = sectorClocks.map(({ sector }) => checkLabel("model.sectorClocks: sector", sector));
  indexDistinct("model.sectorClocks", clockSectors);
  return {
    ratings,
    rates,
    rated: generator !== undefined,
    unobservedRatings: spec.unobservedRatings ?? [],
    factors,
    jumpSources,
    clock: buildClock("model.clock", spec.clock ?? { constant: 1 }, factors),
    sectorClocks: new Map(
      sectorClocks.map(({ sector, clock }) => [sector, buildClock(`clock of sector ${quote(sector)}`, clock, factors)]),
    ),
    shortRate: {
      constant: checkRate("model.shortRate.constant", spec.shortRate?.constant ?? 0),
      weights: weightsOn("model.shortRate", spec.shortRate?.loadings, factors, "model.factors"),
    },
    discountCurve: buildCurve(spec.discountCurve ?? []),
    rateShift: 0,
    recovery: buildRecovery(spec.recovery ?? [USUAL_RECOVERY], ratings.length - 1),
    links: buildLinks(spec.links ?? [], generator, warnings),
    guaranteeEffect: spec.guaranteeEffect
      ? buildEffect("model.guaranteeEffect", spec.guaranteeEffect, generator, warnings)
      : NO_EFFECT,
    sectorEffects: (spec.sectorEffects ?? []).map(({ sector, effect }, index) => ({
      sector: checkLabel(`model.sectorEffects[${index}].sector`, sector),
      effect: buildEffect(`model.sectorEffects[${index}].effect`, effect, generator, warnings),
    })),
    warnings,
  };
}

/** A link's `when` for "the source is in default". */
export const inDefault = (ratings: readonly string[]) => ratings.map((_, place) => place === ratings.length - 1);

function buildCurve(points: ZeroRate[]): ZeroRate[] {
  const curve = points
    .map(({ time, rate }, index) => ({
      time: checkPositiveTime(`model.discountCurve[${index}].time`, time),
      rate: checkRate(`model.discountCurve[${index}].rate`, rate),
    }))
    .sort((a, b) => a.time - b.time);
  const times = curve.map(({ time }) => String(time));
  indexDistinct("model.discountCurve: time", times);
  return curve;
}

function buildRecovery(values: number[], liveRatings: number): number[] {
  if (values.length !== 1 && values.length !== liveRatings) {
    throw badInput(
      `model.recovery needs one value, or one per live rating (${liveRatings}), but has ${values.length}.`,
    );
  }
  values.forEach((value) => checkFraction("model.recovery", value));
  return values.length === 1 ? new Array<number>(liveRatings).fill(values[0]) : [...values];
}

function buildLinks(specs: LinkSpec[], generator: Generator | undefined, warnings: Notice[]): Link<string>[] {
  const { ratings } = generator ?? TWO_STATES;
  const matcher = new RatingMatcher(ratings);
  const onDefault = inDefault(ratings);
  const buildWhen = (field: string, symbols: string[]) => {
    if (symbols.length === 0) throw badInput(`${field} is empty. Name a rating, or leave it out to mean default.`);
    const places = symbols.map((symbol) => {
      const place = matcher.match(symbol);
      if (place !== undefined) return place;
      throw badInput(`${field} has ${quote(symbol)}, which is none of the model's ratings: ${ratings.join(", ")}.`);
    });
    return ratings.map((_, place) => places.includes(place));
  };
  const links = specs.map(({ source, target, when, effect }, index) => {
    const field = `model.links[${index}]`;
    if (source === target) throw badInput(`${field} links ${quote(source)} to itself. Name another target.`);
    return {
      source: checkLabel(`${field}.source`, source),
      target: checkLabel(`${field}.target`, target),
      when: when ? buildWhen(`${field}.when`, when) : onDefault,
      effect: buildEffect(`${field}.effect`, effect, generator, warnings),
    };
  });
  warnings.push(...matcher.warnings());
  return links;
}
