// The ratings' generator on one path: S = diag(speeds) · migration − diag(intensities).
// With U = 1 − F for the price ratios F, and b = (1 − recovery) · intensity, absence of arbitrage says that U drifts
// at −(S U + b). J(t) stands for the integral of exp(S s) from 0 to t. Square matrices are flat, by rows.
import { NEGATIVE } from "./curves.ts";
import { applyToRows } from "./flat-matrix.ts";
import type { LiborModel } from "./model.ts";
import { NEGLIGIBLE, StepMatrices } from "./step-matrices.ts";

/** The least chance of surviving to the next date that an intensity may stand for. */
const LEAST_SURVIVAL = 1e-4;
const MOST_ROUNDS = 40;
/** Per year, in the expected loss to the next date. */
const LOSS_TOLERANCE = 1e-12;
/** A round gains fewer digits than this, so its series need no more. */
const ROUND_GAIN = 1e-3;

export class Migration {
  /** The limiter's scale on each row of the migration rates. */
  readonly speeds: Float64Array;
  /** Of default, per year. */
  readonly intensities: Float64Array;
  /** Of the last `roll`. */
  readonly step: StepMatrices;
  /** Expected over that step, by the class at its start. */
  readonly stepLoss: Float64Array;
  readonly stepRecovery: Float64Array;

  private readonly size: number;
  private readonly rates: Float64Array;
  private readonly recoveries: Float64Array;
  private readonly generator: Float64Array;
  /** By class, per year: by how much the last `solve` missed the expected loss. */
  private readonly misses: Float64Array;
  /** J(−h) (recovery · intensity), for a step h. */
  private readonly rollOffset: Float64Array;
  private readonly scratch: Record<"source" | "loss" | "term" | "nextTerm", Float64Array>;
  /** The step that `step` is for. NaN once the generator has changed. */
  private preparedLength = NaN;

  constructor({ classes, migration }: LiborModel) {
    this.size = classes.length;
    const vector = () => new Float64Array(this.size);
    this.rates = Float64Array.from(migration.flat());
    this.recoveries = Float64Array.from(classes, ({ recovery }) => recovery);
    this.generator = this.rates.slice();
    this.step = new StepMatrices(this.generator, this.size);
    this.speeds = vector().fill(1);
    this.intensities = vector();
    this.stepLoss = vector();
    this.stepRecovery = vector();
    this.misses = vector();
    this.rollOffset = vector();
    this.scratch = { source: vector(), loss: vector(), term: vector(), nextTerm: vector() };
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
    return !(this.misses[row] <= LOSS_TOLERANCE && this.intensities[row] >= NEGATIVE);
  }

  /** Finds the intensities at which the bonds that end `period`, `timeLeft` from now, have their price ratios. */
  solve(ratios: Float64Array, period: number, timeLeft: number): void {
    const { size, misses } = this;
    for (let round = 1, precision = NEGLIGIBLE; round <= MOST_ROUNDS; round++) {
      const loss = this.expectedLoss(timeLeft, precision);
      let worst = 0;
      for (let i = 0; i < size; i++) {
        misses[i] = Math.abs(1 - ratios[period * size + i] - loss[i]) / timeLeft;
        if (misses[i] > worst) worst = misses[i];
      }
      if (worst <= LOSS_TOLERANCE && precision <= LOSS_TOLERANCE) return;
      precision = Math.max(NEGLIGIBLE, Math.min(1, worst) * ROUND_GAIN);
      this.improve(ratios, period, timeLeft);
    }
  }

  /**
   * Writes to `rolled` the mean that each ratio from `period` on must have after a step of `length` h: F becomes
   * exp(−S h) F + J(−h) (recovery · intensity).
   */
  roll(ratios: Float64Array, period: number, length: number, rolled: Float64Array): void {
    if (length !== this.preparedLength) this.prepare(length);
    const { size, rollOffset } = this;
    applyToRows(this.step.backward, size, 1, ratios, rolled, period);
    for (let at = period * size; at < rolled.length; at += size) {
      for (let i = 0; i < size; i++) rolled[at + i] += rollOffset[i];
    }
  }

  /** J(time) b = Σ time^r S^(r−1) b / r!, to `precision` a year. */
  private expectedLoss(time: number, precision: number): Float64Array {
    const { size, generator, recoveries, intensities } = this;
    const { loss } = this.scratch;
    let { term, nextTerm } = this.scratch;
    for (let i = 0; i < size; i++) loss[i] = term[i] = time * (1 - recoveries[i]) * intensities[i];
    for (let order = 2, norm = Infinity; norm > precision * time; order++) {
      applyToRows(generator, size, time / order, term, nextTerm);
      norm = 0;
      for (let i = 0; i < size; i++) {
        loss[i] += nextTerm[i];
        norm += Math.abs(nextTerm[i]);
      }
      const used = term;
      term = nextTerm;
      nextTerm = used;
    }
    return loss;
  }

  /** Corrects each intensity as if its class never migrated, then allows for migration to first order. */
  private improve(ratios: Float64Array, period: number, timeLeft: number): void {
    const { size, rates, recoveries, intensities, speeds } = this;
    const { loss, term: change, nextTerm: migrated } = this.scratch;
    for (let i = 0; i < size; i++) {
      const severity = 1 - recoveries[i];
      const reached = Math.max(severity - loss[i], LEAST_SURVIVAL * severity);
      const wanted = Math.max(ratios[period * size + i] - recoveries[i], LEAST_SURVIVAL * severity);
      change[i] = severity * Math.log(reached / wanted);
    }
    applyToRows(rates, size, 1 / 2, change, migrated);
    const bound = -Math.log(LEAST_SURVIVAL) / timeLeft;
    for (let i = 0; i < size; i++) {
      const intensity = intensities[i] + (change[i] / timeLeft - speeds[i] * migrated[i]) / (1 - recoveries[i]);
      intensities[i] = intensity > bound ? bound : intensity < -bound ? -bound : intensity;
      this.generator[i * size + i] = speeds[i] * rates[i * size + i] - intensities[i];
    }
    this.preparedLength = NaN;
  }

  private writeRow(row: number): void {
    const { size, generator, rates } = this;
    for (let at = row * size; at < (row + 1) * size; at++) generator[at] = this.speeds[row] * rates[at];
    generator[row * size + row] -= this.intensities[row];
    this.preparedLength = NaN;
  }

  private prepare(length: number): void {
    const { size, step, recoveries, intensities, rollOffset } = this;
    const { source, loss: unused } = this.scratch;
    step.update(length);
    for (let i = 0; i < size; i++) source[i] = (1 - recoveries[i]) * intensities[i];
    step.integrate(source, this.stepLoss, unused);
    for (let i = 0; i < size; i++) source[i] = recoveries[i] * intensities[i];
    step.integrate(source, this.stepRecovery, rollOffset);
    this.preparedLength = length;
  }
}
