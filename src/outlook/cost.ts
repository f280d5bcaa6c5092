// What an outlook will cost, and where it will not be exact. Both are known before any of it runs.
import { limitExceeded } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { caution, type Notice } from "../common/notices.ts";
import { filterWork } from "./filter.ts";
import { linkedGroup } from "./linked-group.ts";
import { chooseMatching } from "./matching/choice.ts";
import { partition, sizesOf } from "./partition.ts";
import { valuedNames, type Question, type Situation } from "./situation.ts";

/** Of a gamma scale, with the search for their centre. */
const USUAL_NODES = 60;
/** Kinds of name times unnamed defaults. Two tables of this many numbers are held. */
const LARGEST_POOL = 2e7;
/** Over all questions. */
const MOST_ANSWERS = 2e7;

function lastTime(question: Question): number {
  if ("claims" in question)
    return question.claims.reduce((last, { by, guarantee }) => Math.max(last, guarantee?.at ?? by), 0);
  return "by" in question ? question.by : question.meanCountBy;
}

/** In units of about 5 ns. Refuses what is too large to hold. */
export function outlookWork({ network, hidden, evidence }: Situation, questions: Question[]): number {
  const { lone, pool, linked } = partition(network, evidence);
  const claims = sum(questions.map((question) => ("claims" in question ? question.claims.length : 0)));
  const counts = questions.filter((question) => "countSince" in question).length;
  const [names, unnamed] = [network.names.length, evidence.unnamedDefaults.length];
  checkSize("Kinds of name times unnamed defaults", pool.length * unnamed, LARGEST_POOL);
  checkSize("Names times laws of counts", names * counts, MOST_ANSWERS);

  const ratings = network.ratings.length;
  const lookUp = ratings === 2 ? 4 : 20 * ratings ** 2;
  const ofLone = lookUp * (lone.length * (1 + questions.length - (claims > 0 ? 1 : 0)) + claims) + 50 * names * counts;
  const matching = pool.length > 0 ? chooseMatching(sizesOf(pool), unnamed, false) : { cost: 0, exact: false };
  const ofPool =
    lookUp * pool.length * unnamed +
    (matching.cost / 3) * (matching.exact ? 1 + 2 * Math.min(claims, pool.length * questions.length) + 5 * counts : 1);

  const valued = valuedNames(linked.length > 0 ? questions : []);
  const horizon = questions.reduce((last, question) => Math.max(last, lastTime(question)), 0);
  const scales = "regimes" in hidden ? hidden.regimes.map(({ clockScale }) => clockScale) : [1 + hidden.gammaVariance];
  const ofLinked = linked.map((members) => {
    const group = linkedGroup(network, evidence, members, valued);
    return (1 + questions.length / 2) * filterWork(group, Math.max(...scales), horizon);
  });
  // The law of a large count is narrow for each scale, so it needs closer nodes.
  const nodes = "regimes" in hidden ? scales.length : USUAL_NODES + (counts > 0 ? 5 * Math.sqrt(names) : 0);
  return 200 * names + nodes * (ofLone + ofPool + sum(ofLinked));
}

function checkSize(what: string, size: number, limit: number): void {
  if (size > limit)
    throw limitExceeded(`${what}: ${size} is over the limit of ${limit}. Ask for less at once.`, {
      reason: "OUTLOOK_TOO_LARGE",
      values: { size, limit },
    });
}

export function approximationWarnings({ network, evidence }: Situation): Notice[] {
  const unnamed = evidence.unnamedDefaults.length;
  const pool = unnamed > 0 ? partition(network, evidence).pool : [];
  const isExact = (counting: boolean) => chooseMatching(sizesOf(pool), unnamed, counting).exact;
  if (pool.length === 0 || isExact(true)) return [];
  return [
    caution(
      `${unnamed} unnamed defaults among ${pool.length} kinds of name can be assigned in too many ways to sum, so ` +
        `${isExact(false) ? "counts of future defaults" : "all results"} are approximate. docs/methods.md gives the ` +
        "size of the error. Fewer distinct clocks and ratings make the sum exact.",
      {
        reason: "APPROXIMATE_MATCHING",
        path: "evidence.unnamedDefaults",
        values: { defaults: unnamed, kinds: pool.length },
      },
    ),
  ];
}
