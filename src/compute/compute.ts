import { setMaxListeners } from "node:events";
import { once } from "../common/once.ts";
import { WORK_SIZE } from "../common/work.ts";
import type { Account, Charged } from "./account.ts";
import { Deadline } from "./deadline.ts";
import { EventLoopShare } from "./event-loop-share.ts";
import { overLimit, type Limits } from "./limits.ts";
import { Preliminaries } from "./preliminaries.ts";
import type { Task } from "./task.ts";
import type { Customer, ThreadPool } from "./thread-pool.ts";

/** Until a request has charged this share of its budget, there is too little to waste for its work to wait. */
const SLIGHT_SHARE = 1e-3;

/** One request's use of the machine: one budget of work, one deadline, and one signal that stops it all. */
export class Compute implements Account, Customer {
  private readonly stopper = new AbortController();
  readonly signal: AbortSignal = this.stopper.signal;
  /** Charged work waits for these, since the fields behind them have yet to make their charges. */
  readonly preliminaries = new Preliminaries();
  readonly eventLoop = new EventLoopShare(this.signal, this.preliminaries);
  readonly deadline: Deadline;
  private spent = 0;
  private spentOnSmall = 0;
  private fields = 0;

  constructor(
    private readonly pool: Pick<ThreadPool, "threads" | "run">,
    private readonly limits: Limits,
  ) {
    setMaxListeners(0, this.signal);
    this.deadline = new Deadline(limits.seconds, pool.threads, (refusal) => this.stop(refusal));
  }

  get threads(): number {
    return this.pool.threads;
  }

  /** Going over the budget stops the request's other work too. */
  charge(work: number, what: string): Charged {
    this.spent += work;
    if (this.spent > this.limits.work) {
      const advice =
        "Ask for fewer paths, names, scenarios or fields at once, or queue portfolio risk with startSweep.";
      this.refuse("work", `The request's work, with ${what}`, this.spent, advice);
    }
    this.signal.throwIfAborted();
    const admit = once(async () => {
      this.deadline.start();
      this.deadline.expect(work, what);
      await this.preliminaries.over();
      this.signal.throwIfAborted();
    });
    const run: Charged["run"] = async (task, input) => {
      if (this.spent <= SLIGHT_SHARE * this.limits.work) return this.plan(task, input);
      await admit();
      return this.pool.run(task, input, this);
    };
    const runEach: Charged["runEach"] = async (task, inputs) => {
      await admit();
      const noteTime = this.deadline.forecast(inputs.length, what);
      return Promise.all(inputs.map((input) => this.pool.run(task, input, this, noteTime)));
    };
    return { run, runEach, plan: (task, input) => this.plan(task, input) };
  }

  /** Charges and runs a task of known cost. A request's first few milliseconds of these do not queue behind simulations. */
  async runSmall<Input, Output>(task: Task<Input, Output>, input: Input, work: number, what: string): Promise<Output> {
    const charged = this.charge(work, what);
    this.spentOnSmall += work;
    return this.spentOnSmall <= WORK_SIZE.eventLoop ? task.call(input) : charged.run(task, input);
  }

  /** Counts fields that are about to be written into the answer. Too many stop the request. */
  countFields(fields: number, list: string): void {
    this.fields += fields;
    if (this.fields <= this.limits.fields) return;
    this.refuse("fields", `Fields in the answer, with ${list}`, this.fields, "Ask for fewer lists or fields at once.");
  }

  /** Ends all work. Call it when the request is answered, too. */
  stop(reason: Error): void {
    this.deadline.end();
    this.stopper.abort(reason);
    this.preliminaries.release();
  }

  private refuse(limit: "work" | "fields", what: string, amount: number, advice: string): never {
    if (!this.signal.aborted) this.stop(overLimit(this.limits, limit, what, amount, advice));
    throw this.signal.reason;
  }

  private plan<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    this.deadline.start();
    // Lets the fields that resolve beside this one make their charges first.
    const running = new Promise(setImmediate).then(() => this.pool.run(task, input, this));
    return this.preliminaries.include(running);
  }
}
