// The outlook for one value of the hidden state, under which the blocks of names are independent.
import { sum } from "../common/lists.ts";
import { EVER, type Block, type DefaultEvent } from "./block.ts";
import { certainly, convolve } from "./count-law.ts";
import { lifetimeOf, type Lifetime } from "./lifetime.ts";
import { defaultedMembers, linkedGroup, type LinkedGroup } from "./linked-group.ts";
import { LinkedNames } from "./linked-names.ts";
import { LoneNames } from "./lone-names.ts";
import { Kinds, partition } from "./partition.ts";
import { Pool } from "./pool.ts";
import { valuedNames, type DefaultPayment, type Question, type Situation } from "./situation.ts";

/** What all values of the hidden state share. */
export class Layout {
  readonly defaulted: number;
  private readonly lifetime: Lifetime;
  private readonly lone: Kinds;
  private readonly pool: Kinds;
  private readonly linked: { group: LinkedGroup; defaulted: Int32Array }[];
  /** By name, the place of its block among `blocksAt`. Absent for a name that starts in default. */
  readonly blockOf: (number | undefined)[];

  constructor(
    readonly situation: Situation,
    questions: Question[],
  ) {
    const { network, evidence } = situation;
    const { defaulted, lone, pool, linked } = partition(network, evidence);
    const valued = valuedNames(linked.length > 0 ? questions : []);
    this.defaulted = defaulted.length;
    this.lifetime = lifetimeOf(network.rates);
    this.lone = new Kinds(lone);
    this.pool = new Kinds(pool);
    this.linked = linked.map((members) => {
      const group = linkedGroup(network, evidence, members, valued);
      return { group, defaulted: defaultedMembers(group) };
    });
    this.blockOf = network.names.map(() => undefined);
    const [loneNames, poolNames] = [lone, pool].map((kinds) => kinds.flatMap(({ members }) => members));
    [loneNames, ...linked, poolNames].forEach((names, block) => names.forEach((name) => (this.blockOf[name] = block)));
  }

  blocksAt(scale: number): Block[] {
    const { network, evidence } = this.situation;
    return [
      new LoneNames(network.names, this.lone, this.lifetime, scale),
      ...this.linked.map(({ group, defaulted }) => new LinkedNames(group, defaulted, scale)),
      ...(this.pool.list.length > 0 ? [new Pool(this.pool, evidence, this.lifetime, scale)] : []),
    ];
  }
}

export class GivenScale {
  /** Of the sightings and the unnamed defaults. */
  readonly logLikelihood: number;
  readonly impossible?: string;
  private readonly blocks: Block[];

  /** `recovery` is the regime's mean, if it has one. */
  constructor(
    private readonly layout: Layout,
    scale: number,
    private readonly recovery?: number,
  ) {
    this.blocks = layout.blocksAt(scale);
    this.logLikelihood = sum(this.blocks.map(({ logLikelihood }) => logLikelihood));
    this.impossible = this.blocks.find(({ impossible }) => impossible)?.impossible;
  }

  /** Writes the answer's numbers to `into`, which holds zeros. */
  answer(question: Question, into: Float64Array): void {
    const { blocks, layout } = this;
    if ("claims" in question) into[0] = sum(question.claims.map((claim) => this.meanOf(claim)));
    else if ("meanCountBy" in question) {
      into[0] = layout.defaulted + sum(blocks.map((block) => block.meanCount(question.meanCountBy)));
    } else {
      const { countSince, by } = question;
      const atStart = certainly(countSince === EVER ? layout.defaulted : 0);
      const { first, chances } = blocks.reduce((law, block) => convolve(law, block.count(countSince, by)), atStart);
      into.set(chances, first);
    }
  }

  private meanOf(claim: DefaultPayment): number {
    const { amount, guarantee } = claim;
    const values = claim.isLoss ? this.lossesGivenDefault(claim) : undefined;
    const unguaranteed = this.expect(claim, values);
    if (!guarantee) return amount * unguaranteed;
    const failure = { name: guarantee.guarantor, by: guarantee.at };
    const block = this.blockOf(claim.name);
    const joint = block === this.blockOf(failure.name) ? block?.expectBoth?.(claim, values, failure) : undefined;
    return (
      amount * ((1 - guarantee.share) * unguaranteed + guarantee.share * (joint ?? unguaranteed * this.expect(failure)))
    );
  }

  private lossesGivenDefault({ name, recovery }: DefaultPayment): number[] {
    const { network, evidence } = this.layout.situation;
    const known = recovery ?? evidence.sightings.get(name)?.recovery ?? this.recovery;
    return network.names[name].recovery.map((byRating) => 1 - (known ?? byRating));
  }

  private expect(event: DefaultEvent, values?: number[]): number {
    const { lastLiveRating } = this.layout.situation.network.names[event.name];
    return this.blockOf(event.name)?.expect(event, values) ?? values?.[lastLiveRating] ?? 1;
  }

  private blockOf(name: number): Block | undefined {
    const place = this.layout.blockOf[name];
    return place === undefined ? undefined : this.blocks[place];
  }
}
