import type { ChainPlan } from "./chain-plan.ts";
import { UNIFORM_STEPS, uniformOf, type KeyedRandom } from "./keyed-random.ts";
import { drawMove, exitRate } from "./move-table.ts";
import type { NameWalks } from "./name-walks.ts";

/**
 * Finds the names that move on a path if no effect reaches them. Most of those make one quiet move and no more, and are
 * only noted here. The rest get a walk. A noted name that an effect reaches later gets one then, on the same draws.
 */
export class FirstMoves {
  /** The noted names, and the ratings that they move to. */
  count = 0;
  readonly names: Int32Array;
  readonly ratings: Uint8Array;
  /** Per kind: how far its clock runs by the horizon, and on average until it first moves. */
  private readonly elapsed: Float64Array;
  private readonly meanWaits: Float64Array;
  /** Per kind: the step of the first draw from which it cannot move, and the uniform below which it moves quietly. */
  private readonly bounds: Int32Array;
  private readonly sureBelow: Float64Array;

  constructor(
    private readonly plan: ChainPlan,
    private readonly random: KeyedRandom,
    private readonly walks: NameWalks,
    private readonly allLoud: boolean,
  ) {
    this.names = new Int32Array(plan.kindOf.length);
    this.ratings = new Uint8Array(plan.kindOf.length);
    this.elapsed = new Float64Array(plan.kinds.rating.length);
    this.meanWaits = Float64Array.from(plan.kinds.rating, (rating) => 1 / exitRate(plan.moves, rating, 1));
    this.sureBelow = new Float64Array(plan.kinds.rating.length);
    this.bounds = new Int32Array(plan.kinds.rating.length);
  }

  find(): void {
    const { random, walks, names, ratings, sureBelow, meanWaits, elapsed } = this;
    const { kindOf, kinds, moves } = this.plan;
    this.boundKinds();
    const candidates = random.listBelow(kindOf, this.bounds, names);
    let count = 0;
    for (let at = 0; at < candidates; at++) {
      const name = names[at];
      if (walks.slots[name] >= 0) continue;
      const kind = kindOf[name];
      const uniform = uniformOf(random.step(name, 0));
      if (uniform < sureBelow[kind]) {
        const rating = drawMove(moves, kinds.rating[kind], 1, uniformOf(random.step(name, 1)));
        // A wait is at least its uniform, so at most this much of the clock is left after the move.
        const left = elapsed[kind] - uniform * meanWaits[kind];
        const stays = uniformOf(random.step(name, 2)) >= exitRate(moves, rating, 1) * left;
        if (stays && rating !== moves.ratingCount - 1) {
          names[count] = name;
          ratings[count++] = rating;
          continue;
        }
      }
      walks.plan(walks.open(name));
    }
    this.count = count;
  }

  private boundKinds(): void {
    const { kinds, moves } = this.plan;
    for (let kind = 0; kind < this.bounds.length; kind++) {
      this.elapsed[kind] = kinds.clockScale[kind] * this.walks.shapeTotals[kinds.clockShape[kind]];
      const hazard = exitRate(moves, kinds.rating[kind], 1) * this.elapsed[kind];
      // It moves with the probability 1 − e^(−h), which lies between these two partial sums of its series.
      const above = hazard * (1 - (hazard / 2) * (1 - hazard / 3));
      const below = above - (hazard * hazard * hazard * hazard) / 24;
      this.bounds[kind] = Math.ceil(UNIFORM_STEPS * Math.min(1, above));
      this.sureBelow[kind] = this.allLoud || kinds.watched[kind] === 1 ? 0 : below;
    }
  }
}
