/** `miss` is the function's value at `x`. Where there is no zero, `x` is the nearer end of the range. */
export interface RisingRoot {
  x: number;
  miss: number;
  found: boolean;
}

const MOST_STEPS = 200;

/**
 * Where a rising function comes within `tolerance` of zero, between 0 and `most`. Secant steps from a positive `guess`,
 * kept inside what is known of the bracket: a function that is nearly linear takes five or six calls.
 */
export function findRisingRoot(f: (x: number) => number, guess: number, most: number, tolerance: number): RisingRoot {
  let [last, lastMiss] = [0, f(0)];
  if (lastMiss >= -tolerance) return { x: 0, miss: lastMiss, found: lastMiss <= tolerance };
  let [low, high] = [0, Infinity];
  let x = Math.min(guess, most);
  for (let step = 0; step < MOST_STEPS; step++) {
    const miss = f(x);
    if (Number.isNaN(miss)) return { x, miss, found: false };
    if (miss < 0) low = x;
    else high = x;
    if (Math.abs(miss) <= tolerance || high - low <= 4 * Number.EPSILON * low) return { x, miss, found: true };
    if (low === most) return { x, miss, found: false };
    const secant = x - (miss * (x - last)) / (miss - lastMiss);
    const closesIn = Math.abs(miss) < Math.abs(lastMiss) && secant > low && secant < high;
    [last, lastMiss] = [x, miss];
    x = Math.min(most, closesIn ? secant : high < Infinity ? (low + high) / 2 : 4 * x);
  }
  return { x: last, miss: lastMiss, found: false };
}
