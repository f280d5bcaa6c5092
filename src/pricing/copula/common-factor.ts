// Quadrature over what the names of a one-factor copula share: the normal factor, and under Student's law √(χ²/ν) too.
// The trapezoid rule converges geometrically here, and unlike Gauss-Hermite its spacing can follow the integrand.
import { sum } from "../../common/lists.ts";

export interface OneFactor {
  /** Per name, the square root of its asset correlation. Below 1. */
  loadings: number[];
  degreesOfFreedom?: number;
  /** Where a scenario has fixed the factor. */
  fixedFactor?: number;
}

export interface FactorNode {
  factor: number;
  /** √(χ²/ν), or 1. */
  scale: number;
  weight: number;
}

/** −ln of the density, against its peak, beyond which nodes are dropped. */
const TAIL = 22;

function rulesOf({ loadings, degreesOfFreedom, fixedFactor }: OneFactor) {
  const loading = loadings.reduce((most, each) => Math.max(most, each), 0);
  const own = 1 - loading ** 2;
  // The law of n names' defaults changes over about √(π / 2n) of a name's own deviation.
  const sharpness = (1 + (2 * loadings.length) / Math.PI) / own;
  const isRandom = fixedFactor === undefined && loading > 0;
  const factors = isRandom
    ? trapezoid(1 / Math.sqrt(1.2 + (sharpness / 2 + 1.5 / own) * loading ** 2), (z) => z ** 2 / 2)
    : [{ at: fixedFactor ?? 0, depth: 0 }];
  // In s = ln √(χ²/ν) the density is exp(ν s − ν e^(2s) / 2). Thresholds that matter lie within about 3 deviations.
  const blur = Math.sqrt(1 / sharpness + (isRandom ? Math.min(...loadings) ** 2 : 0));
  const scales = degreesOfFreedom
    ? trapezoid(
        1 / Math.sqrt(25 + 2.5 * degreesOfFreedom + (3 / blur) ** 2),
        (s) => degreesOfFreedom * (Math.expm1(2 * s) / 2 - s),
      )
    : [{ at: 0, depth: 0 }];
  return { factors, scales };
}

/** At least as many as `factorNodes` gives. */
export function nodeCount(copula: OneFactor): number {
  const { factors, scales } = rulesOf(copula);
  return factors.length * scales.length;
}

export function factorNodes(copula: OneFactor): FactorNode[] {
  const { factors, scales } = rulesOf(copula);
  const nodes = scales.flatMap((scale) =>
    factors
      .filter(({ depth }) => depth + scale.depth <= TAIL)
      .map(({ at, depth }) => ({ factor: at, scale: Math.exp(scale.at), weight: Math.exp(-depth - scale.depth) })),
  );
  const total = sum(nodes.map(({ weight }) => weight));
  return nodes.map((node) => ({ ...node, weight: node.weight / total }));
}

/** Even steps both ways from 0, where `depthAt`, which is −ln of a density, has its least value of 0. */
function trapezoid(spacing: number, depthAt: (x: number) => number) {
  const points = [{ at: 0, depth: 0 }];
  for (const step of [-spacing, spacing]) {
    for (let count = 1, depth; (depth = depthAt(count * step)) <= TAIL; count++)
      points.push({ at: count * step, depth });
  }
  return points;
}
