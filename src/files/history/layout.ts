// The columns of a rating history.
import { headerFinder } from "../columns.ts";
import type { Table } from "../table.ts";
import {
  COUNTRIES,
  DEFAULT_FLAGS,
  ID_WORDS,
  joined,
  LEGAL_IDS,
  NAME,
  OBLIGOR_IDS,
  OBLIGOR_NAMES,
  RATINGS,
  SECTORS,
} from "../usual-headers.ts";

/** Columns that tell one series of ratings from another. Each must have one value for each obligor. */
export const SERIES = {
  agency: { headers: ["agency, rating agency, agency name, rating agency name, cra, rater, rating source, agentur"] },
  ratingType: { headers: ["rating type, type of rating, rating type code"] },
  ratingSubtype: { headers: ["rating subtype", "seniority"] },
  term: { headers: ["rating term, rating type term", "term"] },
  currency: { headers: ["currency type, rating currency", "currency"] },
  instrument: { headers: ["instrument id, instrument identifier", "isin", "cusip", "instrument, instrument name"] },
};

export const RATING_DATES = "rating date, rating action date, date of rating, ratingdatum";
const SNAPSHOT_DATES =
  "as of date, as of, reporting date, report date, snapshot date, snapshot, observation date, data date, reference date, " +
  "reporting period, reporting month, snapshot month, period end, month end, quarter end, year end, stichtag";
const PERIODS = ["period, year month, yyyymm, periode", "month, monat", "quarter", "year, fiscal year, fyear, jahr"];
/** Where no column names an obligor, a company's code or a loan's number may. */
const OTHER_IDS = ["ticker, permno, cik, duns", joined(["account", "loan", "facility", "contract"], ID_WORDS)];

const OBLIGOR = {
  required: true,
  blanks: /^(unknown|missing|not available|\?+)$/i,
  headers: [OBLIGOR_IDS, "obligor", LEGAL_IDS, "id", ...OBLIGOR_NAMES, ...OTHER_IDS, COUNTRIES],
};

export const LAYOUT = {
  obligor: OBLIGOR,
  date: {
    required: true,
    headers: [
      RATING_DATES,
      "date, action date, effective date, event date, valid from, day, datum, fecha",
      SNAPSHOT_DATES,
      ...PERIODS,
    ],
  },
  rating: { required: true, mayBeBlank: true, headers: RATINGS },
  name: NAME,
  sector: { headers: SECTORS },
  snapshot: { headers: [SNAPSHOT_DATES], firstWillDo: true },
  defaulted: { headers: [DEFAULT_FLAGS, "default, default status, def flag, dflt flag, ausfall, ausfallkennzeichen"] },
  defaultDate: {
    headers: ["default date, date of default, first default date, ausfalldatum"],
    // How databases and spreadsheets write a date that never came.
    blanks: /^(0+([-./]0+)*|(9999|1899|1900)-.*|.*[./](9999|1899|1900))$/,
  },
  ...SERIES,
};

/** Beside these, each column whose header is a date holds the ratings on that date. */
export const WIDE_LAYOUT = {
  obligor: OBLIGOR,
  name: NAME,
  sector: LAYOUT.sector,
  defaultDate: LAYOUT.defaultDate,
  ...SERIES,
};

export const hasSnapshotHeader = ({ headers, places }: HistoryTable) =>
  headerFinder([headers[places.date as number]])([SNAPSHOT_DATES, ...PERIODS].join()).length > 0;

export type HistoryField = keyof typeof LAYOUT;
export type HistoryTable = Table<HistoryField>;
