// Chooses an engine for each part of a valuation, and turns the parts' values into estimates.
import { evenCuts, sum } from "../common/lists.ts";
import { WORK_PER } from "../common/work.ts";
import { exact, type Estimate, type Numerics } from "../numerics/estimate.ts";
import { jackknife } from "../numerics/jackknife.ts";
import { allowForRareEvents } from "../numerics/rare-events.ts";
import type { Part, Valuation } from "./claims.ts";
import { planExactly, type ExactPlan } from "./exact/exact-claim.ts";
import type { Engine } from "./exact/process.ts";
import { Simulation } from "./paths/simulation.ts";
import { swingsOf } from "./paths/swings.ts";

/** In work units. Unless a method is demanded, exact engines may take this much for the largest part. */
export const PATIENCE = 1e10;
/** And this much for all the others. */
const PATIENCE_WITH_OTHERS = 5e8;
/** Where some part must be simulated anyway, only parts that take less than this stay exact. */
const PATIENCE_BESIDE_SIMULATION = 2e6;
/** With 400, a standard error is itself right to about 4%. */
const MOST_BATCHES = 400;
const FEWEST_BATCHES = 50;
/** Of several engines in one result, it names the last. */
const ENGINES: Engine[] = ["AFFINE", "LAGUERRE", "INDEPENDENT", "FIRST_EVENT", "CLOSED_FORM", "JOINT_CHAIN", "COPULA"];

/** Undefined where a result has no value, such as a ratio to zero. */
export type Results = (Estimate | undefined)[];

/** Plain data, so that the batches can be run in separate tasks. */
export interface SimulationOrder {
  items: number[];
  /** The first path of each batch, then the number of paths. */
  edges: number[];
  work: number;
  /** How many networks each task must build first. */
  networks: number;
}

export interface ValuationPlan {
  /** Apart from the simulation's. */
  work: number;
  simulation?: SimulationOrder;
  /** `totals` are those of `simulateBatches` for all the batches. If omitted, they are simulated here. */
  run(totals?: Float64Array): Results;
}

interface ExactPart {
  items: number[];
  plans: ExactPlan[];
  work: number;
}

export function planValuation(valuation: Valuation, numerics: Numerics, patience = PATIENCE): ValuationPlan {
  const { exactParts, rest } = chooseParts(valuation, numerics, patience);
  const used = new Set(exactParts.flatMap(({ plans }) => plans.map(({ engine }) => engine)));
  const engine = ENGINES.findLast((candidate) => used.has(candidate));
  const exactly = (value: number) => (Number.isFinite(value) ? { ...exact(value), engine } : undefined);
  const runParts = () =>
    exactParts.map(({ items, plans }): Part => ({ items, values: plans.map((plan) => plan.run()) }));
  const concludingWork = valuation.concludingWork ?? 10 * valuation.items.length;
  const work = sum(exactParts.map((part) => part.work)) + concludingWork;
  if (!rest) return { work, run: () => valuation.conclude(runParts()).map(exactly) };

  const claims = valuation.claims(rest);
  const simulation = new Simulation(claims);
  const workPerBatch = concludingWork + 10 * simulation.size;
  const batches = Math.min(
    numerics.paths,
    MOST_BATCHES,
    Math.max(FEWEST_BATCHES, Math.floor(2e7 / (1 + workPerBatch))),
  );
  const edges = evenCuts(numerics.paths, batches);
  return {
    work: work + batches * workPerBatch,
    simulation: {
      items: rest,
      edges,
      work: numerics.paths * simulation.workPerPath,
      networks: new Set(claims.map(({ network }) => network)).size,
    },
    run(totals = simulation.run(numerics.seed, edges)) {
      const parts = runParts();
      const concludeFrom = (values: Float64Array[]) => valuation.conclude([...parts, { items: rest, values }]);
      const conclude = (means: Float64Array) => concludeFrom(simulation.byClaim(means));
      // A result that the simulated part cannot change is exact.
      const regardless = parts.length > 0 ? conclude(new Float64Array(simulation.size).fill(NaN)) : [];
      const { means, estimates } = jackknife(totals, edges, conclude);
      const swings = swingsOf(claims, simulation.byClaim(means), numerics.paths, concludeFrom);
      return estimates.map((estimate, place) => {
        if (!Number.isFinite(estimate.value + estimate.standardError)) return undefined;
        return exactly(regardless[place]) ?? { ...allowForRareEvents(estimate, swings[place]), engine: "SIMULATION" };
      });
    },
  };
}

/** The totals of the batches between `edges`, which may be any stretch of an order's. */
export function simulateBatches(valuation: Valuation, items: number[], seed: number, edges: number[]): Float64Array {
  return new Simulation(valuation.claims(items)).run(seed, edges);
}

function chooseParts(
  valuation: Valuation,
  { method }: Numerics,
  patience: number,
): { exactParts: ExactPart[]; rest?: number[] } {
  if (method === "MONTE_CARLO") return { exactParts: [], rest: valuation.items };
  const parts = (valuation.split?.() ?? [valuation.items]).map((items): ExactPart => {
    const plans: ExactPlan[] = [];
    for (const claim of valuation.claims(items)) {
      const plan = planExactly(claim);
      if (!("refusal" in plan)) plans.push(plan);
      else if (method === "EXACT") throw plan.refusal();
      else return { items, plans: [], work: Infinity };
    }
    return { items, plans, work: sum(plans.map(({ work }) => work + WORK_PER.exactClaim)) };
  });
  const largest = parts.reduce((most, { work }) => Math.max(most, work), 0);
  const isCheap = ({ work }: ExactPart) => work <= Math.min(patience, PATIENCE_BESIDE_SIMULATION);
  const others = sum(parts.filter((part) => !isCheap(part)).map(({ work }) => work)) - largest;
  if (method === "EXACT" || (largest <= patience && others <= Math.min(patience, PATIENCE_WITH_OTHERS)))
    return { exactParts: parts };
  return {
    exactParts: parts.filter(isCheap),
    rest: parts.filter((part) => !isCheap(part)).flatMap(({ items }) => items),
  };
}
