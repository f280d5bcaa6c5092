import { setImmediate } from "node:timers/promises";
import { listSome } from "../common/errors.ts";
import { unnamed, type Notice } from "../common/notices.ts";
import type { Estimate } from "../numerics/estimate.ts";

type Figures = Estimate | undefined | null | (Estimate | undefined)[];

/** Collects the fields of a pricer whose estimates rest on too few paths, for its `warnings`. */
export class RareEventWatch {
  private readonly fields = new Set<string>();
  private readonly pending = new Set<Promise<unknown>>();

  /** A `parent` hears of this watch's fields too. */
  constructor(private readonly parent?: RareEventWatch) {}

  /** Passes `figures` on, and notes `field` if any of them has a warning. */
  async over<Result extends Figures>(field: string, figures: Promise<Result>): Promise<Result> {
    this.pending.add(figures);
    try {
      const result = await (this.parent?.over(`under.${field}`, figures) ?? figures);
      if ([result].flat().some((estimate) => estimate?.warning)) this.fields.add(field);
      return result;
    } finally {
      this.pending.delete(figures);
    }
  }

  /** Fields resolve side by side, so this lets the others begin, and waits for them and for any that they lead to. */
  async warnings(): Promise<Notice[]> {
    do {
      await Promise.allSettled(this.pending);
      await setImmediate();
    } while (this.pending.size > 0);
    if (this.fields.size === 0) return [];
    return [
      unnamed(
        `Few paths or none show an event that these depend on: ${listSome([...this.fields].sort())}. Each such estimate ` +
          "has a warning and a widened standardError, and a ratio may be null. Ask for more paths.",
      ),
    ];
  }
}
