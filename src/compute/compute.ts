import { setMaxListeners } from "node:events";
import { limitExceeded } from "../common/errors.ts";
import { WORK_SIZE } from "../common/work.ts";
import type { Account, Charged } from "./account.ts";
import { LIMITS, overLimit, type Limits } from "./limits.ts";
import { Preliminaries } from "./preliminaries.ts";
import type { Task } from "./task.ts";
import type { Customer, ThreadPool } from "./thread-pool.ts";

/** Until a request has charged this share of its budget, there is too little to waste for its work to wait. */
const SLIGHT_SHARE = 1e-3;

/** One request's use of the thread pool: one budget of work, one deadline, and one signal that stops it all. */
export class Compute implements Account {
  private readonly stopper = new AbortController();
  private readonly customer: Customer = { signal: this.stopper.signal };
  /** Charged work waits for these, since the fields behind them have yet to make their charges. */
  readonly preliminaries = new Preliminaries();
  private deadline?: NodeJS.Timeout;
  private spent = 0;
  private spentOnSmall = 0;
  private readonly charged: Charged = {
    run: (task, input) => this.run(task, input),
    runEach: (task, inputs) => Promise.all(inputs.map((input) => this.run(task, input))),
    plan: (task, input) => this.plan(task, input),
  };

  constructor(
    private readonly pool: Pick<ThreadPool, "threads" | "run">,
    private readonly limits: Limits,
  ) {
    setMaxListeners(0, this.signal);
  }

  get threads(): number {
    return this.pool.threads;
  }

  get signal(): AbortSignal {
    return this.stopper.signal;
  }

  /** Going over the budget stops the request's other work too. */
  charge(work: number, what: string): Charged {
    this.signal.throwIfAborted();
    this.spent += work;
    if (this.spent <= this.limits.work) return this.charged;
    const advice = "Ask for fewer paths, names, scenarios or fields at once, or queue portfolio risk with startSweep.";
    this.stop(overLimit(this.limits, "work", `The request's work, with ${what}`, this.spent, advice));
    throw this.signal.reason;
  }

  /** Charges and runs a task of known cost. A request's first few milliseconds of these do not queue behind simulations. */
  async runSmall<Input, Output>(task: Task<Input, Output>, input: Input, work: number, what: string): Promise<Output> {
    const charged = this.charge(work, what);
    this.spentOnSmall += work;
    return this.spentOnSmall <= WORK_SIZE.eventLoop ? task.call(input) : charged.run(task, input);
  }

  /** Ends all work. Call it when the request is answered, too. */
  stop(reason: Error): void {
    clearTimeout(this.deadline);
    this.stopper.abort(reason);
    this.preliminaries.release();
  }

  private async run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    if (this.spent <= SLIGHT_SHARE * this.limits.work) return this.plan(task, input);
    this.startClock();
    await this.preliminaries.over();
    return this.pool.run(task, input, this.customer);
  }

  private plan<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    this.startClock();
    // Lets the fields that resolve beside this one make their charges first.
    const running = new Promise(setImmediate).then(() => this.pool.run(task, input, this.customer));
    return this.preliminaries.include(running);
  }

  private startClock(): void {
    const { seconds } = this.limits;
    if (seconds < Infinity) this.deadline ??= setTimeout(() => this.stop(this.lateness()), 1000 * seconds).unref();
  }

  private lateness() {
    return limitExceeded(
      `The request computed for more than ${this.limits.seconds} seconds (${LIMITS.seconds.setting}). ` +
        "Ask for less at once, or queue portfolio risk with startSweep.",
    );
  }
}
