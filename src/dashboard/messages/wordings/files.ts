import { inWords, labelOf } from "../../format.ts";
import { isText, number, quoted, type Wording } from "./phrases.ts";

export const OF_FILES: Record<string, Wording> = {
  MISSING_COLUMN: ({ field }) =>
    isText(field) && `No column was recognised as ${quoted(labelOf(field))}. Choose the one that holds it.`,
  AMBIGUOUS_COLUMN: ({ field, headers }) =>
    isText(field) && `${quoted(labelOf(field))} may be in any of the columns ${quoted(headers)}. Choose one.`,
  AMBIGUOUS_DECIMAL_MARK: ({ column }) =>
    `${String(column)} may have a decimal mark or a thousands separator. Choose the “Decimal mark”.`,
  AMBIGUOUS_DATE_ORDER: ({ header, value }) =>
    `In ${quoted(header)}, ${String(value)} may have the day or the month first. Choose under “Dates”.`,
  UNIT_UNCLEAR: ({ header }) => `The column ${quoted(header)} may hold fractions or percentages. Choose its unit.`,
  UNCLEAR_UNIT: ({ header }) =>
    `The spreads in ${quoted(header)} may be in percent, in basis points or fractions. Choose their unit.`,
  UNIT_FROM_HEADER: ({ header, unit }) =>
    isText(header) && `${quoted(header)} was read in ${inWords(String(unit)).toLowerCase()}, as its header says.`,
  TERMS_READ_AS_YEARS: ({ header }) =>
    `The numbers in ${quoted(header)} were read as years. If they are months, choose it under “Maturity months”.`,
  TERM_UNIT_UNCLEAR: ({ header }) =>
    `${quoted(header)} may hold years or months. Choose it under “Maturity years” or “Maturity months”, which are ` +
    "among the further fields.",
  REPORTING_DATE_MISSING: () => "The maturities are terms, not dates. Give the reporting date that they count from.",
  COLLATERAL_BESIDE_LGD: ({ lgd, collateral }) =>
    `Both ${quoted(collateral)} and ${quoted(lgd)} were read. If the loss rate allows for the collateral already, ` +
    "losses are too low: set “Collateral” to (none).",
  LIMIT_UNREAD: ({ header }) =>
    `${quoted(header)} was not read, so nothing undrawn is counted. To count it, work out “Undrawn” by a formula: ` +
    "the limit less what is drawn.",
  SEVERAL_CURRENCIES: ({ currencies }) =>
    `The amounts are in ${quoted(currencies)}, but are added as they stand. Give the book’s currency and the rates.`,
  EXCHANGE_RATE_MISSING: ({ currencies, target }) =>
    `Give the rate of ${quoted(currencies)} in ${String(target)}. If the amounts are converted already, set ` +
    "“Currency” to (none).",
  PANEL_LEAVERS: ({ count }) =>
    `Obligors that vanish from the snapshots without a default or a withdrawal: ${number(count)}. They keep ` +
    "their last rating, which makes default rates too low, unless you withdraw them.",
  MIXED_SERIES: ({ field, header, obligor, values }) =>
    isText(field) &&
    `${quoted(obligor)} has rows of several kinds: ${quoted(header)} is ${quoted(values)}. Choose one with ` +
      `“Filter by”. If they are one series, set ${quoted(labelOf(field))} to (none).`,
  OBLIGOR_STAND_IN: ({ header }) =>
    `No column was recognised as “Obligor”, so each ${isText(header) ? quoted(header) : "row"} counts as one. If there is one, choose it.`,
  ROWS_FILTERED: ({ kept, count }) => `The filter keeps ${number(kept)} of ${number(count)} rows.`,
  SHEET_CHOSEN: ({ sheet }) => `Only the sheet ${quoted(sheet)} was read. Choose another under “Sheet”.`,
  UNIT_ASSUMED: ({ unit }, subject) =>
    subject?.paths?.includes("unit") &&
    `Whole numbers in rows that sum to about 100 were read as ${String(unit).toLowerCase()}. If they are not, choose under ${quoted(subject.label)}.`,
};
