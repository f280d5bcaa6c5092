import { clamp } from "../common/numbers.ts";

/**
 * A zero of `f` between `low` and `high`, where its signs must differ, to within `tolerance` in x.
 * Chandrupatla's method: inverse quadratic steps where they are safe, bisection otherwise.
 */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 1e-12): number {
  // The zero stays between a, the newest point, and b. c is the point last dropped.
  let [a, fa, b, fb] = [low, f(low), high, f(high)];
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (!(Math.sign(fa) === -Math.sign(fb))) throw new RangeError(`No sign change between ${low} and ${high}.`);
  let share = 0.5;
  for (;;) {
    const x = a + share * (b - a);
    const fx = f(x);
    if (Number.isNaN(fx)) throw new RangeError(`The function has no value at ${x}.`);
    const sameSide = Math.sign(fx) === Math.sign(fa);
    const [c, fc] = sameSide ? [a, fa] : [b, fb];
    if (!sameSide) [b, fb] = [a, fa];
    [a, fa] = [x, fx];
    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const least = (2 * Number.EPSILON * Math.abs(best) + tolerance / 2) / Math.abs(b - a);
    if (fa === 0 || least >= 0.5) return best;
    const [place, height] = [(a - b) / (c - b), (fa - fb) / (fc - fb)];
    const smooth = height ** 2 < place && (1 - height) ** 2 < 1 - place;
    const step = (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb));
    share = clamp(smooth ? step : 0.5, least, 1 - least);
  }
}
