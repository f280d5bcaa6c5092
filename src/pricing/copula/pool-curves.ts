// Functions of time that are averaged over the common factor, and the legs that follow from them. Near time 0 they go
// as fractional powers of t, so they are fitted in u = ∛(t / horizon), where they are smooth.
import { sum } from "../../common/lists.ts";
import { fitCurves, insidePanel, PANEL_POINTS, type Curve } from "../../numerics/curve.ts";
import { gaussLegendre } from "../../numerics/quadrature.ts";
import { mergeTimes } from "../../numerics/steps.ts";
import type { Discounting } from "../discounting.ts";
import type { Pool } from "./conditional.ts";

/** On a panel's last coefficients. Integrals over the panel are closer by several digits. */
const TOLERANCE = 1e-5;
const RULE = gaussLegendre(8);

export interface PoolCurves {
  /** Functions of u. */
  curves: Curve[];
  horizon: number;
  /** The times at which panels meet. */
  edges: number[];
}

/** Values at one time. A density in time must be multiplied by `stretch`, which is dt/du. */
type Sampler = (time: number, stretch: number) => ArrayLike<number>;

const knotsWithin = ({ knots }: Pool, horizon: number) => knots.filter((knot) => knot < horizon);

/** About how many times `fitPoolCurves` samples. */
export const sampleCount = (pool: Pool, horizon: number) => PANEL_POINTS * (3 + knotsWithin(pool, horizon).length);

/** `floors` has one entry per curve: the size below which it is only wanted to absolute accuracy. */
export function fitPoolCurves(pool: Pool, horizon: number, floors: number[], sampleAt: Sampler): PoolCurves {
  const hazard = sum(pool.marginals.map((name) => -Math.log1p(-Math.min(name.probability(horizon), 1 - 1e-16))));
  const edges: number[] = [];
  let end = 0;
  const sample = (points: number[]) => {
    end = points[points.length - 1];
    const values = floors.map((): number[] => []);
    for (const u of insidePanel(points)) {
      const row = sampleAt(horizon * u ** 3, 3 * horizon * u ** 2);
      values.forEach((own, curve) => own.push(row[curve]));
    }
    return values;
  };
  const source = {
    floors,
    sample,
    tolerance: TOLERANCE,
    // The first panel ends when a few defaults are expected.
    pace: 6 * Math.cbrt(hazard / 3),
    knots: knotsWithin(pool, horizon).map((knot) => Math.cbrt(knot / horizon)),
    accept: () => edges.push(horizon * end ** 3),
  };
  return { curves: fitCurves(source, 1), horizon, edges };
}

/** Present values that are linear in a curve G. Where G(0) is not zero, that much is paid at time 0. */
export interface LegReader {
  /** ∫ D dG, with D the discount factor. */
  paid(curve: Curve): number;
  /** ∫ (time since the last date) D dG */
  accrued(curve: Curve): number;
  /** Σ (period's length) D G, over the dates. */
  coupons(curve: Curve): number;
  /** D G at the last date. */
  principal(curve: Curve): number;
}

interface WeightedTime {
  u: number;
  weight: number;
}

/** Integrating by parts avoids the derivative of G. The forward rate must be constant between the discounting's knots. */
export function legReader({ horizon, edges }: PoolCurves, dates: number[], discounting: Discounting): LegReader {
  const uOf = (time: number) => Math.cbrt(time / horizon);
  const maturity = dates[dates.length - 1];
  const coupons = dates.map((date, period) => ({
    u: uOf(date),
    weight: (date - (dates[period - 1] ?? 0)) * discounting.riskless(date),
  }));
  const principal = [{ u: uOf(maturity), weight: discounting.riskless(maturity) }];
  const [paid, accrued] = [[...principal], [...coupons]];
  let [start, period] = [0, 0];
  for (const end of mergeTimes(dates, edges, discounting.knots).filter((time) => time <= maturity)) {
    const discount = discounting.riskless(start);
    const forward = Math.log(discount / discounting.riskless(end)) / (end - start);
    while (dates[period] < end) period++;
    const [first, width] = [uOf(start), uOf(end) - uOf(start)];
    RULE.nodes.forEach((node, place) => {
      const u = first + node * width;
      const time = horizon * u ** 3;
      const weight =
        RULE.weights[place] * width * 3 * horizon * u ** 2 * discount * Math.exp(-forward * (time - start));
      paid.push({ u, weight: weight * forward });
      accrued.push({ u, weight: weight * ((time - (dates[period - 1] ?? 0)) * forward - 1) });
    });
    start = end;
  }
  const reader = (points: WeightedTime[]) => (curve: Curve) =>
    points.reduce((total, { u, weight }) => total + weight * curve.at(u), 0);
  return { paid: reader(paid), accrued: reader(accrued), coupons: reader(coupons), principal: reader(principal) };
}
