// Runs paths, and sums their payments by batch. Each payment is weighted by the density of its date's forward measure.
import { evenCuts, range, sum } from "../common/lists.ts";
import { WORK_SIZE } from "../common/work.ts";
import { Random } from "../numerics/random.ts";
import { accrual } from "./curves.ts";
import { drawIncrement } from "./levy.ts";
import { nodeCount, periodCount, stepLength, type LiborModel } from "./model.ts";
import { LiborPath } from "./path.ts";
import { SafeguardLog } from "./safeguards.ts";

/** Standard errors come from the scatter of the batches, so there are at least this many where the paths allow. */
const FEWEST_BATCHES = 400;

export type Payoff = "CAP" | "FLOOR" | "SWAP";

/** One period of a cap, floor or swap, on a starting class or else on the default-free rate. */
export interface Payment {
  payoff: Payoff;
  rating?: number;
  strike: number;
  period: number;
}

/** Sums over the paths of one batch. */
export interface Batch {
  paths: number;
  /** By period: the density of the measure of its end, as known at its start and at its end. */
  fixingDensity: Float64Array;
  endDensity: Float64Array;
  endDensitySquared: Float64Array;
  /** By period, then by starting class, at the period's end. `loss` is on that period's defaults only. */
  survival: Float64Array;
  recovery: Float64Array;
  loss: Float64Array;
  /** One per `Payment`, as known at its fixing. */
  payments: Float64Array;
  safeguards: Float64Array;
}

interface SimulationTask {
  model: LiborModel;
  payments: Payment[];
  seed: number;
  /** Batch b has the paths from bounds[b] up to bounds[b + 1]. */
  bounds: number[];
}

/** The cost of one path, in units of about 5 ns. */
export function pathWork(model: LiborModel): number {
  const classes = model.classes.length;
  const perPeriod = model.drivers.map((drivers, period) => {
    const spreads = (periodCount(model) - period) * (classes + 1);
    const jumps = sum(drivers.map(({ piece }) => (piece.merton?.rate ?? 0) * accrual(model, period)));
    const perStep = 50 + classes ** 3 / 3 + spreads * (12 + classes / 3 + 2 * nodeCount(drivers));
    return 20 * classes ** 2 + 2 * classes ** 3 + 4 * jumps + model.stepsPerPeriod * perStep;
  });
  return sum(perPeriod);
}

/** Cuts a simulation into short tasks. The cuts depend on the model and the number of paths alone. */
export function planTasks(model: LiborModel, payments: Payment[], paths: number, seed: number): SimulationTask[] {
  const tasks = Math.min(paths, Math.ceil((paths * pathWork(model)) / WORK_SIZE.task));
  const batches = Math.min(paths, Math.max(FEWEST_BATCHES, tasks));
  const [bounds, firstBatches] = [evenCuts(paths, batches), evenCuts(batches, tasks)];
  return range(tasks).map((task) => ({
    model,
    payments,
    seed,
    bounds: bounds.slice(firstBatches[task], firstBatches[task + 1] + 1),
  }));
}

export function simulateBatches({ model, payments, seed, bounds }: SimulationTask): Batch[] {
  const simulation = new Simulation(model, payments);
  return range(bounds.length - 1).map((place) => {
    const batch = emptyBatch(model, payments.length, bounds[place + 1] - bounds[place]);
    for (let path = bounds[place]; path < bounds[place + 1]; path++) simulation.addPath(seed, path, batch);
    return batch;
  });
}

function emptyBatch(model: LiborModel, payments: number, paths: number): Batch {
  const [periods, classes] = [periodCount(model), model.classes.length];
  return {
    paths,
    fixingDensity: new Float64Array(periods),
    endDensity: new Float64Array(periods),
    endDensitySquared: new Float64Array(periods),
    survival: new Float64Array(periods * classes),
    recovery: new Float64Array(periods * classes),
    loss: new Float64Array(periods * classes),
    payments: new Float64Array(payments),
    safeguards: new Float64Array(SafeguardLog.width(classes)),
  };
}

class Simulation {
  private readonly path: LiborPath;
  private readonly random = new Random();
  private readonly shock: Float64Array;
  private readonly lostBefore: Float64Array;
  /** By period: the places of the payments that are fixed at its start. */
  private readonly fixings: number[][];

  constructor(
    private readonly model: LiborModel,
    private readonly payments: Payment[],
  ) {
    this.path = new LiborPath(model);
    this.shock = new Float64Array(model.drivers[0].length);
    this.lostBefore = new Float64Array(model.classes.length);
    this.fixings = model.drivers.map(() => []);
    payments.forEach(({ period }, place) => this.fixings[period].push(place));
  }

  addPath(seed: number, number: number, batch: Batch): void {
    const { model, path, random, shock } = this;
    random.restart(seed, number);
    path.restart();
    this.lostBefore.fill(0);
    for (let period = 0; period < model.drivers.length; period++) {
      this.recordFixing(period, batch);
      for (let step = 0; step < model.stepsPerPeriod; step++) {
        for (let driver = 0; driver < shock.length; driver++) {
          shock[driver] = drawIncrement(model.drivers[period][driver].piece, stepLength(model, period), random);
        }
        path.advance(period, step, shock);
      }
      this.recordEnd(period, batch);
    }
    path.log.addTo(batch.safeguards);
  }

  private recordFixing(period: number, batch: Batch): void {
    const density = this.path.rates.density(period);
    batch.fixingDensity[period] += density;
    for (const place of this.fixings[period]) batch.payments[place] += density * this.amountDue(this.payments[place]);
  }

  /**
   * What is expected at the period's end, as seen at its fixing. A live issuer pays on the rate of its class then, in
   * full or at the recovery. For one in default the recovery cancels out of the rate, which is the default-free one.
   */
  private amountDue({ payoff, rating, strike, period }: Payment): number {
    const { rates, curve, live, recovered } = this.path;
    const classes = recovered.length;
    const floating = 1 + rates.interest[period];
    const fixed = 1 + accrual(this.model, period) * strike;
    if (rating === undefined) return payout(payoff, floating - fixed);
    let amount = recovered[rating] * payout(payoff, floating - fixed);
    for (let j = 0; j < classes; j++) {
      amount += live[rating * classes + j] * payout(payoff, floating - fixed * curve.ratios[period * classes + j]);
    }
    return amount;
  }

  private recordEnd(period: number, batch: Batch): void {
    const { rates, live, recovered, lost } = this.path;
    const classes = recovered.length;
    const density = rates.density(period);
    batch.endDensity[period] += density;
    batch.endDensitySquared[period] += density * density;
    for (let start = 0; start < classes; start++) {
      let survival = 0;
      for (let j = 0; j < classes; j++) survival += live[start * classes + j];
      batch.survival[period * classes + start] += density * survival;
      batch.recovery[period * classes + start] += density * recovered[start];
      batch.loss[period * classes + start] += density * (lost[start] - this.lostBefore[start]);
      this.lostBefore[start] = lost[start];
    }
  }
}

function payout(payoff: Payoff, gain: number): number {
  if (payoff === "SWAP") return gain;
  return Math.max(0, payoff === "CAP" ? gain : -gain);
}
