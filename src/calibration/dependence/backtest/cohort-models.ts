// Each yearly cohort as a network under the model that is tested.
import { dayNumber, DAYS_PER_YEAR } from "../../../common/days.ts";
import { badInput, inQuotes } from "../../../common/errors.ts";
import { groupBy, range } from "../../../common/lists.ts";
import { caution, type Notice } from "../../../common/notices.ts";
import { buildModel, type CreditModel } from "../../../model/credit-model.ts";
import { isInert, NO_EFFECT } from "../../../model/effects.ts";
import { withGuaranteeLinks } from "../../../model/guarantees.ts";
import { bindNames, defaultRating, type Network } from "../../../model/network.ts";
import type { ModelSpec } from "../../../model/spec.ts";
import { inLongRun } from "../../../simulation/long-run.ts";
import { anniversaries } from "../../histories/cohort.ts";
import { yearlyCohorts, type HistoryWindow } from "../cohorts.ts";
import { unknownObligorWarnings, type BookConnections, type Pair } from "../joint/pairs.ts";

/** What happened to one cohort. */
export interface ObservedYear {
  period: string;
  /** The ratings that had members, by their places on the scale. */
  grades: { grade: number; rating: string; obligors: number; defaults: number }[];
  warnings: Notice[];
}

export interface CohortModel {
  observed: ObservedYear;
  network: Network;
  /** For each name, its rating's place on the scale. */
  grades: number[];
}

/** One at a time, since each is as large as its cohort. */
export function* cohortModels(history: HistoryWindow, spec: ModelSpec, book?: BookConnections): Generator<CohortModel> {
  const { ratings, histories, from, to } = history;
  const { model, warnings: ofModel } = testedModel(spec, book);
  const { periods, members, warnings: ofHistory } = yearlyCohorts(history);
  if (members.every(({ obligors }) => obligors.length === 0)) {
    throw badInput(
      `No whole year between ${from} and ${to} begins with a live obligor. Widen the window, or check it against the scale's coverage.`,
      {
        reason: "NO_COHORTS",
        path: "history",
        values: { from, to },
      },
    );
  }
  const groupOf = new Map(book?.groups.map(({ obligor, group }) => [obligor, group]));
  const known = new Map(histories.map(({ id }, place) => [id, place]));
  const parties = book?.guarantees.flatMap(({ source, target }) => [source, target]) ?? [];
  const ofBook = [
    ...unknownObligorWarnings("guarantees", parties, known),
    ...unknownObligorWarnings("groups", [...groupOf.keys()], known),
  ];
  const firstDays = anniversaries(from, to);
  for (const [year, { obligors, began, ended }] of members.entries()) {
    if (obligors.length === 0) continue;
    const names = obligors.map((obligor, k) => {
      const { id, sector } = histories[obligor];
      return { id, sector, group: groupOf.get(id), rating: model.rated ? ratings[began[k]] : undefined };
    });
    const places = new Map(names.map(({ id }, place) => [id, place]));
    const isInside = ({ source, target }: Pair) => places.has(source) && places.has(target);
    const bound = bindNames(
      { ...model, links: model.links.filter(({ source, target }) => isInside({ source, target })) },
      names,
    );
    refuseDefaultAtStart(bound, names);
    const guarantees = (book?.guarantees.filter(isInside) ?? []).map(({ source, target, until }) => ({
      debtor: places.get(source) as number,
      guarantor: places.get(target) as number,
      share: 1,
      until: until === undefined ? undefined : (dayNumber(until) - firstDays[year]) / DAYS_PER_YEAR,
    }));
    const network = withGuaranteeLinks(
      bound,
      guarantees.filter(({ until = Infinity }) => until > 0),
    );
    const byGrade = [...groupBy(range(names.length), (k) => began[k])].sort(([a], [b]) => a - b);
    const grades = byGrade.map(([grade, own]) => {
      const defaults = own.filter((k) => ended[k] === ratings.length - 1).length;
      return { grade, rating: ratings[grade], obligors: own.length, defaults };
    });
    const warnings = [...ofModel, ...network.warnings, ...ofHistory, ...ofBook];
    yield { observed: { period: periods[year], grades, warnings }, network, grades: began };
  }
}

function testedModel(
  { quotes, ...spec }: ModelSpec,
  book?: BookConnections,
): { model: CreditModel; warnings: Notice[] } {
  if (!spec.generator && !spec.clock) {
    throw badInput(
      "model has neither ratings nor a clock, so it gives no default rate to test. Give it a calibration or a generator.",
      {
        reason: "NEEDS_RATINGS",
        path: "model",
      },
    );
  }
  const built = buildModel(spec);
  const model = { ...built, factors: inLongRun(built) };
  const warnings: Notice[] = [];
  if (quotes?.length) {
    const message = "model.quotes are left out, because they say nothing of past years.";
    warnings.push(caution(message, { reason: "QUOTES_LEFT_OUT", path: "model.quotes" }));
  }
  for (const field of ["guaranteeEffect", "groupEffect"] as const) {
    if (book || isInert(model[field])) continue;
    model[field] = NO_EFFECT;
    const message = `model.${field} does nothing without a book's guarantees and groups. Name a portfolio in connectionsOf.`;
    warnings.push(caution(message, { reason: "EFFECT_NEEDS_BOOK", path: `model.${field}` }));
  }
  return { model, warnings };
}

/** A live grade of the scale, such as an internal D, may read as default in the model's notation. */
function refuseDefaultAtStart(network: Network, names: { rating?: string }[]): void {
  const rating = names.find((_, k) => network.names[k].rating === defaultRating(network))?.rating;
  if (rating === undefined) return;
  throw badInput(
    `The scale's live rating ${inQuotes(rating)} means default in the model. Test a model on the scale's own ratings.`,
    {
      reason: "DIFFERENT_RATINGS",
      path: "model",
      values: { rating },
    },
  );
}
