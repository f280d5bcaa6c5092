import { limitExceeded, type ObligoError } from "../common/errors.ts";
import { WORK_PER_SECOND } from "../common/work.ts";
import { LIMITS } from "./limits.ts";

const ADVICE = "Ask for less at once, or queue portfolio risk with startSweep.";
/** A thread's first part includes its setting up, so a forecast waits for this many from each. */
const PARTS_PER_THREAD = 3;

/** Stops a request when its time is up, or as soon as it is clear that its work would not be done by then. */
export class Deadline {
  private timer?: NodeJS.Timeout;
  private startedAt?: number;
  private expectedWork = 0;

  constructor(
    private readonly seconds: number,
    private readonly threads: number,
    private readonly stop: (refusal: ObligoError) => void,
  ) {}

  /** Only the first call counts. */
  start(): void {
    if (this.startedAt !== undefined || this.seconds === Infinity) return;
    this.startedAt = performance.now();
    const late = () => this.refuse("DEADLINE_PASSED", `The request computed for more than ${this.seconds} seconds`);
    this.timer = setTimeout(late, 1000 * this.seconds).unref();
  }

  end(): void {
    clearTimeout(this.timer);
  }

  /** Judges by the estimates, for work that is about to go to the threads. */
  expect(work: number, what: string): void {
    this.expectedWork += work;
    this.check(this.expectedWork / WORK_PER_SECOND / this.threads, what);
  }

  /** Judges by the clock, in case an estimate is far too low. Tell the result the time of each of the equal `parts`. */
  forecast(parts: number, what: string): (seconds: number) => void {
    let done = 0;
    // The fastest part, so that a busy moment refuses nothing.
    let fastest = Infinity;
    return (seconds) => {
      fastest = Math.min(fastest, seconds);
      if (++done < PARTS_PER_THREAD * this.threads || this.startedAt === undefined) return;
      const unstarted = Math.max(0, parts - done - this.threads);
      this.check((performance.now() - this.startedAt) / 1000 + (unstarted * fastest) / this.threads, what);
    };
  }

  private check(seconds: number, what: string): void {
    if (seconds <= this.seconds) return;
    const needed = Math.ceil(seconds);
    const finding = `With ${what}, the request would take about ${needed} seconds, and may take ${this.seconds}`;
    this.refuse("WOULD_MISS_DEADLINE", finding, needed);
  }

  private refuse(reason: string, finding: string, amount?: number): void {
    const { setting } = LIMITS.seconds;
    const values = { setting, limit: this.seconds, amount };
    this.stop(limitExceeded(`${finding} (${setting}). ${ADVICE}`, { reason, values }));
  }
}
