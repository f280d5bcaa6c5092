import type { Preliminaries } from "./preliminaries.ts";

/** Fields of an answer, or values of an input, that take about 5 ms. */
export const FIELDS_PER_TURN = 3000;
/** GraphQL finds the line and column of each error by reading the query from its start. */
const FIELDS_PER_REFUSAL = 100;
/** After a longer turn the request rests for as long, since another client's read needs several turns in a row. */
const LONG_TURN_MS = 10;
const LONGEST_REST_MS = 100;

interface Waiter {
  fields: number;
  begin(): void;
  drop(reason: unknown): void;
}

/** Spreads what one request does on the event loop over many turns, so that other requests are served between. */
export class EventLoopShare {
  private readonly waiting: Waiter[] = [];
  private readonly waitingToBeLast: Waiter[] = [];
  private used = 0;
  private isScheduled = false;

  constructor(
    private readonly signal: AbortSignal,
    private readonly preliminaries: Preliminaries,
  ) {}

  /** Gives nothing if there is room in this turn, and else a promise of a later one. It fails if the request stops. */
  turnFor(fields: number): Promise<void> | undefined {
    if (this.waiting.length > 0 || this.used + fields > FIELDS_PER_TURN) return this.queue(this.waiting, fields);
    this.used += fields;
    return undefined;
  }

  /** Throws `error` again. A request that stops fails all its open fields at once, so those wait for their turns. */
  async passOn(error: unknown): Promise<never> {
    if (error === this.signal.reason) await this.turnFor(FIELDS_PER_REFUSAL);
    throw error;
  }

  /** A turn that comes when no other waits, for a field that reports on the fields beside it. */
  lastTurn(): Promise<void> {
    return this.queue(this.waitingToBeLast, 1);
  }

  private queue(waiters: Waiter[], fields: number): Promise<void> {
    if (!this.isScheduled) setImmediate(() => this.serve());
    this.isScheduled = true;
    // What waits here has yet to make its charges.
    return this.preliminaries.include(new Promise((begin, drop) => waiters.push({ fields, begin, drop })));
  }

  private serve(): void {
    const startedAt = performance.now();
    const waiters = this.waiting.length > 0 ? this.waiting : this.waitingToBeLast;
    this.isScheduled = waiters.length > 0;
    this.used = 0;
    if (!this.isScheduled) return;
    const { aborted } = this.signal;
    let count = 0;
    while (count < waiters.length && this.used < FIELDS_PER_TURN) {
      this.used += aborted ? FIELDS_PER_REFUSAL : waiters[count].fields;
      count++;
    }
    for (const waiter of waiters.splice(0, count)) {
      if (aborted) waiter.drop(this.signal.reason);
      else waiter.begin();
    }
    setImmediate(() => {
      const took = performance.now() - startedAt;
      if (took < LONG_TURN_MS) this.serve();
      else setTimeout(() => this.serve(), Math.min(took, LONGEST_REST_MS));
    });
  }
}
