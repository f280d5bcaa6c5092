// A clock or a stress multiplies the generator's rates, so one that is left empty or given as a hazard rescales them all.
import { inQuotes } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import type { Dynamics } from "../../model/credit-model.ts";
import { buildClock, type Affine, type Factor } from "../../model/factors.ts";
import type { AffineSpec, ModelSpec, NameSpec } from "../../model/spec.ts";

/** A scale on default probabilities is doubted beyond these factors from 1, and taken for a wrong unit beyond the last. */
const DOUBTED = { onPd: 1.5, onRatings: 2, gravely: 5 };

type Factors = Pick<Dynamics, "factors" | "jumpSources">;

/** Of an affine function's average over time. */
export interface Moments {
  mean: number;
  variance: number;
}

/** Over the next `horizon` years. The variance takes each factor at its mean, and the factors as independent. */
export function averagesOver(model: Factors, horizon: number): (affine: Affine) => Moments {
  const averages = model.factors.map((factor) => factorAverage(model, factor, horizon));
  return ({ constant, weights }) => ({
    mean: constant + sum(weights.map((weight, place) => weight * averages[place].mean)),
    variance: sum(weights.map((weight, place) => weight ** 2 * averages[place].variance)),
  });
}

function factorAverage({ jumpSources }: Factors, factor: Factor, horizon: number): Moments {
  const { initial, meanReversion, level, volatility, jumpWeights } = factor;
  const jumps = jumpSources.map(({ rate, meanSize }, place) => ({ rate, size: meanSize * jumpWeights[place] }));
  const drift = meanReversion * level + sum(jumps.map(({ rate, size }) => rate * size));
  // With x = κT, these are (1 − e^−x) / x, (1 − that) / x, and the mean of ((1 − e^−xu) / x)² over u in [0, 1].
  const x = meanReversion * horizon;
  const left = x < 1e-3 ? 1 : -Math.expm1(-x) / x;
  const gained = x < 1e-3 ? 1 / 2 : (1 - left) / x;
  const spread = x < 1e-3 ? 1 / 3 : (1 - 2 * left - Math.expm1(-2 * x) / (2 * x)) / x ** 2;
  const mean = initial * left + drift * horizon * gained;
  const noise = volatility ** 2 * mean + sum(jumps.map(({ rate, size }) => 2 * rate * size ** 2));
  return { mean, variance: noise * horizon * spread };
}

/** A clock or a stress as it was given, and the names that it acts on. */
interface Scale {
  label: string;
  path: string;
  spec: AffineSpec;
  /** How far from 1 it may be without a doubt. Infinite where it is the default intensity itself. */
  leeway: number;
}

export function clockNotices(model: ModelSpec, names: NameSpec[], dynamics: Factors, horizon: number): Notice[] {
  const averageOf = averagesOver(dynamics, horizon);
  const doubts = scalesInUse(model, names).flatMap((scale) => {
    const { mean } = averageOf(buildClock(scale.path, scale.spec, dynamics.factors));
    return mean === 0 || Math.max(mean, 1 / mean) > scale.leeway ? [{ ...scale, mean }] : [];
  });
  const stopped = doubts.filter(({ mean }) => mean === 0);
  const rescaling = doubts.filter(({ mean }) => mean > 0);
  return [
    ...(stopped.length > 0 ? [stoppedNotice(stopped)] : []),
    ...(rescaling.length > 0 ? [rescalingNotice(rescaling)] : []),
  ];
}

function scalesInUse(model: ModelSpec, names: NameSpec[]): Scale[] {
  const shared = new Map<string | undefined, Scale>();
  model.sectorClocks?.forEach(({ sector, clock: spec }, place) => {
    const label = `The clock of sector ${inQuotes(sector)}`;
    shared.set(sector, { label, path: `model.sectorClocks[${place}].clock`, spec, leeway: Infinity });
  });
  const common = model.clock && { label: "model.clock", path: "model.clock", spec: model.clock, leeway: Infinity };
  const used = new Set<Scale>();
  const quoted = new Set(model.quotes?.map(({ name }) => name));
  names.forEach(({ id, clock, sector, pd }, place) => {
    const own = clock && { label: `The clock of ${inQuotes(id)}`, path: `names[${place}].clock`, spec: clock };
    const scale = own ? { ...own, leeway: Infinity } : (shared.get(sector) ?? common);
    if (!scale || quoted.has(id)) return;
    // A rated name's own clock is there to set it apart from its rating.
    if (pd !== undefined && pd < 1) scale.leeway = DOUBTED.onPd;
    else if (model.generator && !own) scale.leeway = DOUBTED.onRatings;
    used.add(scale);
  });
  if (!model.stress) return [...used];
  return [...used, { label: "model.stress", path: "model.stress", spec: model.stress, leeway: DOUBTED.gravely }];
}

const others = ({ length }: Scale[]) => (length > 1 ? ` The same goes for ${length - 1} more.` : "");

function stoppedNotice(scales: Scale[]): Notice {
  const [{ label, path }] = scales;
  return serious(
    `${label} is empty or always 0, so nobody defaults at the rates that it scales. Its constant is 0 unless it is ` +
      `given: write {constant: 1} for no change.${others(scales)}`,
    { reason: "ZERO_CLOCK", path, values: { count: scales.length } },
  );
}

function rescalingNotice(scales: (Scale & { mean: number })[]): Notice {
  const distance = ({ mean }: { mean: number }) => Math.max(mean, 1 / mean);
  const worst = scales.reduce((most, scale) => (distance(scale) > distance(most) ? scale : most));
  const mean = toDigits(worst.mean, 3);
  return (distance(worst) > DOUBTED.gravely ? serious : caution)(
    `${worst.label} averages ${mean}, and multiplies the default rates that the ratings or pds give by that. ` +
      `To keep those rates, let it average 1.${others(scales)}`,
    { reason: "CLOCK_RESCALES", path: worst.path, values: { mean, count: scales.length } },
  );
}
