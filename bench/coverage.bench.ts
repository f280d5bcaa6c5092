// How often ± 1.96 standard errors covers the truth, over many seeds. The books are made up, and small enough for the
// exact law of their loss: given the copula's factor, defaults are independent, so it is a mixture of binomial laws.
import { range, sum } from "../src/common/lists.ts";
import { portfolioRisk, type Estimate } from "../src/index.ts";
import { normalCdf, normalDensity, normalQuantile } from "../src/numerics/normal.ts";
import { report } from "./support.ts";

const SEEDS = Number(process.env.SEEDS ?? 200);
const PATHS = 20_000;
const CORRELATION = 0.2;
const FACTORS = range(1601).map((node) => (node - 800) / 100);

/** `count` equal obligors, and one more, who lose whole numbers. */
interface Book {
  name: string;
  count: number;
  pd: number;
  large: { exposure: number; pd: number };
  level: number;
}

const BOOKS: Book[] = [
  { name: "An even book", count: 200, pd: 0.02, large: { exposure: 2, pd: 0.02 }, level: 0.99 },
  { name: "A large safe name", count: 200, pd: 0.02, large: { exposure: 60, pd: 0.0001 }, level: 0.999 },
  { name: "A dominant safe name", count: 50, pd: 0.01, large: { exposure: 1000, pd: 0.00003 }, level: 0.99 },
];

function truthOf({ count, pd, large, level }: Book) {
  const given = (own: number, factor: number) =>
    normalCdf((normalQuantile(own) - Math.sqrt(CORRELATION) * factor) / Math.sqrt(1 - CORRELATION));
  // By the loss: its probability, and that of it together with the large name's default.
  const [law, withLarge] = range(2).map(() => new Float64Array(count + large.exposure + 1));
  const total = sum(FACTORS.map(normalDensity));
  for (const factor of FACTORS) {
    const [small, big] = [given(pd, factor), given(large.pd, factor)];
    let logProbability = count * Math.log1p(-small);
    for (let defaults = 0; defaults <= count; defaults++) {
      const probability = (Math.exp(logProbability) * normalDensity(factor)) / total;
      law[defaults] += probability * (1 - big);
      law[defaults + large.exposure] += probability * big;
      withLarge[defaults + large.exposure] += probability * big;
      logProbability += Math.log(((count - defaults) / (defaults + 1)) * (small / (1 - small)));
    }
  }
  let [left, shortfall, ofLarge] = [1 - level, 0, 0];
  for (let loss = law.length - 1; left > 0; loss--) {
    const taken = Math.min(left, law[loss]);
    if (taken === 0) continue;
    shortfall += (taken * loss) / (1 - level);
    ofLarge += ((taken / law[loss]) * withLarge[loss] * large.exposure) / (1 - level);
    left -= taken;
  }
  return {
    "expected loss": count * pd + large.exposure * large.pd,
    shortfall,
    "the large name's contribution": ofLarge,
    "a small name's contribution": (shortfall - ofLarge) / count,
  };
}

async function estimatesOf({ count, pd, large, level }: Book, seed: number, importanceLevel?: number) {
  const risk = await portfolioRisk({
    positions: [{ obligor: "large", ...large }, ...range(count).map((n) => ({ obligor: `o${n}`, exposure: 1, pd }))],
    model: { recovery: [0] },
    asOf: "2026-01-01",
    copula: { correlation: CORRELATION, importanceLevel },
    numerics: { paths: PATHS, seed },
  });
  const contributions = new Map((await risk.contributions(level, "OBLIGOR")).map((own) => [own.name, own.estimate]));
  return {
    "expected loss": await risk.expectedLoss(),
    shortfall: await risk.expectedShortfall(level),
    "the large name's contribution": contributions.get("large")!,
    "a small name's contribution": contributions.get("o0")!,
  };
}

for (const book of BOOKS) {
  const truth = truthOf(book);
  for (const importanceLevel of [undefined, book.level]) {
    const runs = [];
    for (const seed of range(SEEDS)) runs.push(await estimatesOf(book, seed + 1, importanceLevel));
    for (const figure of Object.keys(truth) as (keyof typeof truth)[]) {
      const estimates = runs.map((run) => run[figure]);
      const covers = ({ value, standardError }: Estimate) => Math.abs(value - truth[figure]) <= 1.96 * standardError;
      const percentThat = (holds: (estimate: Estimate) => boolean) => (100 * estimates.filter(holds).length) / SEEDS;
      const label = `${book.name}, ${importanceLevel ? "importance sampling" : "plain"}, ${figure}`;
      // Stricter than is promised: an estimate that has a warning must cover the truth too.
      const warned = percentThat(({ warning }) => warning !== undefined);
      report(`${label} (${warned}% warned)`, percentThat(covers), "% covered", { atLeast: 90 });
    }
  }
}
