import { applyToRows, transposeInto } from "./flat-matrix.ts";

/** A series ends with the first term below this. */
export const NEGLIGIBLE = 1e-14;

/**
 * exp(± S h) and the integrals J(± h) of exp(S s) from 0 to ± h, for one generator S and step h. All four are made of
 * two series in (S h)², so they cost little more than one.
 */
export class StepMatrices {
  /** exp(S h), transposed: applied to a row of probabilities, it moves them over the step. */
  readonly forward: Float64Array;
  /** exp(−S h). */
  readonly backward: Float64Array;

  /** Σ (S h)^2k / (2k + 1)! and Σ (S h)^2k / (2k + 2)! */
  private readonly odd: Float64Array;
  private readonly even: Float64Array;
  private readonly square: Float64Array;
  private readonly scratch: [Float64Array, Float64Array];
  private readonly parts: [Float64Array, Float64Array];
  private step = NaN;

  constructor(
    private readonly generator: Float64Array,
    private readonly size: number,
  ) {
    const matrix = () => new Float64Array(size * size);
    [this.forward, this.backward, this.odd, this.even, this.square] = [
      matrix(),
      matrix(),
      matrix(),
      matrix(),
      matrix(),
    ];
    this.scratch = [matrix(), matrix()];
    this.parts = [new Float64Array(size), new Float64Array(size)];
  }

  /** Call it whenever the generator or the step has changed. */
  update(step: number): void {
    const { size, generator, forward, backward, odd } = this;
    const [transposed, sinh] = this.scratch;
    this.step = step;
    this.sumSeries(backward);
    transposeInto(generator, size, transposed);
    applyToRows(transposed, size, step, odd, sinh);
    for (let i = 0; i < size; i++) {
      for (let j = 0, at = i * size; j < size; j++, at++) {
        forward[j * size + i] = backward[at] + sinh[at];
        backward[at] -= sinh[at];
      }
    }
  }

  /** Writes J(h) v to `ahead` and J(−h) v to `behind`. */
  integrate(v: Float64Array, ahead: Float64Array, behind: Float64Array): void {
    const { size, step } = this;
    const [first, second] = this.parts;
    applyToRows(this.even, size, step, v, first);
    applyToRows(this.generator, size, step, first, second);
    applyToRows(this.odd, size, step, v, first);
    for (let i = 0; i < size; i++) {
      ahead[i] = second[i] + first[i];
      behind[i] = second[i] - first[i];
    }
  }

  /** Sets `odd` and `even`, and writes Σ (S h)^2k / (2k)! to `cosh`. */
  private sumSeries(cosh: Float64Array): void {
    const { size, generator, step, odd, even, square } = this;
    let [term, spare] = this.scratch;
    transposeInto(generator, size, spare);
    applyToRows(spare, size, (step * step) / 2, generator, term);
    transposeInto(term, size, square);
    for (let at = 0; at < cosh.length; at++) cosh[at] = odd[at] = even[at] = 0;
    for (let at = 0; at < cosh.length; at += size + 1) {
      cosh[at] = odd[at] = 1;
      even[at] = 1 / 2;
    }
    for (let order = 2, squareNorm = NaN; ; order += 2) {
      const oddShare = 1 / (order + 1);
      const evenShare = oddShare / (order + 2);
      let norm = 0;
      for (let at = 0; at < term.length; at++) {
        cosh[at] += term[at];
        odd[at] += term[at] * oddShare;
        even[at] += term[at] * evenShare;
        norm += Math.abs(term[at]);
      }
      if (order === 2) squareNorm = 2 * norm;
      if (!(norm * squareNorm * evenShare > NEGLIGIBLE)) return;
      applyToRows(square, size, 2 * evenShare, term, spare);
      const used = term;
      term = spare;
      spare = used;
    }
  }
}
