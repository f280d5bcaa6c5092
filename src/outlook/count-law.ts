import { sum } from "../common/lists.ts";

// Laws of a number of defaults. They keep only the counts that matter, so their width grows as the root of the pool.

/** `chances[k]` is the probability of the count `first + k`. */
export interface CountLaw {
  first: number;
  chances: Float64Array;
}

/** Dropped from the ends of a law. */
const NEGLIGIBLE = 1e-24;
/** Single names are added one by one to a narrow law, which is then added to the wide one. */
const NAMES_PER_CHUNK = 64;

export const certainly = (count: number): CountLaw => ({ first: count, chances: Float64Array.of(1) });

export const meanOf = ({ first, chances }: CountLaw) =>
  chances.reduce((mean, chance, k) => mean + chance * (first + k), 0);

export function trimmed(first: number, chances: Float64Array): CountLaw {
  let [start, end] = [0, chances.length];
  while (end > 1 && chances[end - 1] < NEGLIGIBLE) end--;
  while (start < end - 1 && chances[start] < NEGLIGIBLE) start++;
  return { first: first + start, chances: chances.subarray(start, end) };
}

/** Of the sum of two independent counts. */
export function convolve(a: CountLaw, b: CountLaw): CountLaw {
  const [short, long] = a.chances.length < b.chances.length ? [a.chances, b.chances] : [b.chances, a.chances];
  const chances = new Float64Array(short.length + long.length - 1);
  for (let i = 0; i < short.length; i++) {
    const chance = short[i];
    for (let j = 0; j < long.length; j++) chances[i + j] += chance * long[j];
  }
  return trimmed(a.first + b.first, chances);
}

/** Of a count that follows one of `laws`, each of which carries its own weight. */
export function addLaws(laws: CountLaw[]): CountLaw {
  const first = laws.reduce((least, law) => Math.min(least, law.first), Infinity);
  const end = laws.reduce((most, law) => Math.max(most, law.first + law.chances.length), 0);
  const chances = new Float64Array(end - first);
  for (const law of laws) law.chances.forEach((chance, k) => (chances[law.first - first + k] += chance));
  return { first, chances };
}

/** Built outward from the mode and scaled afterwards, so that nothing underflows. */
export function binomial(size: number, chance: number): CountLaw {
  if (chance <= 0 || chance >= 1) return certainly(chance <= 0 ? 0 : size);
  const odds = chance / (1 - chance);
  const mode = Math.min(size, Math.floor((size + 1) * chance));
  const [lower, upper] = [[] as number[], [1]];
  for (let k = mode, weight = 1; k > 0 && weight > NEGLIGIBLE; k--) lower.push((weight *= k / ((size - k + 1) * odds)));
  for (let k = mode, weight = 1; k < size && weight > NEGLIGIBLE; k++)
    upper.push((weight *= ((size - k) * odds) / (k + 1)));
  const weights = Float64Array.from([...lower.reverse(), ...upper]);
  const total = sum(weights);
  return { first: mode - lower.length, chances: weights.map((weight) => weight / total) };
}

/** Of independent names, `sizes[i]` of which (1 if omitted) each default with `chances[i]`. */
export function independentCount(chances: ArrayLike<number>, sizes?: ArrayLike<number>): CountLaw {
  let law = certainly(0);
  const chunk = new Float64Array(NAMES_PER_CHUNK + 1);
  for (let start = 0; start < chances.length; start += NAMES_PER_CHUNK) {
    let most = 0;
    chunk.fill(0)[0] = 1;
    for (let i = start; i < Math.min(chances.length, start + NAMES_PER_CHUNK); i++) {
      const chance = chances[i];
      if (sizes && sizes[i] !== 1) law = convolve(law, binomial(sizes[i], chance));
      else {
        if (chunk[most] > NEGLIGIBLE) most++;
        for (let k = most; k > 0; k--) chunk[k] = chunk[k] * (1 - chance) + chunk[k - 1] * chance;
        chunk[0] *= 1 - chance;
      }
    }
    law = convolve(law, trimmed(0, chunk));
  }
  return law;
}
