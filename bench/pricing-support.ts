// What the pricing benchmarks share.
import { planJob } from "../dist/pricing/questions.js";
import { range } from "../src/common/lists.ts";
import { tabulate } from "../src/numerics/matrix.ts";
import { generatorOf, jobOf } from "../test/pricing/models.ts";
import { median } from "./support.ts";

export { BAO, networkOf, on } from "../test/pricing/models.ts";

/** Made up. Every move is possible, and the worst grade is left at about 0.5 a year. */
export const EIGHT_GRADES = generatorOf(
  tabulate(8, 8, (from, to) => {
    if (from === 7) return 0;
    if (to === 7) return 0.3 / 5 ** (6 - from);
    return ((to > from ? 0.08 : 0.02) * (1 + from * (to > from ? 0.1 : 1))) / 7 ** (Math.abs(to - from) - 1);
  }),
);

/** A question's results from the built engines, on this thread. */
export const answer = (network, question, numerics) => planJob(jobOf(network, question, numerics)).run();

/** The median processor seconds of five calls, after `warmUps` that are not counted. */
export function cpuSeconds(action, warmUps = 1) {
  const seconds = range(warmUps + 5).map(() => {
    const before = process.cpuUsage();
    action();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  });
  return median(seconds.slice(warmUps));
}
