import { someOf } from "../common/errors.ts";
import { caution, info, type Notice } from "../common/notices.ts";
import type { Name } from "./network.ts";
import type { QuotedCurve } from "./quotes.ts";
import type { NameSpec } from "./spec.ts";

const MOST_LISTED = 20;

const about = (reason: string, ids: string[]) => ({
  reason,
  path: "model.quotes",
  values: { count: ids.length, names: ids.slice(0, MOST_LISTED) },
});

/** `names` are the bound `specs`. */
export function quoteWarnings(quotes: Map<string, QuotedCurve>, specs: NameSpec[], names: Name[]): Notice[] {
  if (quotes.size === 0) return [];
  const quoted = specs.flatMap((spec, place) => (quotes.has(spec.id) ? [{ ...spec, name: names[place] }] : []));
  const where = (holds: (spec: (typeof quoted)[number]) => boolean) => quoted.filter(holds).map(({ id }) => id);
  const priced = new Set(where(() => true));
  const doubts = [
    {
      ids: [...quotes.keys()].filter((id) => !priced.has(id)),
      text: "model.quotes has names that are not priced, so their quotes are not used",
      reason: "UNUSED_QUOTES",
      level: caution,
    },
    {
      ids: where(({ name }) => name.rating !== name.lastLiveRating),
      text: "These names have quotes, but start in default and are priced so",
      reason: "QUOTED_IN_DEFAULT",
      level: caution,
    },
    {
      ids: where(
        ({ recovery, name }) =>
          recovery !== undefined && Math.abs(recovery - (name.quotes?.recovery ?? recovery)) > 1e-9,
      ),
      text: "These names are priced at another recovery than their quotes assume, so their swaps differ from the quotes",
      reason: "RECOVERY_NOT_AS_QUOTED",
      level: caution,
    },
    {
      ids: where(({ pd, clock }) => (pd !== undefined && pd < 1) || Boolean(clock?.constant)),
      text: "Quotes replace the pd, or the constant of the clock, of these names",
      reason: "QUOTES_REPLACE_PD",
      level: info,
    },
  ];
  return doubts
    .filter(({ ids }) => ids.length > 0)
    .map(({ ids, text, reason, level }) => level(`${text}: ${someOf(ids)}.`, about(reason, ids)));
}

/** For measures of risk, which are usually meant under real-world probabilities. */
export function marketImpliedWarnings(names: Name[], hasEffects: boolean): Notice[] {
  const ids = names.filter(({ clockSteps }) => clockSteps).map(({ id }) => id);
  if (ids.length === 0) return [];
  const effects = hasEffects ? " Effects come on top of the fit." : "";
  return [
    caution(
      `The default probabilities of ${someOf(ids)} are implied by CDS quotes. They are market-implied, not real-world: ` +
        `they hold a premium for risk, and are usually well above the rates that history shows.${effects}`,
      about("MARKET_IMPLIED_PROBABILITIES", ids),
    ),
  ];
}
