/** A Markov chain by its moves. A state may leave faster than its moves add up to: the rest leaves the chain. */
export interface SparseChain {
  start: number;
  /** The law at time 0, if that is not all in `start`. Only `walk` reads it. */
  initial?: Float64Array;
  /** State s has the moves from `firstMove[s]` up to `firstMove[s + 1]`. */
  firstMove: Int32Array;
  targets: Int32Array;
  /** Per year of the chain's clock. */
  rates: Float64Array;
  /** Per state, the total rate of leaving it. */
  leaving: Float64Array;
}

/** Mass that no result can show. */
const NEGLIGIBLE = 1e-40;

/** The rate ν in generator = ν(P − I): at each event of a Poisson process of this rate, the chain takes a step of P. */
export function eventRate({ leaving }: SparseChain): number {
  let fastest = 1e-100;
  for (let state = 0; state < leaving.length; state++) if (leaving[state] > fastest) fastest = leaving[state];
  return fastest;
}

/** to = from · P, for P = I + generator / rate. Returns the mass that `from` holds. */
export function stepForward(chain: SparseChain, rate: number, from: Float64Array, to: Float64Array): number {
  const { firstMove, targets, rates, leaving } = chain;
  const interval = 1 / rate;
  let mass = 0;
  for (let state = 0; state < from.length; state++) to[state] = from[state] * (rate - leaving[state]) * interval;
  for (let state = 0; state < from.length; state++) {
    if (from[state] === 0) continue;
    mass += from[state];
    const share = from[state] * interval;
    for (let move = firstMove[state], end = firstMove[state + 1]; move < end; move++) {
      to[targets[move]] += share * rates[move];
    }
  }
  return mass;
}

/** Visits the law after 0, 1, … `steps` steps from the start, or until nothing is left in the chain. */
export function walk(chain: SparseChain, steps: number, visit: (law: Float64Array, step: number) => void): void {
  const rate = eventRate(chain);
  let law = new Float64Array(chain.leaving.length);
  let next = new Float64Array(law.length);
  if (chain.initial) law.set(chain.initial);
  else law[chain.start] = 1;
  for (let step = 0; ; step++) {
    visit(law, step);
    if (step === steps || stepForward(chain, rate, law, next) < NEGLIGIBLE) return;
    const used = law;
    law = next;
    next = used;
  }
}

/** Σ_n weights[n] · (the law after n steps) */
export function mixSteps(chain: SparseChain, weights: Float64Array): Float64Array {
  const mixed = new Float64Array(chain.leaving.length);
  walk(chain, weights.length - 1, (law, step) => {
    const weight = weights[step];
    if (weight !== 0) for (let state = 0; state < law.length; state++) mixed[state] += weight * law[state];
  });
  return mixed;
}
