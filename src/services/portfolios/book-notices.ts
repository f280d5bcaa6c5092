// What a reader of any figure must know about the stored book behind it.
import { dayOf, type Day } from "../../common/days.ts";
import { caution, type Notice } from "../../common/notices.ts";
import type { Portfolio } from "../../store/generated/client.ts";
import { storedNotices } from "../../store/notices.ts";

/** Whoever asks for a figure may not be the one who imported the book. */
export const seriousImportNotices = (portfolio: Portfolio): Notice[] =>
  storedNotices(portfolio)
    .filter(({ severity }) => severity === "SERIOUS")
    .map((notice) => ({ ...notice, path: undefined, message: `When the book was imported: ${notice.message}` }));

/** For a request without `asOf`. */
export function takenTodayNotices({ reportingDate }: Portfolio, today: Day): Notice[] {
  const reported = reportingDate && dayOf(reportingDate);
  if (!reported || reported === today) return [];
  return [
    caution(`The book is taken as of today, and not of its reporting date. For that, set asOf to "${reported}".`, {
      reason: "TAKEN_AS_OF_TODAY",
      path: "asOf",
      values: { today, reportingDate: reported },
    }),
  ];
}

/** For a new version. `later` is an earlier one with a later reporting date, if there is any. */
export function outOfOrderNotices(later: Pick<Portfolio, "version" | "reportingDate"> | null): Notice[] {
  if (!later?.reportingDate) return [];
  const values = { version: later.version, reportingDate: dayOf(later.reportingDate) };
  return [
    caution(
      `Version ${values.version} has a later reporting date, ${values.reportingDate}, but requests now take this ` +
        "version unless they name another.",
      { reason: "REPORTING_DATE_GOES_BACK", path: "reportingDate", values },
    ),
  ];
}

function exchangeRatesOf(portfolio: Portfolio): Map<string, number> {
  const conversion = storedNotices(portfolio).find(({ reason }) => reason === "CURRENCIES_CONVERTED");
  return new Map(conversion?.values?.rates as [string, number][] | undefined);
}

/** For a comparison of two versions. */
export function exchangeRateNotices(earlier: Portfolio, later: Portfolio): Notice[] {
  const before = exchangeRatesOf(earlier);
  const moved = [...exchangeRatesOf(later)].filter(([currency, rate]) => (before.get(currency) ?? rate) !== rate);
  if (moved.length === 0) return [];
  const moves = moved.map(([currency, rate]) => `${currency} from ${before.get(currency)} to ${rate}`);
  return [
    caution(
      `Exchange rates have moved: ${moves.join(", ")}. That counts as a change of amounts and of collateral, and ` +
        "not as a cause of its own.",
      { reason: "EXCHANGE_RATES_MOVED", path: "version", values: { currencies: moved.map(([currency]) => currency) } },
    ),
  ];
}
