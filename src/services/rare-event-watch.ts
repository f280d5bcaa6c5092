import { setImmediate } from "node:timers/promises";
import { listSome } from "../common/errors.ts";
import { caution, type Notice } from "../common/notices.ts";
import type { Estimate } from "../numerics/estimate.ts";

/** An estimate, or lists and records that hold some. */
type Figures = object | undefined | null;

export const hasWarning = (figures: unknown): boolean =>
  typeof figures === "object" &&
  figures !== null &&
  ("standardError" in figures ? (figures as Estimate).warning !== undefined : Object.values(figures).some(hasWarning));

export const rareEventNotice = (fields: string[]) =>
  caution(
    `Few paths or none show an event that these depend on: ${listSome(fields)}. Each such estimate has a warning and ` +
      "a widened standardError, and a ratio may be null. Ask for more paths.",
    { reason: "RARE_EVENTS", values: { fields } },
  );

/** Collects the fields of a pricer or a risk whose estimates rest on too few paths, for its `warnings`. */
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
      if (hasWarning(result)) this.fields.add(field);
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
    return this.warningsSoFar();
  }

  warningsSoFar(): Notice[] {
    return this.fields.size > 0 ? [rareEventNotice([...this.fields].sort())] : [];
  }
}
