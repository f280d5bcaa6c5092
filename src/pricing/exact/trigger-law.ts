import { range, sum } from "../../common/lists.ts";
import { WORK_SIZE } from "../../common/work.ts";
import type { Network } from "../../model/network.ts";
import { fitCurves, insidePanel, PANEL_POINTS, panelCount } from "../../numerics/curve.ts";
import { tabulate } from "../../numerics/matrix.ts";
import { mergeTimes } from "../../numerics/steps.ts";
import { noDiscounting, type Discounting } from "../discounting.ts";
import { independentGroups, scopeOf, shocksOf } from "../influence.ts";
import { forEachMove } from "../joint/moves.ts";
import type { StopRule } from "../stop-rule.ts";
import { clockOf, stepTimes } from "./clock.ts";
import { triggerCurves, type TriggerCurves } from "./legs.ts";
import { planProcess, type Engine, type Obstacle, type Process } from "./process.ts";

/** An exact way to the law of a contract's trigger. */
interface TriggerLaw {
  engine: Engine;
  work: number;
  curves(discounting: Discounting): TriggerCurves;
  /** Per member, the probability that it is the trigger. */
  causes(): Float64Array;
}

interface TriggerRequest {
  rule: StopRule;
  horizon: number;
  notionals?: number[];
}

/** `network` is the scope of the rule's names. */
export function planTriggerLaw(network: Network, request: TriggerRequest): TriggerLaw | Obstacle {
  const process = planProcess(network, request);
  const joint = "refusal" in process ? process : jointLaw(process, request);
  const work = "work" in joint ? joint.work : Infinity;
  const independent = work > WORK_SIZE.slight ? independentLaw(network, request) : undefined;
  return independent && independent.work < work ? independent : joint;
}

function jointLaw(process: Process, { rule, horizon }: TriggerRequest): TriggerLaw {
  return {
    engine: process.engine,
    work: process.work,
    curves(discounting) {
      const { evolution, exits } = process.start();
      return triggerCurves(evolution, exits, horizon, discounting);
    },
    causes() {
      const causes = new Float64Array(rule.members);
      const timeSpent = process.start().evolution.timeSpent(horizon);
      process.bases.forEach(({ speeds }, basis) => {
        const exit = (state: number, rate: number, place: number) => {
          if (place < rule.members) causes[place] += timeSpent[basis][state] * rate;
        };
        forEachMove(process.space, speeds, { exit });
      });
      return causes;
    },
  };
}

/** For names that are independent of each other and of the short rate: each has a small chain of its own. */
function independentLaw(network: Network, { rule, horizon, notionals }: TriggerRequest): TriggerLaw | undefined {
  const { members, nth } = rule;
  const watched = range(members + Number(rule.hasSeller));
  const rateShocks = shocksOf(network, network.shortRate);
  if (network.names.some(({ clock }) => shocksOf(network, clock).some((shock) => rateShocks.includes(shock))))
    return undefined;
  if (watched.length === 1 || independentGroups(network, watched).length < watched.length) return undefined;
  const processes: Process[] = [];
  for (const place of watched) {
    const own: StopRule = { trigger: place < members ? rule.trigger : "DEFAULT", members: 1, nth: 1, hasSeller: false };
    const request = { rule: own, horizon, notionals: [notionals?.[place] ?? 1] };
    const process = planProcess(scopeOf(network, [place], own).network, request);
    if ("refusal" in process) return undefined;
    processes.push(process);
  }
  const pace = sum(processes.map((process) => process.pace));

  const knots = stepTimes(network.names.map(clockOf), horizon);

  /** Fits the curves that `read` makes of the names' own at each time. */
  const combine = (floors: number[], discounting: Discounting, read: (instant: Instant) => number[]) => {
    const own = processes.map((process) => {
      const { evolution, exits } = process.start();
      return triggerCurves(evolution, exits, horizon, noDiscounting(network));
    });
    const sample = (times: number[]) => {
      const rows = (knots.length > 0 ? insidePanel(times) : times).map((time) => {
        const weight = discounting.riskless(time) * (rule.hasSeller ? own[members].running.at(time) : 1);
        return read(instantOf(own.slice(0, members), nth, time)).map((value) => weight * value);
      });
      return tabulate(floors.length, times.length, (curve, point) => rows[point][curve]);
    };
    return fitCurves(
      { floors, pace: pace + discounting.pace, knots: mergeTimes(discounting.knots, knots), sample },
      horizon,
    );
  };
  const times = 2 * PANEL_POINTS * (panelCount(pace, horizon) + network.discountCurve.length + knots.length);
  return {
    engine: "INDEPENDENT",
    work: sum(processes.map(({ work }) => work)) + times * members * (60 + 6 * nth),
    curves(discounting) {
      const floors = [1e-3, 1e-3 * (sum(notionals ?? [1]) / members), 1e-3];
      const read = ({ running, payouts, triggers }: Instant) => [running, sum(payouts), sum(triggers)];
      const [running, payoutDensity, triggerDensity] = combine(floors, discounting, read);
      return { running, payoutDensity, triggerDensity };
    },
    causes() {
      const floors = range(members).map(() => 1e-3);
      const densities = combine(floors, noDiscounting(network), ({ triggers }) => triggers);
      return Float64Array.from(densities, (density) => density.integral().at(horizon));
    },
  };
}

interface Instant {
  running: number;
  /** Densities, per member. */
  payouts: number[];
  triggers: number[];
}

/** A member is the nth at `time` if it is triggered just then, and exactly nth − 1 of the others were before. */
function instantOf(members: TriggerCurves[], nth: number, time: number): Instant {
  const untriggered = members.map(({ running }) => running.at(time));
  const withMember = (counts: number[], member: number) =>
    counts.map(
      (chance, count) => chance * untriggered[member] + (count > 0 ? counts[count - 1] * (1 - untriggered[member]) : 0),
    );
  // The laws of the number triggered, up to nth − 1, among the members before each one and among those after it.
  const before: number[][] = [range(nth).map((count) => (count === 0 ? 1 : 0))];
  members.forEach((_, member) => before.push(withMember(before[member], member)));
  const chances = members.map(() => 0);
  for (let member = members.length - 1, after = before[0]; member >= 0; after = withMember(after, member--)) {
    for (let count = 0; count < nth; count++) chances[member] += before[member][count] * after[nth - 1 - count];
  }
  return {
    running: sum(before[members.length]),
    payouts: members.map(({ payoutDensity }, member) => chances[member] * payoutDensity.at(time)),
    triggers: members.map(({ triggerDensity }, member) => chances[member] * triggerDensity.at(time)),
  };
}
