import { normalCdf, normalDensity } from "../../../numerics/normal.ts";

/** Below this, a probability is worked out in logarithms. */
const NEARLY_UNDERFLOWS = 1e-280;
const FAR_TAIL = 35;

/** A point on the normal line, with what the two cells beside it need. */
export class Edge {
  at = 0;
  density = 0;
  /** The mass of the nearer tail. */
  tail = 0;

  moveTo(at: number): void {
    const isFinite = Math.abs(at) < Infinity;
    this.at = at;
    this.density = isFinite ? normalDensity(at) : 0;
    this.tail = isFinite ? normalCdf(-Math.abs(at)) : 0;
  }
}

/** ln p for p = Φ(upper) − Φ(lower), with its derivatives in the two edges. It keeps its digits in both tails. */
export class NormalCell {
  logarithm = 0;
  /** φ(upper) / p and −φ(lower) / p. The mixed second derivative is minus their product. */
  upperSlope = 0;
  lowerSlope = 0;
  upperCurvature = 0;
  lowerCurvature = 0;

  between(lower: Edge, upper: Edge): void {
    const straddles = lower.at < 0 && upper.at > 0;
    const probability = straddles ? 1 - lower.tail - upper.tail : Math.abs(upper.tail - lower.tail);
    if (probability > NEARLY_UNDERFLOWS) {
      this.logarithm = Math.log(probability);
      this.upperSlope = upper.density / probability;
      this.lowerSlope = -lower.density / probability;
    } else {
      const [one, other] = [logTail(lower.at), logTail(upper.at)];
      this.logarithm = Math.max(one, other) + Math.log1p(-Math.exp(-Math.abs(one - other)));
      this.upperSlope = Math.exp(logDensity(upper.at) - this.logarithm);
      this.lowerSlope = -Math.exp(logDensity(lower.at) - this.logarithm);
    }
    this.upperCurvature = this.upperSlope === 0 ? 0 : -this.upperSlope * (upper.at + this.upperSlope);
    this.lowerCurvature = this.lowerSlope === 0 ? 0 : -this.lowerSlope * (lower.at + this.lowerSlope);
  }
}

const logDensity = (x: number) => -0.5 * (x * x + Math.log(2 * Math.PI));

/** ln Φ(−|x|). Far out, by the asymptotic series of Mills' ratio. */
function logTail(x: number): number {
  if (Math.abs(x) < FAR_TAIL) return Math.log(normalCdf(-Math.abs(x)));
  const t = 1 / (x * x);
  return logDensity(x) + 0.5 * Math.log(t) + Math.log1p(-t * (1 - 3 * t * (1 - 5 * t * (1 - 7 * t))));
}
