// The columns of a rating history.
import type { Table } from "../table.ts";
import {
  COUNTRIES,
  DEFAULT_FLAGS,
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

export const LAYOUT = {
  obligor: { required: true, headers: [OBLIGOR_IDS, "obligor", LEGAL_IDS, "id", ...OBLIGOR_NAMES, COUNTRIES] },
  date: {
    required: true,
    headers: [
      "rating date, rating action date, date of rating, ratingdatum",
      "date, action date, effective date, event date, valid from, day, datum, fecha",
      "as of date, as of, reporting date, report date, snapshot date, observation date, data date, stichtag",
    ],
  },
  rating: { required: true, headers: RATINGS },
  name: NAME,
  sector: { headers: SECTORS },
  defaulted: { headers: [DEFAULT_FLAGS] },
  ...SERIES,
};

export type HistoryField = keyof typeof LAYOUT;
export type HistoryTable = Table<HistoryField>;
