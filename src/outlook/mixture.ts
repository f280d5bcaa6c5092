/** The evidence and the answers, given one value of the hidden state. */
export interface Conditional {
  logLikelihood: number;
  /** Only called where the likelihood is positive. */
  values(): Float64Array;
}

/** A running weighted mean of vectors, with weights given by their logarithms so that none underflows. */
export class Mixture {
  logTotal = -Infinity;
  mean = new Float64Array(0);

  add(logWeight: number, values: Float64Array): void {
    if (logWeight === -Infinity) return;
    if (this.mean.length === 0) this.mean = new Float64Array(values.length);
    const largest = Math.max(this.logTotal, logWeight);
    const [old, added] = [Math.exp(this.logTotal - largest), Math.exp(logWeight - largest)];
    const { mean } = this;
    for (let at = 0; at < mean.length; at++) mean[at] = (old * mean[at] + added * values[at]) / (old + added);
    this.logTotal = largest + Math.log(old + added);
  }
}
