// Quotes are fitted without effects. Where an effect reaches a quoted name, a warning says how far that moves its swap.
import { inQuotes } from "../../common/errors.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { clamp } from "../../common/numbers.ts";
import { WORK_SIZE } from "../../common/work.ts";
import { withGuaranteeLinks } from "../../model/guarantees.ts";
import { inBasisPoints } from "../../model/quotes.ts";
import { planJob, type Job, type Setting } from "../../pricing/questions.ts";
import { quotedNamesUnderEffects } from "../../pricing/quotes/effects-on-quotes.ts";
import type { Results } from "../../pricing/valuer.ts";
import type { Computing } from "../context.ts";
import { ask } from "../pricing/batching.ts";

const MOST_SIZED = 5;
const PATHS = { fewest: 200, most: 20_000 };

export async function quoteEffectWarnings(context: Computing, setting: Setting): Promise<Notice[]> {
  const { jobs, describe } = sizing(setting);
  return describe(await Promise.all(jobs.map((job) => ask(context, job))));
}

/** The same, worked out on the calling thread. */
export function quoteEffectWarningsNow(setting: Setting): Notice[] {
  const { jobs, describe } = sizing(setting);
  return describe(jobs.map((job) => planJob(job).run()));
}

function sizing(setting: Setting) {
  const { names } = setting.network;
  const isQuoted = names.some(({ quotes }) => quotes);
  const places = isQuoted ? quotedNamesUnderEffects(withGuaranteeLinks(setting.network, setting.guarantees)) : [];
  const sized = places
    .slice(0, MOST_SIZED)
    .map((name) => ({ name, horizon: names[name].quotes?.maturities.at(-1) ?? 0 }));
  const paths = clamp(Math.round(WORK_SIZE.pathBlock / names.length), PATHS.fewest, PATHS.most);
  const rough = { ...setting, numerics: { paths, seed: setting.numerics.seed } };
  const jobs = sized.map((swap): Job => ({
    setting: rough,
    question: { kind: "spreadFromEffects", ...swap },
    patience: WORK_SIZE.task,
  }));
  const describe = (results: Results[]): Notice[] => {
    const rows = sized.flatMap(({ name, horizon }, at) =>
      results[at].flatMap((added) => (added ? [{ ...added, id: names[name].id, horizon }] : [])),
    );
    const moved = rows.filter(({ value, method }) => method !== "EXACT" || Math.abs(value) > 1e-9);
    const others = places.length - sized.length;
    if (moved.length === 0) return [];
    const sizes = moved.map(({ id, horizon, value, standardError }) => {
      const error = standardError > 0 ? ` ± ${inBasisPoints(standardError)}` : "";
      return `${inQuotes(id)} by ${inBasisPoints(value)}${error} basis points at ${horizon} years`;
    });
    return [
      caution(
        `Effects act on top of the fit, so they raise these names' par spreads above their quotes: ${sizes.join(", ")}.` +
          (others > 0 ? ` Effects reach ${others} more quoted names.` : ""),
        {
          reason: "EFFECTS_ON_QUOTES",
          path: "model.quotes",
          values: { count: places.length, names: moved.map(({ id }) => id), spreads: moved.map(({ value }) => value) },
        },
      ),
    ];
  };
  return { jobs, describe };
}
