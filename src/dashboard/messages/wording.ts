// The server words its messages for users of the API. Those whose advice the screen offers in another way are worded
// anew here, from their reason and values. No message's text is searched.
import { asPercent, brief, counted, inWords, labelOf } from "../format.ts";
import type { Message } from "./message.ts";

/** The field on the screen that a message is about. */
export interface Subject {
  label: string;
  /** Whether it shows in percent what the server takes as a fraction. */
  inPercent?: boolean;
  /** The inputs of the API that it fills. */
  paths?: string[];
}

type Values = NonNullable<Message["values"]>;

/** Gives nothing where the values do not fit, since several refusals may share a reason. */
type Wording = (values: Values, subject?: Subject) => string | false | undefined;

const quoted = (value: unknown) =>
  [value]
    .flat()
    .map((item) => `“${String(item)}”`)
    .join(", ");
const isText = (value: unknown): value is string => typeof value === "string";
const inUnitOf = ({ inPercent }: Subject, value: unknown) => brief(Number(value) * (inPercent ? 100 : 1));

const between = (subject: Subject | undefined, low: unknown, high: unknown) =>
  subject &&
  typeof low === "number" &&
  typeof high === "number" &&
  `${quoted(subject.label)} must be between ${inUnitOf(subject, low)} and ${inUnitOf(subject, high)}.`;

const OF_NUMBERS: Record<string, Wording> = {
  OUT_OF_RANGE: ({ low, high }, subject) => between(subject, low, high),
  NOT_A_FRACTION: (_, subject) => between(subject, 0, 1),
  NOT_A_RATE: (_, subject) => between(subject, -1, 1),
  NOT_A_LEVEL: (_, subject) => subject && `${quoted(subject.label)} must be above 0 and below ${inUnitOf(subject, 1)}.`,
  NEGATIVE: (_, subject) => subject && `${quoted(subject.label)} must be zero or more.`,
  NOT_POSITIVE: (_, subject) => subject && `${quoted(subject.label)} must be more than zero.`,
};

const OF_FILES: Record<string, Wording> = {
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
    `Obligors that vanish from the snapshots without a default or a withdrawal: ${brief(Number(count))}. They keep ` +
    "their last rating, which makes default rates too low, unless you withdraw them.",
  MIXED_SERIES: ({ field, header, obligor, values }) =>
    isText(field) &&
    `${quoted(obligor)} has ratings of several kinds: ${quoted(header)} is ${quoted(values)}. Choose one with ` +
      `“Filter by”. If they are one series, set ${quoted(labelOf(field))} to (none).`,
};

const OF_MODELS: Record<string, Wording> = {
  COPULA_WITH_FACTORS: () =>
    "This model has factors, which make its dependence, so it takes no copula. Set “Dependence” to the model’s own.",
  COPULA_WITH_RATING_TRIGGER: () =>
    "A copula gives the times of defaults only, and not of other changes of rating. Choose “A default” under " +
    "“Trigger”, or take a model without a copula and give no correlation.",
  NEEDS_COPULA: ({ value }) =>
    value !== undefined &&
    "Only a copula has a common factor, and none is in force. Choose one under “Dependence”, or if the model has a " +
      "cycle, raise its downgrade and default rates instead.",
  OBLIGORS_WITHOUT_PD: (_, subject) =>
    subject?.paths?.includes("model") &&
    "Some obligors have no PD, and this choice has no ratings to take one from. Choose a calibration or a model " +
      "with ratings, or import the book with a PD for every obligor and guarantor.",
  EFFECT_NEEDS_BOOK: () =>
    "An effect on guarantors or groups is left out until you choose a book under “Guarantees and groups of”.",
  NO_CONNECTIONS: ({ channel }) =>
    channel === "sectors"
      ? "The history’s obligors have no sectors. Untick “Within sectors too”."
      : isText(channel) &&
        `No ${channel} were found among the history’s obligors. Either the ${channel === "links" ? "model" : "book"}’s ` +
          "ids are not those of the history, or it has none. Import both with the same ids, or choose “None”.",
  SHORTLISTED: ({ candidates, simulated }) =>
    `Of ${brief(Number(candidates))} candidates, the ${brief(Number(simulated))} likeliest to lead were simulated.`,
};

const percent = (fraction: unknown) => `${brief(asPercent(Number(fraction)))}%`;

const positions = ({ count, share }: Values) =>
  `${counted(Number(count), "position")} (${percent(Number(share).toPrecision(2))} of the exposure)`;

const OF_RESULTS: Record<string, Wording> = {
  RARE_EVENTS: () =>
    "Some figures here depend on events that few paths show, so their standard errors are widened. More paths " +
    "would sharpen them.",
  FEW_PATHS_IN_TAIL: ({ count, paths, level }) =>
    `Only ${brief(Number(count))} of ${brief(Number(paths))} paths lie beyond the confidence of ${percent(level)}, ` +
    "so the figures there and their errors are rough. More paths would sharpen them.",
  FEW_PATHS_WITH_LOSS: ({ count, paths, loss }) =>
    loss === 0 &&
    `Only ${brief(Number(count))} of ${brief(Number(paths))} paths have a loss, so the figures are rough.`,
  STAGE_1_ASSUMED: (values) =>
    `Stage 1 is assumed for ${positions(values)}, however much the risk has risen. The book gives no stage for ` +
    "them, and no rating at origination that the model can compare with.",
  NOTCHES_STOP_SHORT_OF_DEFAULT: (values) =>
    `The downgrade stops at the worst rating above default for ${positions(values)}.`,
  DEFAULT_RECOVERY: (values) =>
    `No recovery is given for ${"exposure" in values ? positions(values) : counted(Number(values.count), "name")}, ` +
    `so ${percent(values.recovery)} is assumed.`,
  CONVERSION_FACTOR_ASSUMED: ({ count, undrawn }) =>
    `No conversion factor is given for ${counted(Number(count), "position")}, so the whole undrawn amount of ` +
    `${brief(Math.round(Number(undrawn)))} counts as drawn at default. To count less, set it as you import the book: ` +
    "under “Work out” choose “Conversion factor”, and give a formula such as 0.75.",
  NO_INTEREST: () => "No interest rate is given, so cash flows are discounted at 0%. Give one, or 0 if none is meant.",
  NO_SECTOR: ({ count }) => `Obligors without a sector count as one sector: ${brief(Number(count))}.`,
};

const WORDINGS: Partial<Record<string, Wording>> = { ...OF_NUMBERS, ...OF_FILES, ...OF_MODELS, ...OF_RESULTS };

/** Other messages keep their text, with the field's label in the place of its path. */
export function inScreenTerms({ message, reason = "", path, values }: Message, subject?: Subject): string {
  const worded = WORDINGS[reason]?.(values ?? {}, subject);
  if (worded) return isText(values?.otherBook) ? `${values.otherBook}: ${worded}` : worded;
  if (!path || !subject) return message;
  // The field that chooses a model gets the messages about all of its parts, and must not be named in their place.
  const part = subject.paths?.includes("model") && /\bmodel\.(\w+)/.exec(path)?.[1];
  const label = quoted(part ? labelOf(part) : subject.label);
  // A path of one plain word, such as "to", is also English.
  if (path !== path.toLowerCase() || path.includes(".")) return message.split(path).join(label);
  return message.startsWith(`${path} `) ? label + message.slice(path.length) : message;
}
