// The forward filter: the joint chain's law, cut down to the paths that agree with the evidence so far.
import { limitExceeded } from "../common/errors.ts";
import { range } from "../common/lists.ts";
import { defaultRating } from "../model/network.ts";
import { poissonReach } from "../numerics/poisson.ts";
import { eventRate, stepForward, type SparseChain } from "../pricing/exact/sparse-chain.ts";
import { jointChain, visitWork } from "../pricing/joint/moves.ts";
import { rateBound } from "../pricing/joint/rate-bound.ts";
import { sizeOf, speedsAt, type LinkedGroup, type Members, type Step } from "./linked-group.ts";
import { afterLegs } from "./repeated-legs.ts";

/** Expected events between two rescalings. Even the chance of none is then far from underflow. */
const EVENTS_PER_LEG = 100;
const MOST_EVENTS = 1e7;
/** Squaring costs the cube of the states, and pays from about this many legs for each. */
const SQUARING = { mostStates: 256, legsPerState: 4 };

/** The legs beyond which a chain's are squared. */
const mostLegs = (states: number) => (states <= SQUARING.mostStates ? SQUARING.legsPerState * states : Infinity);

export interface Belief {
  time: number;
  /** How many of the group's steps it has taken in. */
  steps: number;
  /** Sums to 1, unless `logMass` is −∞. */
  law: Float64Array;
  logMass: number;
}

/** Beyond the usual reach of a series: the moves that evidence of defaults can demand, however unlikely they are. */
const forcedMoves = ({ steps, space }: LinkedGroup) =>
  steps.filter((step) => step.defaulted ?? step.defaulting).length * defaultRating(space.network);

/** Work units for one pass over the evidence and on to `horizon`. */
export function filterWork(group: LinkedGroup, scale: number, horizon: number): number {
  const { space, steps } = group;
  const events = Math.min(
    MOST_EVENTS,
    (steps.length + 1) * EVENTS_PER_LEG * mostLegs(space.states),
    rateBound(space, speedsAt(space, scale)) * Math.max(horizon, steps.at(-1)?.time ?? 0),
  );
  const terms = 2 * events + (steps.length + 1) * (poissonReach(1) + forcedMoves(group));
  return visitWork(space) + (terms * (space.moves + 3 * space.states)) / 3;
}

export class Filter {
  readonly start: Belief;
  private readonly chain: SparseChain;
  private readonly rate: number;
  private readonly forcedMoves: number;

  /** `defaulted` holds the members that are in default in each state. */
  constructor(
    private readonly group: LinkedGroup,
    private readonly defaulted: Int32Array,
    scale: number,
  ) {
    const { space } = group;
    this.chain = jointChain(space, speedsAt(space, scale));
    this.rate = eventRate(this.chain);
    this.forcedMoves = forcedMoves(group);
    this.start = { time: 0, steps: 0, law: new Float64Array(space.states).fill(1, 0, 1), logMass: 0 };
  }

  /** Takes in all evidence up to and at `time`. If some of it cannot be, stops just after that step. */
  advance(from: Belief, time: number): Belief {
    let belief = from;
    for (const step of this.group.steps.slice(from.steps)) {
      if (step.time > time || belief.logMass === -Infinity) break;
      belief = { ...this.observe(this.drift(belief, step.time), step), steps: belief.steps + 1 };
    }
    return this.drift(belief, time);
  }

  /** Takes in all the evidence that is left. */
  finish(from: Belief): Belief {
    return this.advance(from, Math.max(from.time, this.group.steps.at(-1)?.time ?? 0));
  }

  weigh(belief: Belief, weightOf: (state: number) => number): Belief {
    const { law } = belief;
    const weighted = new Float64Array(law.length);
    for (let state = 0; state < law.length; state++) if (law[state] > 0) weighted[state] = law[state] * weightOf(state);
    return rescaled(belief, weighted);
  }

  private observe(belief: Belief, { defaulting, defaulted }: Step): Belief {
    if (defaulting) return this.jump(belief, defaulting);
    return defaulted ? this.weigh(belief, (state) => (this.defaulted[state] & defaulted ? 1 : 0)) : belief;
  }

  /** One of `members` defaults now, which turns the mass into a density. */
  private jump(belief: Belief, members: Members): Belief {
    const { firstMove, targets, rates } = this.chain;
    const { defaulted } = this;
    const law = new Float64Array(defaulted.length);
    for (let state = 0; state < law.length; state++) {
      for (let move = firstMove[state]; move < firstMove[state + 1]; move++) {
        if ((defaulted[targets[move]] ^ defaulted[state]) & members)
          law[targets[move]] += belief.law[state] * rates[move];
      }
    }
    return rescaled(belief, law);
  }

  /** To a time no later than the next step. Nobody leaves default, so a forbidden default can be cut out afterwards. */
  private drift(from: Belief, time: number): Belief {
    if (time <= from.time || from.logMass === -Infinity) return from;
    const events = this.rate * (time - from.time);
    if (!(events <= MOST_EVENTS)) {
      throw limitExceeded(
        `Linked names could move over ${MOST_EVENTS} times, which is the limit. Lower their clocks or effects.`,
        { reason: "TOO_MANY_MOVES", path: "model", values: { most: MOST_EVENTS } },
      );
    }
    const legs = Math.ceil(events / EVENTS_PER_LEG);
    const afterLeg = (before: Belief) =>
      this.weigh({ ...before, law: this.evolve(before.law, events / legs) }, this.allowedBefore(from.steps));
    let belief = { ...from, time };
    const states = from.law.length;
    if (legs > mostLegs(states)) {
      const rows = range(states).map((state) =>
        afterLeg({ ...from, law: new Float64Array(states).fill(1, state, state + 1), logMass: 0 }),
      );
      return { ...belief, ...afterLegs({ law: from.law, logMass: from.logMass }, rows, legs) };
    }
    for (let leg = 0; leg < legs; leg++) belief = afterLeg(belief);
    return belief;
  }

  private allowedBefore(stepNumber: number): (state: number) => number {
    const step = this.group.steps.at(stepNumber);
    if (!step) return () => 1;
    const { alive, candidates, unnamed } = step;
    return (state) =>
      Number(!(this.defaulted[state] & alive) && sizeOf(this.defaulted[state] & candidates) === unnamed);
  }

  /** By uniformisation. */
  private evolve(start: Float64Array, events: number): Float64Array {
    let weight = Math.exp(-events);
    const mixed = start.map((mass) => mass * weight);
    let [law, next] = [start.slice(), new Float64Array(start.length)];
    for (let count = 1, last = poissonReach(events) + this.forcedMoves; count <= last; count++) {
      stepForward(this.chain, this.rate, law, next);
      [law, next] = [next, law];
      weight *= events / count;
      for (let state = 0; state < law.length; state++) mixed[state] += weight * law[state];
    }
    return mixed;
  }
}

function rescaled(belief: Belief, law: Float64Array): Belief {
  let mass = 0;
  for (let state = 0; state < law.length; state++) mass += law[state];
  if (mass > 0) for (let state = 0; state < law.length; state++) law[state] /= mass;
  return { ...belief, law, logMass: belief.logMass + Math.log(mass) };
}
