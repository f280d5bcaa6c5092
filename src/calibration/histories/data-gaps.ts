// Time that the data do not cover counts as time without moves. That thins every rate, and passes for good years.
import { dayFromNumber, DAYS_PER_YEAR } from "../../common/days.ts";
import { sum } from "../../common/lists.ts";
import { serious, type Notice } from "../../common/notices.ts";
import { UNRATED, type History, type Window } from "./spells.ts";

const CONSEQUENCE = "or the rates come out too low, and a correlation or a cycle too high.";

/** A year is silent if it has less than this share of the records that its obligors would have in a usual one. */
const SILENT_SHARE = 0.02;
/** One very good year can be silent by chance, and so can a few obligors. */
const LEAST_GAP = { years: 2, records: 50 };

/** `size` is the number of ratings, the last of which is default. */
export function dataGapWarnings(histories: History[], size: number, window: Window): Notice[] {
  const stale = staleEndWarnings(histories, window);
  return stale.length > 0 ? stale : silentYearWarnings(histories, size - 1, window);
}

function staleEndWarnings(histories: History[], { end }: Window): Notice[] {
  const latest = histories.reduce((day, { days }) => Math.max(day, days.at(-1) ?? day), -Infinity);
  if (latest === -Infinity || end - latest <= DAYS_PER_YEAR) return [];
  const [lastRecord, to] = [latest, end].map(dayFromNumber);
  return [
    serious(
      `The last record is of ${lastRecord}, and its ratings were held until ${to}. ` +
        `If the data end earlier, so should the window, ${CONSEQUENCE}`,
      { reason: "WINDOW_PAST_DATA", path: "to", values: { lastRecord, to } },
    ),
  ];
}

function silentYearWarnings(histories: History[], defaulted: number, { start, end }: Window): Notice[] {
  const years = Math.floor((end - start + 1) / DAYS_PER_YEAR);
  const length = (end - start) / years;
  const yearOf = (day: number) => Math.min(years, Math.max(0, Math.ceil((day - start) / length)));
  // By year, counted from 1: the records other than an obligor's first, and the obligors that are live at its start.
  const [records, live] = [new Float64Array(years + 2), new Float64Array(years + 2)];
  for (const { days, ratings } of years > LEAST_GAP.years ? histories : []) {
    days.forEach((day, at) => {
      if (at > 0 && start < day && day <= end) records[yearOf(day)]++;
      if (ratings[at] === UNRATED || ratings[at] === defaulted) return;
      live[yearOf(day) + 1]++;
      live[yearOf(days[at + 1] ?? end) + 1]--;
    });
  }
  for (let year = 1; year < live.length; year++) live[year] += live[year - 1];
  const usual = sum(records) / sum(live);
  const isSilent = (year: number) => year <= years && records[year] < SILENT_SHARE * usual * live[year];
  for (let first = 1, next = 1; first <= years; first = ++next) {
    while (isSilent(next)) next++;
    if (next - first < LEAST_GAP.years || usual * sum(live.subarray(first, next)) < LEAST_GAP.records) continue;
    const [from, to] = [first, next].map((year) => dayFromNumber(Math.round(start + (year - 1) * length)));
    const message =
      `From ${from} to ${to}, hardly any rated obligor has a further record. If the data do not cover those years, ` +
      `leave them out of the window, ${CONSEQUENCE}`;
    return [
      serious(message, { reason: "YEARS_WITHOUT_RECORDS", path: next > years ? "to" : "from", values: { from, to } }),
    ];
  }
  return [];
}
