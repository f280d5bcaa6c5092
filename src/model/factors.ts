import { checkBetween, checkLabel, indexDistinct } from "../common/checks.ts";
import { badInput, listSome, quote } from "../common/errors.ts";
import type { AffineSpec, FactorSpec, JumpSource, LoadingSpec } from "./spec.ts";

/** The bound on any rate, level, weight or scale. It keeps their products far from overflow. */
export const LARGEST_PARAMETER = 1e6;

export const checkParameter = (field: string, value: number) => checkBetween(field, value, 0, LARGEST_PARAMETER);

/** dX = meanReversion (level − X) dt + volatility √X dW + Σ jumpWeights[s] dZ_s */
export interface Factor {
  id: string;
  initial: number;
  meanReversion: number;
  level: number;
  volatility: number;
  /** One per jump source. */
  jumpWeights: number[];
}

/** constant + Σ weights[f] X_f, with one weight per factor. */
export interface Affine {
  constant: number;
  weights: number[];
}

export const isConstant = (affine: Affine) => affine.weights.every((weight) => weight === 0);

export const scaleAffine = ({ constant, weights }: Affine, factor: number): Affine => ({
  constant: constant * factor,
  weights: weights.map((weight) => weight * factor),
});

export const addAffine = (a: Affine, b: Affine): Affine => ({
  constant: a.constant + b.constant,
  weights: a.weights.map((weight, place) => weight + b.weights[place]),
});

export function buildJumpSources(sources: JumpSource[]): JumpSource[] {
  const ids = sources.map(({ id }) => checkLabel("model.jumpSources: id", id));
  indexDistinct("model.jumpSources", ids);
  return sources.map(({ id, rate, meanSize }) => ({
    id,
    rate: checkParameter(`rate of jump source ${quote(id)}`, rate),
    meanSize: checkParameter(`meanSize of jump source ${quote(id)}`, meanSize),
  }));
}

export function buildFactors(specs: FactorSpec[], sources: JumpSource[]): Factor[] {
  const ids = specs.map(({ id }) => checkLabel("model.factors: id", id));
  indexDistinct("model.factors", ids);
  return specs.map((spec) => {
    const of = `of factor ${quote(spec.id)}`;
    return {
      id: spec.id,
      initial: checkParameter(`initial ${of}`, spec.initial),
      meanReversion: checkParameter(`meanReversion ${of}`, spec.meanReversion),
      level: checkParameter(`level ${of}`, spec.level),
      volatility: checkParameter(`volatility ${of}`, spec.volatility ?? 0),
      jumpWeights: weightsOn(`jumps ${of}`, spec.jumps, sources, "model.jumpSources"),
    };
  });
}

/** A clock cannot run backwards, so neither its constant nor its weights may be negative. */
export function buildClock(field: string, spec: AffineSpec, factors: Factor[]): Affine {
  return {
    constant: checkParameter(`${field}: constant`, spec.constant ?? 0),
    weights: weightsOn(field, spec.loadings, factors, "model.factors"),
  };
}

/** Weights are never negative: on an unbounded factor, a negative one can make a price infinite. */
export function weightsOn(
  field: string,
  loadings: LoadingSpec[] | undefined,
  targets: { id: string }[],
  list: string,
): number[] {
  const weights = targets.map(() => 0);
  if (!loadings) return weights;
  const named = loadings.map(({ on }) => on);
  indexDistinct(field, named);
  for (const { on, weight } of loadings) {
    const place = targets.findIndex(({ id }) => id === on);
    if (place < 0) {
      const known = listSome(targets.map(({ id }) => id)) || "none";
      throw badInput(`${field} loads on ${quote(on)}, which is not in ${list} (${known}). Add it there.`);
    }
    weights[place] = checkParameter(`${field}: weight on ${quote(on)}`, weight);
  }
  return weights;
}
