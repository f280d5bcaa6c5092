// Simulates the blocks that the queue hands out.
import { setMaxListeners } from "node:events";
import { conflict, ObligoError } from "../../common/errors.ts";
import { once } from "../../common/once.ts";
import { threadTask, type Task } from "../../compute/task.ts";
import type { Customer } from "../../compute/thread-pool.ts";
import type { TaskHandler } from "../../jobs/task-handler.ts";
import type { Scenario } from "../../model/spec.ts";
import type { RiskInputs } from "../../portfolio/inputs.ts";
import type { PreparedBook } from "../../portfolio/prepare.ts";
import { blocksOf, type Block } from "../../portfolio/simulate.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { failScenario, storeBlock, type BlockAddress } from "../../store/run-blocks.ts";
import { isUnfinished, markRunning } from "../../store/statuses.ts";
import { createContext, type Context, type Runtime } from "../context.ts";
import { Recent } from "../recent.ts";
import { keptOrPrepared } from "../risk/prepared-books.ts";
import { PREPARE_BOOK, SIMULATE_BLOCK } from "../risk/simulation.ts";
import * as blocks from "./blocks.ts";
import { describeScenario } from "./check-scenarios.ts";
import { packSamples } from "./packing.ts";
import { loadPinnedInputs } from "./pinned-inputs.ts";
import { prepareRows } from "./rows.ts";
import { BLOCK_TASK, requireRun, RUNS } from "./runs.ts";
import { changesNothing } from "./shocks.ts";

/** How long a run's inputs are kept after its last block here. */
const IDLE_MS = 5000;
/** Blocks come in the order of their scenarios, so few are under way at once. */
const PREPARED_SCENARIOS = 3;

const WORKER = { name: "worker", role: "READER" } as const;
const NO_BUDGET = { work: Infinity, seconds: Infinity };

const PACK_SAMPLES = threadTask("services/sweeps/packing", packSamples);

export class SweepHandler implements TaskHandler<BlockAddress> {
  readonly task = BLOCK_TASK;
  private readonly openRuns = new Map<number, OpenRun>();

  constructor(private readonly runtime: Runtime) {}

  async perform(address: BlockAddress, signal: AbortSignal): Promise<void> {
    const { prisma } = this.runtime.database;
    const scenario = await this.findScenario(address);
    if (!scenario || !isUnfinished(scenario.run) || scenario.error !== null || scenario.blocksLeft === 0) return;
    const { status, programVersion, paths, blocksPerScenario } = scenario.run;
    if (status === "QUEUED") await markRunning(prisma, "run", address.run);
    const run = this.open(address.run, signal);
    try {
      checkRelease(programVersion);
      const range = blocks.pathsOfBlock(paths, blocksPerScenario, address.block);
      const { sample, warnings } = await run.simulate(address.scenario, scenario.definition as Scenario, range);
      if (await storeBlock(prisma, address, sample, warnings)) await run.prepareRows(address.scenario);
    } catch (error) {
      if (error instanceof ObligoError) await this.giveUp(address, error.message);
      else if (error !== RUN_ENDED) throw error;
    }
  }

  async giveUp(address: BlockAddress, reason: string): Promise<void> {
    const scenario = await this.findScenario(address);
    if (!scenario) return;
    const label = describeScenario(address.scenario, scenario.definition as Scenario);
    await failScenario(this.runtime.database.prisma, address, label, reason);
  }

  async requeueMissing(): Promise<void> {
    const { database } = this.runtime;
    for (const run of await RUNS.missingFromQueue(database)) await blocks.queueBlocks(database, database.prisma, run);
  }

  private findScenario({ run: runId, scenario: number }: BlockAddress) {
    return this.runtime.database.prisma.runScenario.findUnique({
      where: { runId_number: { runId, number } },
      include: { run: { select: { status: true, programVersion: true, paths: true, blocksPerScenario: true } } },
    });
  }

  private open(id: number, session: AbortSignal): OpenRun {
    session.throwIfAborted();
    const known = this.openRuns.get(id);
    if (known && !known.signal.aborted) return known;
    const run = new OpenRun(this.runtime, id, session);
    this.openRuns.set(id, run);
    run.signal.addEventListener("abort", () => this.openRuns.delete(id));
    return run;
  }
}

/** Blocks from two releases could make a sample that neither would give. */
function checkRelease(programVersion: string): void {
  if (programVersion === PROGRAM_VERSION) return;
  throw conflict(
    `Obligo ${programVersion} started the run, but a worker has ${PROGRAM_VERSION}. ` +
      "Give every server and worker the same release, then call repeatRun.",
    { reason: "OTHER_RELEASE", values: { release: programVersion, worker: PROGRAM_VERSION } },
  );
}

const RUN_ENDED = new Error("The run has ended.");

/** What this worker holds of one run. The thread pool serves it as one customer, in turn with live requests. */
class OpenRun implements Customer {
  readonly background = true;
  private readonly closer = new AbortController();
  readonly signal = this.closer.signal;
  /** A finished block does not wait behind the next one, so that it is stored while the threads simulate. */
  private readonly packer: Customer = { signal: this.signal, background: true };
  private readonly inputs = new Recent<number, RiskInputs>(1);
  private readonly books = new Recent<number, PreparedBook>(PREPARED_SCENARIOS);
  /** One for all scenarios, so that the base's losses are loaded once. It outlasts the run's last block. */
  private readonly reader: Context;
  private readonly record = once(() => requireRun(this.reader, String(this.id)));
  private blocksUnderWay = 0;
  private lastUsed = performance.now();

  constructor(
    private readonly runtime: Runtime,
    private readonly id: number,
    private readonly session: AbortSignal,
  ) {
    setMaxListeners(0, this.signal);
    this.reader = createContext({ ...runtime, limits: { ...runtime.limits, ...NO_BUDGET } }, WORKER);
    const handBack = () => this.closer.abort(session.reason);
    session.addEventListener("abort", handBack);
    this.signal.addEventListener("abort", () => session.removeEventListener("abort", handBack));
    void this.closeWhenDone();
  }

  /** In short tasks, so that one block uses every thread and a live request waits for none of them long. */
  async simulate(number: number, scenario: Scenario, { firstPath, paths }: Block) {
    this.blocksUnderWay++;
    try {
      const { simulation, warnings } = await this.books.get(number, () => this.prepare(scenario));
      const pieces = blocksOf(paths, simulation.plan.work).map((piece) =>
        this.run(SIMULATE_BLOCK, { simulation, block: { ...piece, firstPath: firstPath + piece.firstPath } }),
      );
      return { sample: await this.runtime.pool.run(PACK_SAMPLES, await Promise.all(pieces), this.packer), warnings };
    } finally {
      this.blocksUnderWay--;
      this.lastUsed = performance.now();
    }
  }

  /** A failure costs only time: the first request for the rows then works them out. */
  async prepareRows(number: number): Promise<void> {
    const { reader, session } = this;
    if (session.aborted) return;
    const handBack = () => reader.compute.stop(session.reason as Error);
    session.addEventListener("abort", handBack);
    try {
      await prepareRows(reader, await this.record(), number);
    } catch (error) {
      reader.log.debug({ err: error, run: this.id, scenario: number }, "A scenario's rows were not prepared.");
    } finally {
      session.removeEventListener("abort", handBack);
    }
  }

  private async prepare(scenario: Scenario): Promise<PreparedBook> {
    const inputs = await this.inputs.get(this.id, async () => (await loadPinnedInputs(this.reader, this.id)).inputs);
    const prepare = () => this.run(PREPARE_BOOK, { inputs, variant: { scenario } });
    // The base was laid out when the sweep was admitted.
    const book = await (changesNothing(scenario) ? keptOrPrepared(inputs, {}, prepare) : prepare());
    // A severe scenario can cost far more than the base, by which the sweep was admitted.
    blocks.checkSweepWork(this.runtime.limits, 1, inputs.paths, book.simulation.plan.work);
    return book;
  }

  private run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    return this.runtime.pool.run(task, input, this);
  }

  private async closeWhenDone(): Promise<void> {
    while (!this.signal.aborted) {
      const state = await RUNS.poll(this.runtime.database, this.id);
      if (state === null || state?.status === "CANCELLED") this.reader.compute.stop(RUN_ENDED);
      if (state === null || (state && !isUnfinished(state))) this.closer.abort(RUN_ENDED);
      if (this.blocksUnderWay === 0 && performance.now() - this.lastUsed > IDLE_MS) this.closer.abort();
    }
  }
}
