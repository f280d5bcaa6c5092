import { range } from "../common/lists.ts";
import { NEGATIVE } from "./curves.ts";
import { applyToRows, rowProduct } from "./flat-matrix.ts";
import { ForwardRates } from "./forward-rates.ts";
import { Migration } from "./migration.ts";
import { periodCount, stepLength, type LiborModel } from "./model.ts";
import { PriceRatios } from "./price-ratios.ts";
import { SafeguardLog } from "./safeguards.ts";
import { shockTable, type ShockTable } from "./shock-table.ts";
import { SpreadStep } from "./spread-step.ts";

/** The limiter halves a row's speed down to this, and then stops the row. */
const SLOWEST_SPEED = 0.25;

/**
 * One path of the model, reused for all. Ratings are never sampled: the path carries the law of the rating, given the
 * shocks, for every starting class.
 */
export class LiborPath {
  readonly rates: ForwardRates;
  readonly curve: PriceRatios;
  readonly log: SafeguardLog;
  /** By starting class, then by class: the probability of being in it now. */
  readonly live: Float64Array;
  /** By starting class: the expected recovery and loss on the defaults so far. */
  readonly recovered: Float64Array;
  readonly lost: Float64Array;

  private readonly classes: number;
  private readonly tables: ShockTable[];
  private readonly migration: Migration;
  /** The mean that the curve must have after the step. */
  private readonly target: PriceRatios;
  private readonly spreadStep: SpreadStep;
  private readonly marked: Uint8Array;
  private readonly nextLive: Float64Array;

  constructor(private readonly model: LiborModel) {
    const classes = (this.classes = model.classes.length);
    this.rates = new ForwardRates(model);
    this.curve = new PriceRatios(model);
    this.log = new SafeguardLog(classes);
    this.live = new Float64Array(classes * classes);
    this.recovered = new Float64Array(classes);
    this.lost = new Float64Array(classes);
    this.tables = range(periodCount(model)).map((period) => shockTable(model, period));
    this.migration = new Migration(model);
    this.target = new PriceRatios(model);
    this.spreadStep = new SpreadStep(model, this.target);
    this.marked = new Uint8Array(classes);
    this.nextLive = new Float64Array(classes * classes);
  }

  restart(): void {
    this.rates.restart();
    this.curve.restart();
    this.migration.restart();
    this.log.restart();
    this.live.fill(0);
    for (let i = 0; i < this.classes; i++) this.live[i * this.classes + i] = 1;
    this.recovered.fill(0);
    this.lost.fill(0);
  }

  /** Takes step number `step` of `period`, in which the drivers move by `shock`. */
  advance(period: number, step: number, shock: Float64Array): void {
    const { migration, curve, log } = this;
    this.rates.changeMeasures(period, this.tables[period]);
    // Everything is settled before the shock is seen, so the safeguards leave every bond a martingale.
    for (let i = 0; i < this.classes; i++) migration.setSpeed(i, 1);
    let lifted: boolean;
    do lifted = this.plan(period, step);
    while (this.slowDown(period));
    this.moveRatings();
    log.noteStep(migration, period < this.tables.length - 1 ? this.spreadStep.damping : undefined);
    if (lifted) log.noteLift(this.live, this.target.lifts);

    this.rates.shock(period, shock);
    this.spreadStep.shock(period, shock, curve);
    if (curve.liftToFloors(period)) {
      curve.readSpreads(period);
      log.noteLift(this.live, curve.lifts);
    }
    if (curve.hasCrossed(period, NEGATIVE)) log.unordered = true;
  }

  /** Finds the step's intensities and drifts at the present speeds. Says whether the target had to be lifted. */
  private plan(period: number, step: number): boolean {
    const { migration, curve, target, spreadStep } = this;
    const length = stepLength(this.model, period);
    migration.solve(curve.ratios, period, length * (this.model.stepsPerPeriod - step));
    migration.roll(curve.ratios, period, length, target.ratios);
    const lifted = target.liftToFloors(period);
    target.readSpreads(period);
    spreadStep.damp(period, this.tables[period]);
    spreadStep.fit(period, this.tables[period], this.rates.nodeWeights);
    return lifted;
  }

  /** The limiter: slows the migration out of each class that the plan fails. Says whether it could slow any. */
  private slowDown(period: number): boolean {
    const { classes, marked, migration } = this;
    const { levels } = this.spreadStep;
    const { spreads } = this.curve;
    for (let i = 0; i < classes; i++) marked[i] = migration.fails(i) || this.target.lifts[i] > 0 ? 1 : 0;
    for (let at = (period + 1) * classes; at < levels.length; at++) {
      if (levels[at] >= NEGATIVE || spreads[at] < NEGATIVE) continue;
      const rating = at % classes;
      marked[rating] = marked[Math.max(0, rating - 1)] = 1;
    }
    let slowed = false;
    for (let i = 0; i < classes; i++) {
      const speed = migration.speeds[i];
      if (marked[i] === 0 || speed === 0) continue;
      migration.setSpeed(i, speed > SLOWEST_SPEED ? speed / 2 : 0);
      slowed = true;
    }
    return slowed;
  }

  private moveRatings(): void {
    const { classes, live, nextLive, migration } = this;
    for (let start = 0; start < classes; start++) {
      this.recovered[start] += rowProduct(live, start, migration.stepRecovery, 0, classes);
      this.lost[start] += rowProduct(live, start, migration.stepLoss, 0, classes);
    }
    applyToRows(migration.step.forward, classes, 1, live, nextLive);
    live.set(nextLive);
  }
}
