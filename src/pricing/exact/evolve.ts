import { limitExceeded } from "../../common/errors.ts";
import { WORK_SIZE } from "../../common/work.ts";
import { isConstant } from "../../model/factors.ts";
import { PANEL_POINTS, panelCount } from "../../numerics/curve.ts";
import type { Dynamics } from "../../model/credit-model.ts";
import { scaleClock, type Clock } from "./clock.ts";
import { contourEvolution, contourOf, FARTHEST } from "./contour.ts";
import type { Evolution } from "./evolution.ts";
import { transformWork } from "./mixture.ts";
import { eventRate, type SparseChain } from "./sparse-chain.ts";
import { paceOf } from "./transform.ts";
import { eventReach, Uniformised } from "./uniformised.ts";

/** Beyond these, memory runs short before time does. */
const MOST_STEPS = { constantClock: 2 ** 23, randomClock: 2 ** 19 };
const MOST_DENSE_STATES = 128;

interface ChainSize {
  states: number;
  moves: number;
  /** At least the rate of leaving any state. */
  rate: number;
}

/** The evolution up to `horizon` of a chain that runs by one clock, by the cheaper of the two methods. */
export function evolve(model: Dynamics, chain: SparseChain, clock: Clock, horizon: number): Evolution {
  const size = { states: chain.leaving.length, moves: chain.targets.length, rate: eventRate(chain) };
  const stepping = uniformisedWork(model, size, clock, horizon);
  if (stepping < WORK_SIZE.slight) return new Uniformised(model, chain, clock);
  if (contourWork(model, size, clock, horizon) < stepping) return contourEvolution(model, chain, clock, horizon);
  if (stepping < Infinity) return new Uniformised(model, chain, clock);
  throw limitExceeded(`The names move too fast to follow exactly for ${horizon} years. Lower the rates or clocks.`, {
    reason: "MIGRATION_TOO_FAST",
    path: "model",
    values: { horizon },
  });
}

/** Work units for `evolve` and one use of its result. Infinity if neither method is feasible. */
export function evolutionWork(model: Dynamics, size: ChainSize, clock: Clock, horizon: number): number {
  const stepping = uniformisedWork(model, size, clock, horizon);
  return stepping < WORK_SIZE.slight ? stepping : Math.min(stepping, contourWork(model, size, clock, horizon));
}

export function uniformisedWork(
  model: Dynamics,
  { states, moves, rate }: ChainSize,
  clock: Clock,
  horizon: number,
): number {
  const steps = eventReach(model, clock, rate, horizon);
  const constant = isConstant(clock);
  if (!(steps <= (constant ? MOST_STEPS.constantClock : MOST_STEPS.randomClock))) return Infinity;
  const perTime = constant ? 20 * Math.sqrt(steps) : steps * transformWork(model);
  return steps * (10 + 2 * states + moves / 2) + perTime * sampledTimes(model, scaleClock(clock, rate), horizon);
}

function contourWork(model: Dynamics, { states, rate }: ChainSize, clock: Clock, horizon: number): number {
  if (states > MOST_DENSE_STATES || rate === Infinity) return Infinity;
  const { points } = contourOf(model, clock, states, rate, horizon);
  const times = sampledTimes(model, scaleClock(clock, FARTHEST * rate), horizon);
  return points * (states ** 3 + 50 * states ** 2 + times * transformWork(model));
}

/** About how many times a curve is sampled at, if its fastest term decays at `rate`. */
export function sampledTimes(model: Dynamics, rate: Clock, horizon: number): number {
  return (
    PANEL_POINTS *
    (panelCount(paceOf(model, rate), horizon) + model.discountCurve.length + (rate.steps?.knots.length ?? 0))
  );
}
