import { checkBetween, checkLabel, indexDistinct, labelOf, pathOf, type Field } from "../common/checks.ts";
import { badInput, listSome, inQuotes } from "../common/errors.ts";
import type { AffineSpec, FactorSpec, JumpSource, LoadingSpec } from "./spec.ts";

/** The bound on any rate, level, weight or scale. It keeps their products far from overflow. */
export const LARGEST_PARAMETER = 1e6;

export const checkParameter = (field: Field, value: number) => checkBetween(field, value, 0, LARGEST_PARAMETER);

/** dX = meanReversion (level − X) dt + volatility √X dW + Σ jumpWeights[s] dZ_s */
export interface Factor {
  id: string;
  initial: number;
  meanReversion: number;
  level: number;
  volatility: number;
  /** One per jump source. */
  jumpWeights: number[];
  /** For a backtest, which only simulates: each path starts from a draw of the long-run law, and not from `initial`. */
  startsInLongRun?: boolean;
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
  const ids = sources.map(({ id }, index) =>
    checkLabel({ label: "model.jumpSources: id", path: `model.jumpSources[${index}].id` }, id),
  );
  indexDistinct("model.jumpSources", ids);
  return sources.map(({ id, rate, meanSize }, index) => {
    const field = fieldsOf(`jump source ${inQuotes(id)}`, `model.jumpSources[${index}]`);
    return { id, rate: checkParameter(field("rate"), rate), meanSize: checkParameter(field("meanSize"), meanSize) };
  });
}

const fieldsOf = (owner: string, path: string) => (part: string) => ({
  label: `${part} of ${owner}`,
  path: `${path}.${part}`,
});

export function buildFactors(specs: FactorSpec[], sources: JumpSource[]): Factor[] {
  const ids = specs.map(({ id }, index) =>
    checkLabel({ label: "model.factors: id", path: `model.factors[${index}].id` }, id),
  );
  indexDistinct("model.factors", ids);
  return specs.map((spec, index) => {
    const field = fieldsOf(`factor ${inQuotes(spec.id)}`, `model.factors[${index}]`);
    return {
      id: spec.id,
      initial: checkParameter(field("initial"), spec.initial),
      meanReversion: checkParameter(field("meanReversion"), spec.meanReversion),
      level: checkParameter(field("level"), spec.level),
      volatility: checkParameter(field("volatility"), spec.volatility ?? 0),
      jumpWeights: weightsOn(field("jumps"), spec.jumps, sources, "model.jumpSources"),
    };
  });
}

/** A clock or a stress. Each scales rates, so neither its constant nor its weights may be negative. */
export function buildClock(field: Field, spec: AffineSpec, factors: Factor[]): Affine {
  const [label, path] = [labelOf(field), pathOf(field)];
  return {
    constant: checkParameter({ label: `${label}: constant`, path: `${path}.constant` }, spec.constant ?? 0),
    weights: weightsOn({ label, path: `${path}.loadings` }, spec.loadings, factors, "model.factors"),
  };
}

/** Weights are never negative: on an unbounded factor, a negative one can make a price infinite. */
export function weightsOn(
  field: Field,
  loadings: LoadingSpec[] | undefined,
  targets: { id: string }[],
  list: string,
): number[] {
  const weights = targets.map(() => 0);
  if (!loadings) return weights;
  const named = loadings.map(({ on }) => on);
  indexDistinct(field, named);
  loadings.forEach(({ on, weight }, index) => {
    const [label, path] = [labelOf(field), `${pathOf(field)}[${index}]`];
    const place = targets.findIndex(({ id }) => id === on);
    if (place < 0) {
      const known = targets.map(({ id }) => id);
      throw badInput(
        `${label} loads on ${inQuotes(on)}, which is not in ${list} (${listSome(known) || "none"}). Add it there.`,
        {
          reason: "UNKNOWN_LOADING",
          path: `${path}.on`,
          values: { on, known },
        },
      );
    }
    weights[place] = checkParameter({ label: `${label}: weight on ${inQuotes(on)}`, path: `${path}.weight` }, weight);
  });
  return weights;
}
