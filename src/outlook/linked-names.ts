import { range } from "../common/lists.ts";
import { EVER, type Block, type DefaultEvent } from "./block.ts";
import { meanOf, type CountLaw } from "./count-law.ts";
import { Filter, type Belief } from "./filter.ts";
import { sizeOf, nameStateIn, type LinkedGroup } from "./linked-group.ts";

/** Answers by Bayes' rule: the mass of the evidence together with an event, over that of the evidence alone. */
export class LinkedNames implements Block {
  readonly logLikelihood: number;
  readonly impossible?: string;
  private readonly filter: Filter;
  /** With all the evidence taken in. */
  private readonly informed: Belief;
  /** The last belief asked for. Many questions share a time. */
  private recent: Belief;

  constructor(
    private readonly group: LinkedGroup,
    private readonly defaulted: Int32Array,
    scale: number,
  ) {
    this.filter = new Filter(group, defaulted, scale);
    this.recent = this.informed = this.filter.finish(this.filter.start);
    this.logLikelihood = this.informed.logMass;
    if (this.logLikelihood === -Infinity) this.impossible = group.steps[this.informed.steps - 1].label;
  }

  expect(event: DefaultEvent, values?: number[]): number {
    return this.probability(this.onEvent(this.beliefAt(event.by), event, values));
  }

  expectBoth(event: DefaultEvent, values: number[] | undefined, later: DefaultEvent): number {
    const afterFirst = this.onEvent(this.beliefAt(event.by), event, values);
    return this.probability(this.onEvent(this.filter.advance(afterFirst, later.by), later));
  }

  count(since: number, by: number): CountLaw {
    const counts = range(this.group.members.length + 1);
    const chances = new Float64Array(counts.length);
    const withCount = (belief: Belief, count: number) =>
      this.filter.weigh(belief, (state) => Number(sizeOf(this.defaulted[state]) === count));
    for (const before of since === EVER ? [0] : counts) {
      const atEnd =
        since === EVER ? this.beliefAt(by) : this.filter.advance(withCount(this.beliefAt(since), before), by);
      if (atEnd.logMass === -Infinity) continue;
      for (const after of counts.slice(before)) chances[after - before] += this.probability(withCount(atEnd, after));
    }
    return { first: 0, chances };
  }

  meanCount(by: number): number {
    return meanOf(this.count(EVER, by));
  }

  private beliefAt(time: number): Belief {
    const nearest = [this.recent, this.informed].find((belief) => belief.time <= time) ?? this.filter.start;
    return (this.recent = this.filter.advance(nearest, time));
  }

  private onEvent(belief: Belief, { name }: DefaultEvent, values?: number[]): Belief {
    const { members, space } = this.group;
    const member = members.indexOf(name);
    return this.filter.weigh(belief, (state) => {
      if (!(this.defaulted[state] & (1 << member))) return 0;
      return values ? values[nameStateIn(space, state, member).lastLiveRating] : 1;
    });
  }

  private probability(belief: Belief): number {
    return Math.exp(this.filter.finish(belief).logMass - this.logLikelihood);
  }
}
