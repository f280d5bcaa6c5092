import { checkTime, indexDistinct } from "../../common/checks.ts";
import { badInput, limitExceeded } from "../../common/errors.ts";
import { once } from "../../common/once.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Computing } from "../context.ts";
import { chargeRows, required } from "./batching.ts";
import { askPricer, figure, figures, idOf, placesOf, type Pricer } from "./pricer.ts";

const MOST_TIMES = 1000;

export async function defaultProbability(context: Computing, pricer: Pricer, name: string, horizon: number) {
  const names = [pricer.placeOf("name", name)];
  checkTime("horizon", horizon);
  return figure(
    pricer,
    "defaultProbability",
    askPricer(context, pricer, { kind: "defaultProbabilities", names, horizon }),
  );
}

export async function ratingDistribution(context: Computing, pricer: Pricer, id: string, horizon: number) {
  const name = pricer.placeOf("name", id);
  checkTime("horizon", horizon);
  return figures(pricer, "ratingDistribution", askPricer(context, pricer, { kind: "ratingLaw", name, horizon }));
}

export async function jointDefaultProbability(context: Computing, pricer: Pricer, ids: string[], horizon: number) {
  const names = placesOf(pricer, "names", ids);
  checkTime("horizon", horizon);
  const extremes = askPricer(context, pricer, { kind: "noneAndAll", names, horizon });
  return figure(pricer, "jointDefaultProbability", extremes, 1);
}

export async function defaultCount(context: Computing, pricer: Pricer, horizon: number, ids?: string[]) {
  const names = placesOf(pricer, "names", ids);
  checkTime("horizon", horizon);
  chargeRows(context, names.length + 1, "default counts");
  return figures(pricer, "defaultCount", askPricer(context, pricer, { kind: "defaultCount", names, horizon }));
}

export interface DefaultTimeRow {
  time: number;
  rating: string;
  probability: Estimate;
}

export async function defaultTimeLaw(
  context: Computing,
  pricer: Pricer,
  name: string,
  times: number[],
): Promise<DefaultTimeRow[]> {
  checkTimes("times", times, checkTime);
  const live = pricer.setting.network.ratings.slice(0, -1);
  chargeRows(context, times.length * live.length, "times and ratings");
  const law = askPricer(context, pricer, { kind: "defaultTimeLaw", name: pricer.placeOf("name", name), times });
  return (await figures(pricer, "defaultTimeLaw", law)).map((probability, row) => ({
    time: times[Math.floor(row / live.length)],
    rating: live[row % live.length],
    probability,
  }));
}

/** One row for each pair, computed only if one of its figures is selected. */
export function defaultCorrelations(context: Computing, pricer: Pricer, horizon: number, ids?: string[]) {
  checkTime("horizon", horizon);
  const places = placesOf(pricer, "names", ids);
  if (places.length < 2)
    throw badInput("A correlation needs two names, but there is one. Give at least two.", {
      reason: "TOO_FEW_NAMES",
      path: "names",
    });
  chargeRows(context, 5 * places.length * (places.length - 1), "figures for pairs of names");
  return places.flatMap((first, index) =>
    places.slice(index + 1).map((second) => {
      const results = once(() =>
        pricer.watch.over(
          "defaultCorrelations",
          askPricer(context, pricer, { kind: "defaultCorrelation", names: [first, second], horizon }),
        ),
      );
      return {
        first: idOf(pricer, first),
        second: idOf(pricer, second),
        get correlation() {
          return results().then(([correlation]) => correlation);
        },
        get jointProbability() {
          return results().then(([, both]) => required(both));
        },
      };
    }),
  );
}

export function checkTimes(field: string, times: number[], check: (field: string, time: number) => number): void {
  if (times.length === 0)
    throw badInput(`${field} is empty. Give at least one time in years.`, { reason: "EMPTY", path: field });
  if (times.length > MOST_TIMES)
    throw limitExceeded(`${field} has ${times.length} entries. Give at most ${MOST_TIMES}.`, {
      reason: "TOO_MANY",
      path: field,
      values: { count: times.length, limit: MOST_TIMES },
    });
  times.forEach((time, index) => check(`${field}[${index}]`, time));
  indexDistinct(field, times.map(String));
}
