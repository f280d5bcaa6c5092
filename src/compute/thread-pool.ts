import type { Logger } from "pino";
import { Piscina } from "piscina";
import { limitExceeded, ObligoError } from "../common/errors.ts";
import { isHeavy, limitHeapGrowth } from "./heavy-tasks.ts";
import { LIMITS, type Limits } from "./limits.ts";
import { wrapLists } from "./long-lists.ts";
import { Rotation, type Customer } from "./rotation.ts";
import { moduleUrl, type Task, type TaskMessage, type TaskReply } from "./task.ts";

export type { Customer };

/** Lowers the threads' priority, so that the event loop and Postgres answer while every core simulates. */
const NICENESS = 10;
/**
 * Piscina would load a thread's entry with `require`, and Node aborts the whole process if a thread is ended in the
 * middle of that, as when a client leaves while a thread starts. With this flag it falls back to `import`.
 */
const NO_REQUIRE_OF_MODULES = "--no-experimental-require-module";
const TYPESCRIPT_LOADER = new URL("../../scripts/register-tsx.mjs", import.meta.url).href;

/** Worker threads that serve their customers in rotation, one task each. Aborting a customer ends its running tasks. */
export class ThreadPool {
  private readonly piscina: Piscina;
  private readonly rotation: Rotation;
  private readonly heavyTasks = new Rotation(1);
  private readonly admitted = new WeakSet<Customer>();

  constructor(
    readonly threads: number,
    private readonly limits: Pick<Limits, "queue" | "threadBytes">,
    log?: Pick<Logger, "error">,
  ) {
    limitHeapGrowth();
    const filename = moduleUrl("compute/thread");
    this.rotation = new Rotation(threads);
    this.piscina = new Piscina({
      filename,
      minThreads: threads,
      maxThreads: threads,
      // Only Linux has a niceness for each thread. On macOS it would slow the whole process, and on Windows it throws.
      niceIncrement: process.platform === "linux" ? NICENESS : 0,
      resourceLimits: { maxOldGenerationSizeMb: limits.threadBytes / 2 ** 20 },
      recordTiming: false,
      execArgv: [NO_REQUIRE_OF_MODULES, ...(filename.endsWith(".ts") ? ["--import", TYPESCRIPT_LOADER] : [])],
    });
    // A thread that dies in a task fails that task. This is one that could not start, or died between tasks.
    this.piscina.on("error", (error: unknown) => {
      if (!isLateAnswer(error)) log?.error({ err: error }, "A compute thread failed.");
    });
  }

  get load() {
    const { taken, waitingCustomers } = this.rotation.load;
    return { busyThreads: taken, waitingCustomers };
  }

  /** `noteTime` hears how long the task held its thread. */
  async run<Input, Output>(
    { module, name, shared }: Task<Input, Output>,
    input: Input,
    customer: Customer,
    noteTime?: (seconds: number) => void,
  ): Promise<Output> {
    const { signal } = customer;
    signal.throwIfAborted();
    this.admit(customer);
    const message = { module, name, shared, ...wrapLists(input) };
    const runOnThread = () =>
      this.rotation.take(customer, async () => {
        const startedAt = performance.now();
        const reply = await this.send(message, signal);
        if ("refusal" in reply) throw new ObligoError(reply.refusal.code, reply.refusal.message, reply.refusal.cause);
        noteTime?.((performance.now() - startedAt) / 1000);
        return reply.output as Output;
      });
    return isHeavy(message) ? this.heavyTasks.take(customer, runOnThread) : runOnThread();
  }

  close(): Promise<void> {
    for (const rotation of [this.heavyTasks, this.rotation])
      rotation.dismissAll(new Error("The thread pool has closed."));
    return this.piscina.destroy();
  }

  /** Only newcomers are turned away: work that has begun may finish. */
  private admit(customer: Customer): void {
    const { queue } = this.limits;
    const { setting } = LIMITS.queue;
    if (!customer.background && !this.admitted.has(customer) && this.load.waitingCustomers >= queue) {
      throw limitExceeded(
        `${queue} requests already wait for a compute thread (${setting}). ` +
          "Try again shortly, or queue the work with startSweep.",
        { reason: "SERVER_BUSY", values: { setting, limit: queue } },
      );
    }
    this.admitted.add(customer);
  }

  private async send(message: TaskMessage, signal: AbortSignal): Promise<TaskReply> {
    try {
      return (await this.piscina.run(message, { signal })) as TaskReply;
    } catch (error) {
      signal.throwIfAborted();
      if (!isOutOfMemory(error)) throw error;
      const { setting } = LIMITS.threadBytes;
      throw limitExceeded(
        `The calculation ran out of memory (${setting}). Ask for fewer names, links or paths at once.`,
        { reason: "OUT_OF_MEMORY", values: { setting, limit: this.limits.threadBytes } },
      );
    }
  }
}

/** A task can finish in the moment in which its customer leaves. */
const isLateAnswer = (error: unknown) => String(error).includes("Unexpected message from Worker");

/** The heap is full, or a typed array, which lies outside it, could not be had. */
function isOutOfMemory(error: unknown): boolean {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === "ERR_WORKER_OUT_OF_MEMORY" || message === "Array buffer allocation failed";
}
