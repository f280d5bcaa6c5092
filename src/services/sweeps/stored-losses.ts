// Reads a run's stored losses for one request, with few scenarios in memory at a time.
import { conflict } from "../../common/errors.ts";
import { evenCuts } from "../../common/lists.ts";
import { WORK_PER, type Cost } from "../../common/work.ts";
import { Prepaid, type Charged } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { perRequest, perRequestAndKey, type Context } from "../context.ts";
import type { Omission } from "../risk/risk.ts";
import { packInBlocks, unpackDistribution } from "./packing.ts";
import { recall, tryToKeep } from "./readings.ts";
import { describeRun, type Run } from "./runs.ts";

const SCENARIOS_IN_MEMORY = 4;
/** To unpack losses and sort them. */
const PASSES_PER_LOAD = 2;

const UNPACK = threadTask("services/sweeps/packing", unpackDistribution, { shared: true });
const PACK = threadTask("services/sweeps/packing", packInBlocks);

/** Scenarios wait their turn in these, each behind the last promise of one. */
const lanes = perRequest(() => Array.from({ length: SCENARIOS_IN_MEMORY }, (): Promise<unknown> => Promise.resolve()));
const loadedBase = perRequestAndKey<number, LossDistribution>();
const keptOmissions = perRequestAndKey<number, Set<string>>();

/** A scenario's time in memory. It lasts as long as it has readers. */
interface Turn {
  distribution: Promise<LossDistribution>;
  readers: number;
  end: () => void;
}

/** The losses of one finished scenario. */
export class StoredLosses {
  /** Scenarios are read one after another, so each pays when it joins the queue. */
  readonly account: Prepaid;
  private turn?: Turn;

  constructor(
    readonly context: Context,
    readonly run: Run,
    readonly number: number,
  ) {
    this.account = new Prepaid(context.compute);
  }

  /** `reading` goes over the losses so many times. Readings that overlap in time share one load. */
  async read<Result>(
    passes: number,
    reading: (distribution: LossDistribution, charged: Charged) => Promise<Result>,
  ): Promise<Result> {
    const charged = this.context.compute.charge(...this.costOf(passes));
    const turn = (this.turn ??= this.queueUp());
    turn.readers++;
    try {
      return await reading(await turn.distribution, charged);
    } finally {
      if (--turn.readers === 0) turn.end();
    }
  }

  recall<Question, Answer>(
    topic: string,
    questions: readonly Question[],
    work: (open: Question[]) => Promise<Answer[]>,
  ) {
    return recall(this.context, { run: this.run.id, scenario: this.number, topic }, questions, work);
  }

  /** The base is held for the whole request, since every scenario is compared with it. */
  base(): Promise<LossDistribution> {
    return loadedBase(this.context, this.run.id, () => this.load(this.run.baseNumber, "NOTHING"));
  }

  async hasWithout(omission: Omission): Promise<boolean> {
    const { context, run } = this;
    const kept = await keptOmissions(context, run.id, async () => {
      const where = { runId: run.id, number: 0, omission: { not: "NOTHING" } };
      const rows = await context.prisma.runBlock.findMany({ where, select: { scenario: true, omission: true } });
      return new Set(rows.map((row) => `${row.scenario} ${row.omission}`));
    });
    return kept.has(`${this.number} ${omission}`);
  }

  loadWithout(omission: Omission): Promise<LossDistribution> {
    return this.load(this.number, omission);
  }

  async keepWithout(omission: Omission, { losses, weights }: LossDistribution): Promise<void> {
    const { context, run } = this;
    const blocks = await context.compute.charge(...this.costOf(PASSES_PER_LOAD)).run(PACK, {
      losses,
      weights,
      cuts: evenCuts(run.paths, run.blocksPerScenario),
    });
    const data = blocks.map((block, number) => ({ runId: run.id, scenario: this.number, omission, number, ...block }));
    await tryToKeep(context, context.prisma.runBlock.createMany({ data, skipDuplicates: true }));
  }

  private costOf(passes: number): Cost {
    return [passes * WORK_PER.loss * this.run.paths, `measures of ${this.run.paths} stored paths`];
  }

  private queueUp(): Turn {
    this.account.prepay(...this.costOf(PASSES_PER_LOAD));
    const queues = lanes(this.context);
    const distribution = queues.shift()!.then(() => this.load(this.number, "NOTHING"));
    let freeLane: () => void;
    queues.push(new Promise<void>((resolve) => (freeLane = resolve)));
    const end = () => {
      this.turn = undefined;
      freeLane();
    };
    return { distribution, readers: 0, end };
  }

  private async load(scenario: number, omission: Omission | "NOTHING"): Promise<LossDistribution> {
    const { run, context, account } = this;
    const charged = account.charge(...this.costOf(PASSES_PER_LOAD));
    const blocks = await context.prisma.runBlock.findMany({
      where: { runId: run.id, scenario, omission },
      select: { losses: true, weights: true },
      orderBy: { number: "asc" },
    });
    if (blocks.length !== run.blocksPerScenario)
      throw conflict(`The ${describeRun(run)} was deleted meanwhile.`, {
        reason: "DELETED_MEANWHILE",
        values: { id: run.id },
      });
    return charged.run(UNPACK, blocks);
  }
}
