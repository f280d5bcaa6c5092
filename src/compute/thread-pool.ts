import { Piscina } from "piscina";
import { limitExceeded, ObligoError } from "../common/errors.ts";
import { wrapLists } from "./long-lists.ts";
import { moduleUrl, type Task, type TaskMessage, type TaskReply } from "./task.ts";

/** Whoever waits for tasks: a request or a sweep. Aborting its signal drops its waiting tasks and ends its running ones. */
export interface Customer {
  signal: AbortSignal;
  /** Exempt from the bound on the queue, because it is bounded elsewhere and nobody could try again for it. */
  background?: boolean;
}

interface Turn {
  begin(): void;
  drop(reason: unknown): void;
}

/** Lowers the threads' priority, so that the event loop and Postgres answer while every core simulates. */
const NICENESS = 10;
const TYPESCRIPT_LOADER = new URL("../../scripts/register-tsx.mjs", import.meta.url).href;

/** Worker threads that serve their customers in rotation, one task each, so that long work never starves short work. */
export class ThreadPool {
  private readonly piscina: Piscina;
  private readonly waiting = new Map<Customer, Turn[]>();
  private readonly watched = new WeakSet<Customer>();
  private running = 0;

  constructor(
    readonly threads: number,
    private readonly mostWaiting: number,
  ) {
    const filename = moduleUrl("compute/thread");
    this.piscina = new Piscina({
      filename,
      minThreads: threads,
      maxThreads: threads,
      niceIncrement: NICENESS,
      recordTiming: false,
      execArgv: filename.endsWith(".ts") ? ["--import", TYPESCRIPT_LOADER] : [],
    });
    // A thread that dies is replaced, and its task fails with an error of its own.
    this.piscina.on("error", () => undefined);
  }

  get load() {
    return { busyThreads: this.running, waitingCustomers: this.waiting.size };
  }

  async run<Input, Output>(
    { module, name, shared }: Task<Input, Output>,
    input: Input,
    customer: Customer,
  ): Promise<Output> {
    const { signal } = customer;
    signal.throwIfAborted();
    await this.waitForThread(customer);
    try {
      const message: TaskMessage = { module, name, shared, ...wrapLists(input) };
      const reply = (await this.piscina.run(message, { signal })) as TaskReply;
      if ("refusal" in reply) throw new ObligoError(reply.refusal.code, reply.refusal.message, reply.refusal.cause);
      return reply.output as Output;
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      this.running--;
      this.serveNext();
    }
  }

  close(): Promise<void> {
    for (const customer of this.waiting.keys()) this.dismiss(customer, new Error("The thread pool has closed."));
    return this.piscina.destroy();
  }

  private waitForThread(customer: Customer): Promise<void> {
    if (!this.watched.has(customer)) {
      // Only newcomers are turned away: work that has begun may finish.
      if (!customer.background && this.waiting.size >= this.mostWaiting) {
        throw limitExceeded(
          `${this.mostWaiting} requests already wait for a compute thread (OBLIGO_MAX_QUEUE). ` +
            "Try again shortly, or queue the work with startSweep.",
        );
      }
      this.watched.add(customer);
      customer.signal.addEventListener("abort", () => this.dismiss(customer, customer.signal.reason), { once: true });
    }
    return new Promise((begin, drop) => {
      const turns = this.waiting.get(customer) ?? [];
      turns.push({ begin, drop });
      this.waiting.set(customer, turns);
      this.serveNext();
    });
  }

  private serveNext(): void {
    for (const [customer, turns] of this.waiting) {
      if (this.running === this.threads) return;
      this.running++;
      turns.shift()?.begin();
      // A Map keeps the order of insertion, so this sends the customer to the back.
      this.waiting.delete(customer);
      if (turns.length > 0) this.waiting.set(customer, turns);
    }
  }

  private dismiss(customer: Customer, reason: unknown): void {
    this.waiting.get(customer)?.forEach((turn) => turn.drop(reason));
    this.waiting.delete(customer);
  }
}
