/** A step function of time. `values[k]` holds after `knots[k − 1]` and up to `knots[k]`, and the last value for ever. */
export interface Steps {
  /** Ascending, and above zero. There is one fewer than there are values. */
  knots: number[];
  values: number[];
}

export function stepAt({ knots, values }: Steps, time: number): number {
  let step = 0;
  while (step < knots.length && knots[step] < time) step++;
  return values[step];
}

/** From time 0. */
export function stepIntegral({ knots, values }: Steps, time: number): number {
  let integral = 0;
  let start = 0;
  let step = 0;
  for (; step < knots.length && knots[step] < time; start = knots[step++]) {
    integral += values[step] * (knots[step] - start);
  }
  return integral + values[step] * (time - start);
}

export const scaleSteps = ({ knots, values }: Steps, factor: number): Steps => ({
  knots,
  values: values.map((value) => value * factor),
});

/** Ascending, each once. */
export const mergeTimes = (...lists: (readonly number[])[]) => [...new Set(lists.flat())].sort((a, b) => a - b);

/** Every time at which one of the functions steps. */
export const knotsOf = (functions: readonly (Steps | undefined)[]) =>
  mergeTimes(functions.flatMap((steps) => steps?.knots ?? []));
