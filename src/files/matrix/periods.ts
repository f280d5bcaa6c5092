// The time that a matrix spans, as its title or caption gives it. Agencies print several, one under the other.
import { badInput, inQuotes } from "../../common/errors.ts";
import { DAYS_PER_YEAR } from "../../common/days.ts";
import { info, serious, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { filledTexts, type Row } from "../cells.ts";
import { isNumber } from "../numbers.ts";

const NUMBER_WORDS = "one two three four five six seven eight nine ten eleven twelve".split(" ");
/** "90 days past due" defines default, and is no period. */
const PERIOD = new RegExp(
  String.raw`(?<![\w.,+-])(${NUMBER_WORDS.join("|")}|\d{1,3}(?:\.\d+)?)[- ]?(year|yr|y|jahr|quarter|month|monat|mo|m|week|day)(?:s|e|es)?\b(?! (?:past|in arrears|overdue|late|delinq|or more))`,
  "gi",
);
/** By the unit's first letter. */
const YEARS_IN: Record<string, number> = {
  y: 1,
  j: 1,
  q: 1 / 4,
  m: 1 / 12,
  w: 7 / DAYS_PER_YEAR,
  d: 1 / DAYS_PER_YEAR,
};
const FREQUENCIES: [RegExp, number][] = [
  [/\bdaily\b/i, 1 / DAYS_PER_YEAR],
  [/\bweekly\b/i, YEARS_IN.w],
  [/\b(monthly|month[- ](on|over|to)[- ]month|per month|monatlich|mensuel|mensual)\w*/i, YEARS_IN.m],
  [/\b(quarterly|quarter[- ](on|over|to)[- ]quarter|per quarter|vierteljährlich|trimestr)\w*/i, YEARS_IN.q],
  [/\b(semi[- ]?annual|half[- ]?year|halbjähr|semestr)\w*/i, 1 / 2],
  [/(?<!semi[- ]|half[- ])\b(annual|yearly|jährlich|annuel|anual)\w*/i, 1],
];

interface Period {
  text: string;
  years: number;
}

/** Rows of numbers, with the captions before and among them. */
interface Block {
  periods: Period[];
  rows: Row[];
}

/** A length such as "five-year" overrules a word such as "annual", which may only say how often a study appears. */
function periodsIn(rows: readonly Row[]): Period[] {
  const words = rows.flatMap(filledTexts).join(" | ").replaceAll("_", " ");
  const lengths = [...words.matchAll(PERIOD)].map(([text, count, unit]) => ({
    text,
    years: (NUMBER_WORDS.indexOf(count.toLowerCase()) + 1 || Number(count)) * YEARS_IN[unit[0].toLowerCase()],
  }));
  if (lengths.length > 0) return lengths;
  return FREQUENCIES.flatMap(
    ([pattern, years]) =>
      pattern
        .exec(words)
        ?.slice(0, 1)
        .map((text) => ({ text, years })) ?? [],
  );
}

const spans = (periods: Period[], horizon: number) => periods.some(({ years }) => Math.abs(years - horizon) < 0.005);
const namesOf = (periods: Period[]) =>
  [...new Set(periods.map(({ text }) => text))].slice(0, 10).map(inQuotes).join(", ");
const describeHorizon = (horizon: number) => `horizon is ${toDigits(horizon, 6)}`;

function describeMismatch(periods: Period[], horizon: number): Notice[] {
  if (periods.length === 0 || spans(periods, horizon)) return [];
  const message = `The file says ${namesOf(periods)}, but ${describeHorizon(horizon)}. It must be the years that the matrix spans.`;
  return [
    serious(message, { reason: "OTHER_HORIZON", path: "horizon", values: { horizon, stated: periods[0].years } }),
  ];
}

export function warnOfOtherPeriod(horizon: number, titles: readonly Row[], warnings: Notice[]): void {
  warnings.push(...describeMismatch(periodsIn(titles), horizon));
}

const hasNumbers = (row: Row) => row.cells.filter(isNumber).length >= 2;

/** A caption that names a period begins a new block, if there are numbers both above and below it. */
function blocksOf(rows: readonly Row[], headerIndex: number): Block[] {
  // Further along the header, "3 months" is a state of arrears.
  const corner = { ...rows[headerIndex], cells: rows[headerIndex].cells.slice(0, 1) };
  const blocks: Block[] = [{ periods: periodsIn([...rows.slice(0, headerIndex), corner]), rows: [] }];
  const end = rows.findLastIndex(hasNumbers);
  let filled = false;
  for (let index = headerIndex + 1; index < rows.length; index++) {
    const isData = hasNumbers(rows[index]);
    const periods = isData || index > end ? [] : periodsIn([rows[index]]);
    if (filled && periods.length > 0) blocks.push({ periods: [], rows: [] });
    filled = isData || (filled && periods.length === 0);
    const block = blocks[blocks.length - 1];
    // The caption that is nearest to the numbers overrules a title.
    if (periods.length > 0) block.periods = periods;
    block.rows.push(rows[index]);
  }
  return blocks;
}

/** The rows under the header that belong to the matrix for `horizon` years. */
export function bodyFor(horizon: number, rows: readonly Row[], headerIndex: number, warnings: Notice[]): Row[] {
  const blocks = blocksOf(rows, headerIndex);
  const fitting = blocks.filter(({ periods }) => spans(periods, horizon));
  const named = namesOf(blocks.flatMap(({ periods }) => periods));
  const horizonText = describeHorizon(horizon);
  if (blocks.length === 1) {
    const [{ periods }] = blocks;
    const notes = rows.slice(rows.findLastIndex(hasNumbers) + 1);
    warnings.push(...describeMismatch(periods.length > 0 ? periods : periodsIn(notes), horizon));
    return blocks[0].rows;
  }
  if (fitting.length === 0) {
    throw badInput(`The file has matrices for ${named}, but ${horizonText}. Give the years of one of them.`, {
      reason: "OTHER_HORIZON",
      path: "horizon",
      values: { horizon },
    });
  }
  const chosen = fitting.flatMap((block) => block.rows);
  warnings.push(
    info(`Of ${blocks.length} matrices, the one from line ${chosen[0].line} was read, as ${horizonText}.`, {
      reason: "MATRIX_CHOSEN",
      path: "horizon",
      values: { horizon, line: chosen[0].line },
    }),
  );
  return chosen;
}
