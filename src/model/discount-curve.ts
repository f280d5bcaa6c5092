// Zero rates at given times. Forward rates are flat between them, and the last one holds for ever.
import { checkPositiveTime, checkRate, indexDistinct } from "../common/checks.ts";
import { badInput } from "../common/errors.ts";
import { caution, serious, type Notice } from "../common/notices.ts";
import { toDigits } from "../common/numbers.ts";
import type { ZeroRate } from "./spec.ts";

/** A forward rate is doubted if it is this far below both zero and the zero rates beside it, or this far above them. */
const DOUBTED = { below: 0.02, above: 0.1 };

/** Held for the longest time that is allowed, a lower one would overflow a discount factor times an amount. */
const LOWEST_LAST_FORWARD = -3;

/** Ascending in time. */
export function buildCurve(field: string, points: ZeroRate[], warnings: Notice[]): ZeroRate[] {
  const curve = points
    .map(({ time, rate }, index) => ({
      time: checkPositiveTime(`${field}[${index}].time`, time),
      rate: checkRate(`${field}[${index}].rate`, rate),
    }))
    .sort((a, b) => a.time - b.time);
  const times = curve.map(({ time }) => String(time));
  indexDistinct({ label: `${field}: time`, path: field }, times);
  const [from, to] = curve.slice(-2);
  if (to && forwardBetween(from, to) < LOWEST_LAST_FORWARD) {
    throw badInput(
      `${field} implies a forward rate below ${100 * LOWEST_LAST_FORWARD}% from ${from.time} to ${to.time} years, ` +
        "and for ever after. Correct those two points, or add a later one.",
      { reason: "IMPOSSIBLE_FORWARD_RATE", path: field, values: { from: from.time, to: to.time } },
    );
  }
  warnings.push(...forwardNotices(field, curve));
  return curve;
}

export const forwardBetween = (from: ZeroRate, to: ZeroRate) =>
  (to.rate * to.time - from.rate * from.time) / (to.time - from.time);

function forwardNotices(path: string, curve: ZeroRate[]): Notice[] {
  const doubted = curve.slice(1).flatMap((to, before) => {
    const from = curve[before];
    const forward = forwardBetween(from, to);
    const excess = Math.max(
      Math.min(0, from.rate, to.rate) - DOUBTED.below - forward,
      forward - Math.max(from.rate, to.rate) - DOUBTED.above,
    );
    return excess > 0 ? [{ from: from.time, to: to.time, forward, excess, last: to === curve.at(-1) }] : [];
  });
  const last = doubted.filter((period) => period.last);
  const worst = doubted.filter((period) => !period.last).sort((a, b) => b.excess - a.excess);
  return [...last, ...worst.slice(0, 1)].map(({ from, to, forward, last }) =>
    (last ? serious : caution)(
      `${path} implies a forward rate of ${toDigits(100 * forward, 3)}% from ${from} to ${to} years` +
        (last
          ? ", and holds it for ever after. Correct those two points, or add a later one."
          : ". Check those two points."),
      { reason: "IMPLAUSIBLE_FORWARD_RATE", path, values: { from, to, forward } },
    ),
  );
}
