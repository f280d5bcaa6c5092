// The ratings' generator on one path: S = diag(speeds) · migration − diag(intensities).
// With U = 1 − F for the price ratios F, and b = (1 − recovery) · intensity, absence of arbitrage says that U drifts
// at −(S U + b). J(t) stands for the integral of exp(S s) from 0 to t. Square matrices are flat, by rows.
import { NEGATIVE } from "./curves.ts";
import type { LiborModel } from "./model.ts";

/** The least chance of surviving to the next date that an intensity may stand for. */
const LEAST_SURVIVAL = 1e-4;
const MOST_ROUNDS = 40;
/** Per year, in the expected loss to the next date. */
const LOSS_TOLERANCE = 1e-12;
/** A series ends with the first term below this. */
const NEGLIGIBLE = 1e-14;

export class Migration {
  /** The limiter's scale on each row of the migration rates. */
  readonly speeds: Float64Array;
  /** Of default, per year. */
  readonly intensities: Float64Array;
  /** 1 for each class whose intensity the last `solve` did not find. */
  readonly unsolved: Uint8Array;
  /** exp(S · step): from live class to live class over one step. */
  readonly transition: Float64Array;
  /** Expected over one step, by the class at its start. */
  readonly stepLoss: Float64Array;
  readonly stepRecovery: Float64Array;

  private readonly size: number;
  private readonly rates: Float64Array;
  private readonly recoveries: Float64Array;
  private readonly generator: Float64Array;
  /** exp(−S · step) and J(−step) b. */
  private readonly unwind: Float64Array;
  private readonly unwoundLoss: Float64Array;
  /** The step that the fields above are for. NaN once the generator has changed. */
  private preparedStep = NaN;
  private readonly vectors: Record<"source" | "loss" | "change" | "term" | "nextTerm", Float64Array>;
  private readonly matrices: Record<"square" | "power" | "nextPower" | "even" | "odd", Float64Array>;

  constructor({ classes, migration }: LiborModel) {
    const size = (this.size = classes.length);
    const vector = () => new Float64Array(size);
    const matrix = () => new Float64Array(size * size);
    this.rates = Float64Array.from(migration.flat());
    this.recoveries = Float64Array.from(classes, ({ recovery }) => recovery);
    this.speeds = vector().fill(1);
    this.intensities = vector();
    this.unsolved = new Uint8Array(size);
    this.transition = matrix();
    this.stepLoss = vector();
    this.stepRecovery = vector();
    this.generator = this.rates.slice();
    this.unwind = matrix();
    this.unwoundLoss = vector();
    this.vectors = { source: vector(), loss: vector(), change: vector(), term: vector(), nextTerm: vector() };
    this.matrices = { square: matrix(), power: matrix(), nextPower: matrix(), even: matrix(), odd: matrix() };
  }

  /** Forgets the last solution, so that no path depends on the one before it. */
  restart(): void {
    this.intensities.fill(0);
    for (let row = 0; row < this.size; row++) this.writeRow(row);
  }

  setSpeed(row: number, speed: number): void {
    if (this.speeds[row] === speed) return;
    this.speeds[row] = speed;
    this.writeRow(row);
  }

  /** Whether the last `solve` gave the class a negative intensity, or none. */
  fails(row: number): boolean {
    return this.unsolved[row] === 1 || this.intensities[row] < NEGATIVE;
  }

  /** Finds the intensities at which the bonds that end `period`, `timeLeft` from now, have their price ratios. */
  solve(ratios: Float64Array, period: number, timeLeft: number): void {
    const { size, unsolved } = this;
    const { loss } = this.vectors;
    for (let round = 1; ; round++) {
      this.integrate(this.lossRates(), timeLeft, loss);
      let misses = 0;
      for (let i = 0; i < size; i++) {
        unsolved[i] = Math.abs(1 - ratios[period * size + i] - loss[i]) <= LOSS_TOLERANCE * timeLeft ? 0 : 1;
        misses += unsolved[i];
      }
      if (misses === 0 || round === MOST_ROUNDS) return;
      this.improve(ratios, period, timeLeft);
    }
  }

  /**
   * Writes to `rolled` the mean that each ratio from `period` on must have after a step: U becomes
   * exp(−S step) U + J(−step) b. Also sets `transition`, `stepLoss` and `stepRecovery`.
   */
  roll(ratios: Float64Array, period: number, step: number, rolled: Float64Array): void {
    if (step !== this.preparedStep) this.prepare(step);
    const { size, unwind, unwoundLoss } = this;
    for (let at = period * size; at < ratios.length; at += size) {
      for (let i = 0; i < size; i++) {
        let loss = unwoundLoss[i];
        for (let j = 0; j < size; j++) loss += unwind[i * size + j] * (1 - ratios[at + j]);
        rolled[at + i] = 1 - loss;
      }
    }
  }

  /** Corrects each intensity as if its class never migrated, then allows for migration to first order. */
  private improve(ratios: Float64Array, period: number, timeLeft: number): void {
    const { size, rates, recoveries, intensities, speeds } = this;
    const { loss, change } = this.vectors;
    for (let i = 0; i < size; i++) {
      const severity = 1 - recoveries[i];
      const reached = Math.max(severity - loss[i], LEAST_SURVIVAL * severity);
      const wanted = Math.max(ratios[period * size + i] - recoveries[i], LEAST_SURVIVAL * severity);
      change[i] = severity * Math.log(reached / wanted);
    }
    const bound = -Math.log(LEAST_SURVIVAL) / timeLeft;
    for (let i = 0; i < size; i++) {
      let migrated = 0;
      for (let j = 0; j < size; j++) migrated += rates[i * size + j] * change[j];
      const intensity = intensities[i] + (change[i] / timeLeft - (speeds[i] * migrated) / 2) / (1 - recoveries[i]);
      intensities[i] = Math.max(-bound, Math.min(bound, intensity));
      this.generator[i * size + i] = speeds[i] * rates[i * size + i] - intensities[i];
    }
    this.preparedStep = NaN;
  }

  private writeRow(row: number): void {
    const { size, generator, rates } = this;
    for (let at = row * size; at < (row + 1) * size; at++) generator[at] = this.speeds[row] * rates[at];
    generator[row * size + row] -= this.intensities[row];
    this.preparedStep = NaN;
  }

  private lossRates(): Float64Array {
    const { source } = this.vectors;
    for (let i = 0; i < this.size; i++) source[i] = (1 - this.recoveries[i]) * this.intensities[i];
    return source;
  }

  private prepare(step: number): void {
    const source = this.lossRates();
    this.integrate(source, step, this.stepLoss);
    this.integrate(source, -step, this.unwoundLoss);
    for (let i = 0; i < this.size; i++) source[i] = this.recoveries[i] * this.intensities[i];
    this.integrate(source, step, this.stepRecovery);
    this.exponentiate(step);
    this.preparedStep = step;
  }

  /** result = J(time) source = Σ time^r S^(r−1) source / r! */
  private integrate(source: Float64Array, time: number, result: Float64Array): void {
    const { size, generator } = this;
    let { term, nextTerm } = this.vectors;
    for (let i = 0; i < size; i++) result[i] = term[i] = time * source[i];
    for (let order = 2, norm = Infinity; norm > NEGLIGIBLE * Math.abs(time); order++) {
      const factor = time / order;
      norm = 0;
      for (let i = 0, at = 0; i < size; i++) {
        let entry = 0;
        for (let j = 0; j < size; j++) entry += generator[at++] * term[j];
        entry *= factor;
        nextTerm[i] = entry;
        result[i] += entry;
        norm += Math.abs(entry);
      }
      const used = term;
      term = nextTerm;
      nextTerm = used;
    }
  }

  /** exp(± S step) = cosh ± sinh, and both are series in the square of S step. */
  private exponentiate(step: number): void {
    const { size, generator, transition, unwind } = this;
    const { square, even, odd } = this.matrices;
    let { power, nextPower } = this.matrices;
    multiplyFlat(generator, generator, size, step * step, square);
    for (let at = 0; at < power.length; at++) {
      power[at] = square[at] / 2;
      even[at] = odd[at] = 0;
    }
    for (let i = 0; i < size; i++) even[i * size + i] = odd[i * size + i] = 1;
    for (let order = 2, growth = NaN; ; order += 2) {
      const share = 1 / (order + 1);
      let norm = 0;
      for (let at = 0; at < power.length; at++) {
        even[at] += power[at];
        odd[at] += power[at] * share;
        norm += Math.abs(power[at]);
      }
      if (order === 2) growth = 2 * norm;
      const factor = share / (order + 2);
      if (!(norm * growth * factor > NEGLIGIBLE)) break;
      multiplyFlat(power, square, size, factor, nextPower);
      const used = power;
      power = nextPower;
      nextPower = used;
    }
    multiplyFlat(generator, odd, size, step, power);
    for (let at = 0; at < power.length; at++) {
      transition[at] = even[at] + power[at];
      unwind[at] = even[at] - power[at];
    }
  }
}

/** product = factor · a · b */
export function multiplyFlat(a: Float64Array, b: Float64Array, size: number, factor: number, product: Float64Array) {
  for (let row = 0; row < product.length; row += size) {
    for (let column = 0; column < size; column++) {
      let entry = 0;
      for (let k = 0, at = column; k < size; k++, at += size) entry += a[row + k] * b[at];
      product[row + column] = factor * entry;
    }
  }
}
