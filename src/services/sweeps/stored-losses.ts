// Reads a run's stored losses for one request, with few scenarios in memory at a time.
import DataLoader from "dataloader";
import { conflict } from "../../common/errors.ts";
import { threadTask } from "../../compute/task.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { perRequest, type Context } from "../context.ts";
import { WORK_PER_LOSS } from "../risk/simulation.ts";
import { unpackDistribution } from "./packing.ts";
import { describeRun, type Run } from "./runs.ts";

const SCENARIOS_IN_MEMORY = 4;
/** Readings are small. This many take a few megabytes. */
const MOST_REMEMBERED = 10_000;

const UNPACK = threadTask("services/sweeps/packing", unpackDistribution);

type Reading<Result> = (distribution: LossDistribution) => Promise<Result>;

/** Scenarios wait their turn in these, each behind the last promise of one. */
const lanes = perRequest(() => Array.from({ length: SCENARIOS_IN_MEMORY }, (): Promise<unknown> => Promise.resolve()));
const loadedBase = perRequest(() => new Map<number, Promise<LossDistribution>>());
const remembered = new WeakMap<Context["database"], Map<string, unknown>>();

/** The losses of one finished scenario. */
export class StoredLosses {
  /** Gathers the readings that a query asks for side by side, so that they share one load. */
  private readonly readings = new DataLoader((readings: readonly Reading<unknown>[]) => this.readAll(readings), {
    cache: false,
  });

  constructor(
    readonly context: Context,
    readonly run: Run,
    readonly number: number,
  ) {}

  read<Result>(reading: Reading<Result>): Promise<Result> {
    return this.readings.load(reading) as Promise<Result>;
  }

  /** As `read`, but the answer to the same `question` is kept for later requests: stored losses never change. */
  async recall<Result>(question: unknown, reading: Reading<Result>): Promise<Result> {
    const answers = remembered.get(this.context.database) ?? new Map<string, unknown>();
    remembered.set(this.context.database, answers);
    const key = JSON.stringify([this.run.id, this.number, question]);
    const answer = (answers.get(key) as Result | undefined) ?? (await this.read(reading));
    answers.set(key, answer);
    if (answers.size > MOST_REMEMBERED) answers.delete(answers.keys().next().value!);
    return answer;
  }

  /** The base is held for the whole request, since every scenario is compared with it. */
  base(): Promise<LossDistribution> {
    const loaded = loadedBase(this.context);
    const base = loaded.get(this.run.id) ?? this.load(this.run.baseNumber);
    loaded.set(this.run.id, base);
    return base;
  }

  charge(passes: number): void {
    this.context.compute.charge(passes * WORK_PER_LOSS * this.run.paths, `measures of ${this.run.paths} stored paths`);
  }

  private readAll(readings: readonly Reading<unknown>[]): Promise<unknown[]> {
    const queues = lanes(this.context);
    const results = queues.shift()!.then(async () => {
      const distribution = await this.load(this.number);
      return Promise.all(readings.map((reading) => reading(distribution).catch((error: unknown) => error)));
    });
    queues.push(results.catch(() => undefined));
    return results;
  }

  private async load(scenario: number): Promise<LossDistribution> {
    const { run, context } = this;
    this.charge(2);
    const blocks = await context.prisma.runBlock.findMany({
      where: { runId: run.id, scenario },
      select: { losses: true, weights: true },
      orderBy: { number: "asc" },
    });
    if (blocks.length !== run.blocksPerScenario) throw conflict(`The ${describeRun(run)} was deleted meanwhile.`);
    return context.compute.run(UNPACK, blocks);
  }
}
