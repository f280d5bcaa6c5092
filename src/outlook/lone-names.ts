import { inQuotes } from "../common/errors.ts";
import type { Name } from "../model/network.ts";
import type { Block, DefaultEvent } from "./block.ts";
import { independentCount, type CountLaw } from "./count-law.ts";
import type { Lifetime } from "./lifetime.ts";
import type { Kind, Kinds } from "./partition.ts";

/** Names that are each independent of all others. The likelihood is a product, and is kept as a sum of logarithms. */
export class LoneNames implements Block {
  readonly logLikelihood: number = 0;
  readonly impossible?: string;

  constructor(
    names: Name[],
    private readonly kinds: Kinds,
    private readonly lifetime: Lifetime,
    private readonly scale: number,
  ) {
    for (const kind of kinds.list) {
      const own = this.logLikelihoodOf(kind);
      if (own === -Infinity) this.impossible ??= `The default of ${inQuotes(names[kind.members[0]].id)}`;
      this.logLikelihood += kind.members.length * own;
    }
  }

  expect({ name, by }: DefaultEvent, values?: number[]): number {
    return this.expectOf(this.kinds.list[this.kinds.find(name)!], by, values);
  }

  count(since: number, by: number): CountLaw {
    const chances = this.kinds.list.map((kind) => Math.max(0, this.expectOf(kind, by) - this.expectOf(kind, since)));
    return independentCount(chances, this.kinds.sizes);
  }

  meanCount(by: number): number {
    return this.kinds.list.reduce((mean, kind) => mean + kind.members.length * this.expectOf(kind, by), 0);
  }

  private logLikelihoodOf({ rating, clock, sighting }: Kind): number {
    const { lifetime } = this;
    const { aliveAt, defaultedAt, defaultedBy } = sighting;
    const speed = this.scale * clock;
    const lasted = lifetime.logSurvival(rating, speed * aliveAt);
    if (defaultedAt !== undefined) return lasted + Math.log(speed * lifetime.hazard(rating, speed * aliveAt));
    if (defaultedBy === undefined) return lasted;
    return lasted + Math.log(lifetime.window(rating, speed * aliveAt, speed * (defaultedBy - aliveAt)));
  }

  private expectOf({ rating, clock, sighting }: Kind, by: number, values?: number[]): number {
    const { lifetime } = this;
    const { aliveAt, defaultedAt, defaultedBy } = sighting;
    if (by < aliveAt) return 0;
    const speed = this.scale * clock;
    const time = speed * aliveAt;
    if (defaultedAt !== undefined)
      return values ? lifetime.hazard(rating, time, values) / lifetime.hazard(rating, time) : 1;
    const mean = lifetime.window(rating, time, speed * (Math.min(by, defaultedBy ?? by) - aliveAt), values);
    return defaultedBy === undefined ? mean : mean / lifetime.window(rating, time, speed * (defaultedBy - aliveAt));
  }
}
