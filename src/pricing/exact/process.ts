// Chooses how the joint chain of a scope's names is averaged over the factors.
import { badInput, limitExceeded, listSome, inQuotes, type ObligoError } from "../../common/errors.ts";
import { range, sum } from "../../common/lists.ts";
import { WORK_SIZE } from "../../common/work.ts";
import { isConstant } from "../../model/factors.ts";
import type { Network } from "../../model/network.ts";
import { forEachMove, jointChain, visitWork } from "../joint/moves.ts";
import { rateBound } from "../joint/rate-bound.ts";
import { jointSpace, MOST_MOVES, MOST_STATES, type JointSpace } from "../joint/space.ts";
import type { Interest } from "../joint/name-states.ts";
import { unitPayout, type StopRule } from "../stop-rule.ts";
import { activeClocks, calendarBases, factorBases, randomBasis, type Basis } from "./bases.ts";
import { scaleClock, stepTimes, type Clock } from "./clock.ts";
import { closedFormTerms, fromRow, MOST_CLOSED_FORM_STATES, type AffineChain } from "./closed-form.ts";
import type { Evolution } from "./evolution.ts";
import { evolutionWork, evolve, sampledTimes, uniformisedWork } from "./evolve.ts";
import type { TriggerRates } from "./legs.ts";
import { explicitMixture, transformWork } from "./mixture.ts";
import { piecewiseEvolution } from "./piecewise.ts";
import { eventRate } from "./sparse-chain.ts";
import { paceOf } from "./transform.ts";

export type Engine =
  "AFFINE" | "LAGUERRE" | "FIRST_EVENT" | "CLOSED_FORM" | "JOINT_CHAIN" | "INDEPENDENT" | "COPULA" | "SIMULATION";

/** Why no exact engine applies. The error is made only if it is wanted. */
export interface Obstacle {
  refusal(): ObligoError;
}

export interface Process {
  engine: Engine;
  work: number;
  /** Per year: about the fastest that its law changes. */
  pace: number;
  space: JointSpace;
  bases: Basis[];
  /** Does the work. `exits` has one entry per basis. */
  start(): { evolution: Evolution; exits: TriggerRates[] };
}

interface ProcessRequest extends Interest {
  horizon: number;
  /** Per member of the rule. 1 if omitted. */
  notionals?: number[];
}

/** Each stretch of time has a list as long as there are stretches. */
const MOST_KNOTS = 500;
const ADVICE = "Leave numerics.method out, or make it MONTE_CARLO.";

export function planProcess(network: Network, request: ProcessRequest): Process | Obstacle {
  const space = jointSpace(network, request);
  if (!space) return { refusal: () => tooLarge(network) };
  const { horizon } = request;
  const clocks = activeClocks(network);
  const knots = stepTimes(clocks, horizon);
  if (knots.length > MOST_KNOTS) return { refusal: () => tooManySteps(network) };
  const calendars = calendarBases(network, clocks, knots, horizon);
  const isRandom = !clocks.every(isConstant);
  const uniformised = () => {
    if (!isRandom && knots.length > 0) return byStretches(space, calendars, knots, request);
    const basis = isRandom ? randomBasis(network, clocks, horizon) : calendars[0];
    return basis && onOneClock(space, basis, request);
  };
  const bases = [...calendars, ...factorBases(network, clocks)];
  const process =
    (isRandom || space.states === 1 ? closedForm(space, bases, knots, request) : undefined) ?? uniformised();
  if (!process) return { refusal: () => noCommonClock(network) };
  return process.work < Infinity ? process : { refusal: () => tooFast(network) };
}

function onOneClock(space: JointSpace, basis: Basis, request: ProcessRequest): Process {
  const { network, states, moves } = space;
  const build = () => {
    const { exits, record } = exitRecorder(space, basis.clock, request);
    return { chain: jointChain(space, basis.speeds, record), exits: [exits] };
  };
  // A chain that is cheap to build is built for planning, so that its rate is known and not only bounded.
  const built = visitWork(space) < WORK_SIZE.slight ? build() : undefined;
  const rate = built ? eventRate(built.chain) : rateBound(space, basis.speeds);
  return {
    engine: engineOf(space, request.rule, "JOINT_CHAIN"),
    work: 2 * visitWork(space) + evolutionWork(network, { states, moves, rate }, basis.clock, request.horizon),
    pace: paceOf(network, scaleClock(basis.clock, rate)),
    space,
    bases: [basis],
    start() {
      const { chain, exits } = built ?? build();
      return { evolution: evolve(network, chain, basis.clock, request.horizon), exits };
    },
  };
}

function byStretches(space: JointSpace, bases: Basis[], knots: number[], request: ProcessRequest): Process {
  const { network, states, moves } = space;
  const rates = bases.map(({ speeds }) => rateBound(space, speeds));
  const calendar = { constant: 1, weights: network.factors.map(() => 0) };
  const lengths = [...knots, request.horizon].map((end, stretch) => end - (knots[stretch - 1] ?? 0));
  const stepping = rates.map((rate, stretch) =>
    uniformisedWork(network, { states, moves, rate }, calendar, lengths[stretch]),
  );
  return {
    engine: engineOf(space, request.rule, "JOINT_CHAIN"),
    work: bases.length * moves > MOST_MOVES ? Infinity : 2 * (bases.length * visitWork(space) + sum(stepping)),
    pace: Math.max(...rates),
    space,
    bases,
    start() {
      const recorders = bases.map(({ clock }) => exitRecorder(space, clock, request));
      const chains = bases.map(({ speeds }, stretch) => jointChain(space, speeds, recorders[stretch].record));
      return { evolution: piecewiseEvolution(network, chains, knots), exits: recorders.map(({ exits }) => exits) };
    },
  };
}

function closedForm(space: JointSpace, bases: Basis[], knots: number[], request: ProcessRequest): Process | undefined {
  const { network, states } = space;
  if (states > MOST_CLOSED_FORM_STATES || visitWork(space) > 100 * WORK_SIZE.slight) return undefined;
  const noRate = () => bases.map(() => 0);
  const chain: AffineChain = {
    arrivals: range(states).map(() => []),
    leaving: range(states).map(noRate),
    closed: true,
    knots,
  };
  const exits = bases.map(({ clock, speeds }, basis) => {
    const { exits, record } = exitRecorder(space, clock, request);
    forEachMove(space, speeds, {
      move(from, target, rate) {
        const arrivals = chain.arrivals[target];
        const arrival =
          arrivals.find((known) => known.from === from) ?? arrivals[arrivals.push({ from, rate: noRate() }) - 1];
        arrival.rate[basis] += rate;
        chain.leaving[from][basis] += rate;
      },
      exit(state, rate, place, rating) {
        chain.closed = false;
        chain.leaving[state][basis] += rate;
        record(state, rate, place, rating);
      },
    });
    return exits;
  });
  const terms = chain.leaving.every((rate) => rate.every((part) => part < 1e50)) ? closedFormTerms(chain) : undefined;
  if (!terms) return undefined;
  const fastest = fromRow(
    bases.map((_, basis) => Math.max(...chain.leaving.map((rate) => rate[basis]))),
    knots,
  );
  const followed = request.rule !== undefined || network.jumpSources.length > 0;
  const times = followed ? sampledTimes(network, fastest, request.horizon) : 1;
  const clocks = bases.map(({ clock }) => clock);
  return {
    engine: engineOf(space, request.rule, "CLOSED_FORM"),
    work: bases.length * visitWork(space) + terms.length * times * (transformWork(network) + states * bases.length),
    pace: paceOf(network, fastest),
    space,
    bases,
    start: () => ({ evolution: explicitMixture(network, terms, clocks), exits }),
  };
}

function engineOf({ nameStates }: JointSpace, rule: StopRule | undefined, otherwise: Engine): Engine {
  if (nameStates.length === 1) return "AFFINE";
  return rule?.nth === 1 && nameStates.slice(0, rule.members).every(({ list }) => list.length === 1)
    ? "FIRST_EVENT"
    : otherwise;
}

function exitRecorder({ network, states }: JointSpace, clock: Clock, { rule, notionals }: ProcessRequest) {
  const size = rule ? states : 0;
  const exits: TriggerRates = { clock, triggerRates: new Float64Array(size), payoutRates: new Float64Array(size) };
  const record = (state: number, rate: number, place: number, rating: number) => {
    if (!rule || place >= rule.members) return;
    exits.triggerRates[state] += rate;
    exits.payoutRates[state] +=
      rate * (notionals?.[place] ?? 1) * unitPayout(rule.trigger, network.names[place].recovery, rating);
  };
  return { exits, record };
}

const listNames = ({ names }: Network) =>
  listSome(
    names.map(({ id }) => inQuotes(id)),
    5,
  );
export const noExactEngine = (network: Network, reason: string) =>
  `No exact engine applies: the names that matter (${listNames(network)}) ${reason}. ${ADVICE}`;

const aboutMethod = (reason: string) => ({ reason, path: "numerics.method" });
const tooLarge = (network: Network) =>
  limitExceeded(
    noExactEngine(network, `have more than ${MOST_STATES} joint states or ${MOST_MOVES} moves between them`),
    aboutMethod("TOO_MANY_JOINT_STATES"),
  );
const tooManySteps = (network: Network) =>
  limitExceeded(
    noExactEngine(network, `have quotes at more than ${MOST_KNOTS} different maturities`),
    aboutMethod("TOO_MANY_MATURITIES"),
  );
const tooFast = (network: Network) =>
  limitExceeded(
    noExactEngine(network, "can move too fast for the joint chain to follow"),
    aboutMethod("MIGRATION_TOO_FAST"),
  );
const noCommonClock = (network: Network) =>
  badInput(
    noExactEngine(network, "depend on factors, and their clocks and added hazards are not all multiples of one clock"),
    aboutMethod("NO_COMMON_CLOCK"),
  );
