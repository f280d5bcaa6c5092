// The law of independent names' total loss on a lattice, built by adding one name at a time (Andersen, Sidenius and
// Basu, 2003). A pass back through the names gives a payoff's derivative in every name's default probability at once.

/** A payoff that depends on the total loss, in whole units. */
export interface LatticePayoff {
  /** Per name. A fraction of a unit goes to the next state with that probability, which keeps the mean. */
  losses: number[];
  /** By total loss. Beyond them the payoff is zero. */
  values: Float64Array;
}

/** Mass that no result can show. */
const NEGLIGIBLE = 1e-15;

export class LossRecursion {
  /** After `differentiate`: per name, the mean payoff if it defaults less that if it does not. */
  readonly slopes: Float64Array;
  private readonly wholes: Int32Array;
  private readonly fractions: Float64Array;
  private readonly longestStep: number;
  private readonly states: number;
  /** Row i is the law of the loss on the names before the ith, from the state `bottoms[i]` to `tops[i]`. */
  private readonly laws: Float64Array;
  private readonly bottoms: Int32Array;
  private readonly tops: Int32Array;
  /** By the loss so far, the mean payoff over the names that are still to come. */
  private readonly outlooks: Float64Array;

  /** Without `keepsLaws` it needs memory for two rows only, and cannot `differentiate`. */
  constructor(
    private readonly payoff: LatticePayoff,
    private readonly keepsLaws: boolean,
  ) {
    const names = payoff.losses.length;
    this.states = payoff.values.length;
    this.wholes = Int32Array.from(payoff.losses, (loss) => Math.min(this.states, Math.floor(loss)));
    this.fractions = Float64Array.from(payoff.losses, (loss) => loss % 1);
    this.longestStep = this.wholes.reduce((most, whole) => Math.max(most, whole + 1), 0);
    this.laws = new Float64Array((keepsLaws ? names + 1 : 2) * this.states);
    this.bottoms = new Int32Array(names + 1);
    this.tops = new Int32Array(names + 1);
    this.outlooks = new Float64Array(this.states + this.longestStep + 1);
    this.slopes = new Float64Array(names);
  }

  /**
   * The law of the total loss, cut off where the payoff or the probability ends. The next call overwrites it. The less
   * `weight` the law has in the result, the sooner its tails are cut.
   */
  law(probabilities: Float64Array, weight: number): Float64Array {
    const { laws, bottoms, tops } = this;
    const names = this.wholes.length;
    const negligible = NEGLIGIBLE / weight;
    laws[0] = 1;
    for (let name = 0; name < names; name++) {
      const row = this.rowOf(name + 1);
      let bottom = bottoms[name];
      let top = tops[name];
      if (bottom <= top) top = this.addName(name, probabilities[name]);
      while (top >= bottom && laws[row + top] < negligible) top--;
      while (bottom <= top && laws[row + bottom] < negligible) bottom++;
      bottoms[name + 1] = bottom;
      tops[name + 1] = top;
    }
    const row = this.rowOf(names);
    return laws.subarray(row, row + tops[names] + 1).fill(0, 0, bottoms[names]);
  }

  mean(probabilities: Float64Array, weight: number): number {
    const law = this.law(probabilities, weight);
    const { values } = this.payoff;
    let mean = 0;
    for (let state = 0; state < law.length; state++) mean += law[state] * values[state];
    return mean;
  }

  /** Sets `slopes`, for the probabilities that `law` or `mean` was last called with. */
  differentiate(probabilities: Float64Array): void {
    const { laws, bottoms, tops, wholes, fractions, outlooks, slopes } = this;
    let highest = 0;
    for (let name = 0; name < tops.length; name++) highest = Math.max(highest, tops[name]);
    // One more default than the law has carries it no further than this.
    const width = Math.min(this.states, highest + this.longestStep + 1);
    outlooks.set(this.payoff.values);
    for (let name = wholes.length - 1; name >= 0; name--) {
      const row = this.rowOf(name);
      const top = tops[name];
      const step = wholes[name];
      const fraction = fractions[name];
      const probability = probabilities[name];
      let slope = 0;
      for (let state = bottoms[name]; state < width; state++) {
        const landing = outlooks[state + step];
        const gain = landing + fraction * (outlooks[state + step + 1] - landing) - outlooks[state];
        if (state <= top) slope += laws[row + state] * gain;
        outlooks[state] += probability * gain;
      }
      slopes[name] = slope;
    }
  }

  /** Writes the row after the name's, and returns its highest state. */
  private addName(name: number, probability: number): number {
    const { laws } = this;
    const from = this.rowOf(name);
    const to = this.rowOf(name + 1);
    const bottom = this.bottoms[name];
    const top = this.tops[name];
    const step = this.wholes[name];
    const survival = 1 - probability;
    const further = probability * this.fractions[name];
    const reach = Math.min(this.states - 1, top + step + (further > 0 ? 1 : 0));
    let below = 0;
    // Counts, and pools of equal losses, need only one loop.
    if (step === 1 && further === 0) {
      for (let state = bottom; state <= top; state++) {
        const mass = laws[from + state];
        laws[to + state] = survival * mass + probability * below;
        below = mass;
      }
      if (reach > top) laws[to + reach] = probability * below;
      return reach;
    }
    for (let state = bottom; state <= top; state++) laws[to + state] = survival * laws[from + state];
    for (let state = top + 1; state <= reach; state++) laws[to + state] = 0;
    const nearer = probability - further;
    const last = Math.min(top, reach - step);
    for (let state = bottom; state <= last; state++) {
      const mass = laws[from + state];
      laws[to + state + step] += nearer * mass + further * below;
      below = mass;
    }
    if (last + step < reach) laws[to + reach] += further * below;
    return reach;
  }

  private rowOf(name: number): number {
    return (this.keepsLaws ? name : name & 1) * this.states;
  }
}
