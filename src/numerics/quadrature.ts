export interface QuadratureRule {
  /** Ascending. */
  nodes: number[];
  weights: number[];
}

/** The Gauss-Legendre rule on [0, 1], exact for polynomials of degree below 2 · points. */
export function gaussLegendre(points: number): QuadratureRule {
  const rule: QuadratureRule = { nodes: [], weights: [] };
  for (let k = 0; k < points; k++) {
    let x = Math.cos((Math.PI * (k + 0.75)) / (points + 0.5));
    // Newton's method doubles the digits of this first guess each round.
    for (let round = 0; round < 8; round++) {
      const { value, slope } = legendre(points, x);
      x -= value / slope;
    }
    rule.nodes.push((1 - x) / 2);
    rule.weights.push(1 / ((1 - x * x) * legendre(points, x).slope ** 2));
  }
  return rule;
}

function legendre(degree: number, x: number) {
  let [previous, value] = [1, x];
  for (let n = 2; n <= degree; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}
