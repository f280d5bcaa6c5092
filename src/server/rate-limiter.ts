import { checkLimit, type Limits } from "../compute/limits.ts";
import type { Actor } from "../services/context.ts";

const MINUTE_MS = 60_000;

/** Counts each key's requests to this server, in the minute that its first one begins. */
export class RateLimiter {
  private readonly minutes = new Map<string, { endsAt: number; requests: number }>();

  constructor(private readonly limits: Limits) {}

  count(actor: Actor, now = performance.now()): void {
    let minute = this.minutes.get(actor.name);
    if (!minute || minute.endsAt <= now) {
      minute = { endsAt: now + MINUTE_MS, requests: 0 };
      this.minutes.set(actor.name, minute);
    }
    const advice = `Try again in ${Math.ceil((minute.endsAt - now) / 1000)} seconds.`;
    checkLimit(this.limits, "requestsPerMinute", "Requests with this key in a minute", ++minute.requests, advice);
  }
}
