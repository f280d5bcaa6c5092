import { addScaled, expm, frobeniusNorm, identity, type Matrix } from "../../numerics/matrix.ts";
import { quasiOptimization } from "./adjustments.ts";
import { minimizeLoss, type Found, type Search } from "./gauss-newton.ts";
import { principalLogarithm } from "./logarithm.ts";

/** Of exp(generator) from `matrix`, in the Frobenius norm. */
export const fitDistance = (generator: Matrix, matrix: Matrix) => frobeniusNorm(addScaled(expm(generator), matrix, -1));

/** A fit this close leaves nothing worth a second search. */
const CLOSE = 0.01;

/** The valid generator whose exponential is nearest to `matrix`. */
export function bestFit(matrix: Matrix, search: Search): Found {
  const target = matrix.flat();
  const searchFrom = (start: Matrix) =>
    minimizeLoss(start, search, {
      value: (probability, cell) => (probability - target[cell]) ** 2 / 2,
      slope: (probability, cell) => probability - target[cell],
      curvature: () => 1,
    });
  const distance = ({ generator }: Found) => fitDistance(generator, matrix);
  const logarithm = principalLogarithm(matrix);
  const projected = logarithm && searchFrom(quasiOptimization(logarithm));
  if (projected && distance(projected) < CLOSE) return projected;
  // Far from every generator's matrix, the logarithm is missing or can lead to a local minimum.
  const firstOrder = searchFrom(addScaled(matrix, identity(matrix.length), -1));
  return projected && distance(projected) <= distance(firstOrder) ? projected : firstOrder;
}
