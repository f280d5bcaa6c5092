// The one-factor Gaussian model of yearly cohorts (Gordy and Heitfield, 2002), with ordered outcomes. Given a year's
// standard normal factor Z, a member ends in outcome j or worse with probability Φ(threshold_j − loading · Z).
import { range, sum } from "../../../common/lists.ts";
import { dot } from "../../../numerics/matrix.ts";
import { Edge, NormalCell } from "./normal-cell.ts";
import { POSTERIOR_NODES, posteriorRule, type Expansion } from "./posterior-rule.ts";

/** One rating's members in one year. */
export interface Grade {
  /** By outcome, from best to worst. */
  counts: number[];
  /** Where its thresholds begin in the list of all. They descend, and there is one between each two outcomes. */
  firstThreshold: number;
}

/** The posterior of one year's factor. */
export interface FactorPosterior {
  mean: number;
  variance: number;
}

export interface CohortLikelihood {
  value: number;
  /** In the thresholds. */
  gradient: number[];
  /** Minus the Hessian in the thresholds. Only the lower triangle is filled. */
  information: Float64Array[];
  /** The derivative in the square of the loading. */
  varianceSlope: number;
  factors: FactorPosterior[];
}

/** The log-likelihood of one year at one value of its factor. `slope` and `curvature` move all thresholds together. */
class Node implements Expansion {
  value = 0;
  slope = 0;
  curvature = 0;
  readonly scores: Float64Array;
  /** The Hessian in the thresholds is tridiagonal: these are its entries (k, k) and (k, k − 1). */
  readonly diagonal: Float64Array;
  readonly subdiagonal: Float64Array;

  constructor(size: number) {
    [this.scores, this.diagonal, this.subdiagonal] = range(3).map(() => new Float64Array(size));
  }
}

export function cohortLikelihood(years: Grade[][], thresholds: number[], loading: number): CohortLikelihood {
  const total: CohortLikelihood = {
    value: 0,
    gradient: thresholds.map(() => 0),
    information: thresholds.map(() => new Float64Array(thresholds.length)),
    varianceSlope: 0,
    factors: [],
  };
  const nodes = range(POSTERIOR_NODES).map(() => new Node(thresholds.length));
  for (const grades of years) {
    const rule = posteriorRule((z) => {
      const { value, slope, curvature } = evaluate(nodes[0], grades, thresholds, -loading * z);
      return { value: value - 0.5 * z * z, slope: -loading * slope - z, curvature: loading ** 2 * curvature - 1 };
    });
    const heights = rule.nodes.map((z, k) => evaluate(nodes[k], grades, thresholds, -loading * z).value - 0.5 * z * z);
    const top = Math.max(...heights);
    const masses = heights.map((height, k) => rule.weights[k] * Math.exp(height - top));
    const mass = sum(masses);
    const weights = masses.map((part) => part / mass);
    const mean = dot(weights, rule.nodes);
    total.value += top + Math.log(mass / Math.sqrt(2 * Math.PI));
    const variance = sum(rule.nodes.map((z, k) => weights[k] * (z - mean) ** 2));
    total.factors.push({ mean, variance });
    // The two are equal by Stein's lemma. The first cancels at a small loading, and the second in a large cohort.
    total.varianceSlope +=
      variance < 0.5
        ? (mean ** 2 + variance - 1) / (2 * loading ** 2)
        : sum(nodes.map(({ slope, curvature }, k) => weights[k] * (slope ** 2 + curvature))) / 2;
    addDerivatives(total, nodes, weights);
  }
  return total;
}

const [ONE_EDGE, OTHER_EDGE, CELL] = [new Edge(), new Edge(), new NormalCell()];

/** Fills `node` for thresholds that are all moved by `shift`. */
function evaluate(node: Node, grades: Grade[], thresholds: number[], shift: number): Node {
  const { scores, diagonal, subdiagonal } = node;
  node.value = node.slope = node.curvature = 0;
  for (let k = 0; k < scores.length; k++) scores[k] = diagonal[k] = subdiagonal[k] = 0;
  for (const { counts, firstThreshold } of grades) {
    const worst = counts.length - 1;
    for (let outcome = 0; outcome <= worst; outcome++) {
      const upper = outcome % 2 === 0 ? ONE_EDGE : OTHER_EDGE;
      const lower = outcome % 2 === 0 ? OTHER_EDGE : ONE_EDGE;
      const below = firstThreshold + outcome;
      if (outcome === 0) upper.moveTo(Infinity);
      lower.moveTo(outcome < worst ? thresholds[below] + shift : -Infinity);
      const count = counts[outcome];
      if (count === 0) continue;
      CELL.between(lower, upper);
      const mixed = -count * CELL.upperSlope * CELL.lowerSlope;
      node.value += count * CELL.logarithm;
      node.slope += count * (CELL.upperSlope + CELL.lowerSlope);
      node.curvature += count * (CELL.upperCurvature + CELL.lowerCurvature) + 2 * mixed;
      if (outcome > 0) {
        scores[below - 1] += count * CELL.upperSlope;
        diagonal[below - 1] += count * CELL.upperCurvature;
      }
      if (outcome < worst) {
        scores[below] += count * CELL.lowerSlope;
        diagonal[below] += count * CELL.lowerCurvature;
        subdiagonal[below] = mixed;
      }
    }
  }
  return node;
}

/** Louis' identity: the score is the posterior mean of the nodes', and the Hessian their mean plus their covariance. */
function addDerivatives({ gradient, information }: CohortLikelihood, nodes: Node[], weights: number[]): void {
  const deviations = information.map((row, i) => {
    let mean = 0;
    for (let k = 0; k < nodes.length; k++) {
      mean += weights[k] * nodes[k].scores[i];
      row[i] -= weights[k] * nodes[k].diagonal[i];
      if (i > 0) row[i - 1] -= weights[k] * nodes[k].subdiagonal[i];
    }
    gradient[i] += mean;
    return nodes.map(({ scores }, k) => Math.sqrt(weights[k]) * (scores[i] - mean));
  });
  information.forEach((row, i) => {
    for (let j = 0; j <= i; j++) row[j] -= dot(deviations[i], deviations[j]);
  });
}
