// Histories from plain rows, by the same rules as an import.
import { checkDay, checkLabel } from "../../common/checks.ts";
import { dayNumber, type Day } from "../../common/days.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { groupBy } from "../../common/lists.ts";
import { checkRatings } from "../../model/generator.ts";
import { isWithdrawal, RatingMatcher } from "../../model/rating-symbols.ts";
import { UNRATED, type History } from "./spells.ts";

export interface RatingEvent {
  obligor: string;
  /** YYYY-MM-DD. The rating holds from this day. */
  date: Day;
  /** One of the scale's, or a withdrawal such as NR. */
  rating: string;
  /** It is enough to give it on one of the obligor's events. */
  sector?: string;
}

/** In order of id. Of two records on one day a default wins, and else the later. Those are counted up to the day `to`. */
export function historiesOfEvents(ratings: string[], events: readonly RatingEvent[], to: Day) {
  const defaulted = checkRatings("history.ratings", ratings).length - 1;
  const matcher = new RatingMatcher(ratings);
  const records = events.map(({ obligor, date, rating, sector }, index) => {
    const path = `history.events[${index}]`;
    checkLabel(`${path}.rating`, rating);
    const place = matcher.match(rating) ?? (isWithdrawal(rating) ? UNRATED : undefined);
    if (place === undefined) {
      throw badInput(
        `${path}.rating is ${inQuotes(rating)}, which is none of ${ratings.join(", ")}, nor a withdrawal.`,
        {
          reason: "UNKNOWN_RATING",
          path: `${path}.rating`,
          values: { rating, ratings },
        },
      );
    }
    if (sector !== undefined) checkLabel(`${path}.sector`, sector);
    return {
      id: checkLabel(`${path}.obligor`, obligor),
      day: dayNumber(checkDay(`${path}.date`, date)),
      place,
      sector,
    };
  });
  const end = dayNumber(to);
  const histories = Array.from(
    groupBy(records, ({ id }) => id),
    ([id, own]) => {
      const history: History = { id, sector: onlySector(id, own), days: [], ratings: [], overruled: 0 };
      for (const { day, place } of own.sort((a, b) => a.day - b.day)) {
        if (day !== history.days.at(-1)) {
          history.days.push(day);
          history.ratings.push(place);
          continue;
        }
        if (history.ratings.at(-1) !== defaulted) history.ratings[history.ratings.length - 1] = place;
        if (day <= end) history.overruled++;
      }
      return history;
    },
  );
  return { histories: histories.sort(byId), warnings: matcher.warnings() };
}

export const byId = (a: History, b: History) => (a.id < b.id ? -1 : 1);

function onlySector(obligor: string, records: { sector?: string }[]): string | undefined {
  const sectors = [...new Set(records.flatMap(({ sector }) => sector ?? []))];
  if (sectors.length <= 1) return sectors.at(0);
  throw badInput(`${inQuotes(obligor)} is in the sectors ${sectors.map(inQuotes).join(" and ")}. Give it one.`, {
    reason: "TWO_SECTORS",
    path: "history.events",
    values: { obligor, sectors },
  });
}
