import { addScaled, expm, identity, maxRowNorm, multiply, scale, solve, type Matrix } from "../../numerics/matrix.ts";

/** With a larger inverse, rounding decides whether the least eigenvalue is above zero. */
const LARGEST_INVERSE = 1e12;
const MOST_ROUNDS = 60;

const distance = (a: Matrix, b: Matrix) => maxRowNorm(addScaled(a, b, -1));

/**
 * The principal logarithm of a transition matrix, by inverse scaling and squaring: square roots until it is near the
 * identity, then a series. Undefined if an eigenvalue is zero or negative, as there is then no real one.
 */
export function principalLogarithm(matrix: Matrix): Matrix | undefined {
  const one = identity(matrix.length);
  const inverse = solve(matrix, one);
  if (!inverse || !(maxRowNorm(inverse) < LARGEST_INVERSE)) return undefined;
  let root: Matrix | undefined = matrix;
  let halvings = 0;
  for (; root && distance(root, one) > 0.25 && halvings < MOST_ROUNDS; halvings++) root = squareRoot(root);
  const small = root && logarithmNearIdentity(root);
  if (!small) return undefined;
  const logarithm = scale(small, 2 ** halvings);
  return Number.isFinite(maxRowNorm(logarithm)) && distance(expm(logarithm), matrix) < 1e-8 ? logarithm : undefined;
}

/** Denman and Beavers' iteration. It never converges if an eigenvalue is negative. */
function squareRoot(matrix: Matrix): Matrix | undefined {
  const one = identity(matrix.length);
  let [root, inverseRoot] = [matrix, one];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const [toRoot, toInverse] = [solve(inverseRoot, one), solve(root, one)];
    if (!toRoot || !toInverse) return undefined;
    // Convergence is quadratic, so the step that follows a gap this small leaves only rounding.
    const converged = distance(toRoot, root) < 1e-10;
    [root, inverseRoot] = [scale(addScaled(root, toRoot), 0.5), scale(addScaled(inverseRoot, toInverse), 0.5)];
    if (converged) return root;
  }
  return undefined;
}

/** ln A = 2 (Z + Z³/3 + Z⁵/5 + …) with Z = (A + I)⁻¹(A − I), whose norm is at most 1/7 here. */
function logarithmNearIdentity(matrix: Matrix): Matrix | undefined {
  const one = identity(matrix.length);
  const ratio = solve(addScaled(matrix, one), addScaled(matrix, one, -1));
  if (!ratio) return undefined;
  const square = multiply(ratio, ratio);
  let [power, series] = [ratio, ratio];
  for (let order = 3; order <= 21; order += 2) {
    power = multiply(power, square);
    series = addScaled(series, power, 1 / order);
  }
  return scale(series, 2);
}
