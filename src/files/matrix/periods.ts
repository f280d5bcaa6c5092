// The time that a matrix spans, as its title or caption gives it. Agencies print several, one under the other.
import { badInput, quote } from "../../common/errors.ts";
import { unnamed, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { filledTexts, type Row } from "../cells.ts";
import { isNumber } from "../numbers.ts";

const NUMBER_WORDS = "one two three four five six seven eight nine ten eleven twelve".split(" ");
const PERIOD = new RegExp(String.raw`(?<![\w.,])(${NUMBER_WORDS.join("|")}|\d\d?)[- ]?(year|yr|y|month)s?\b`, "gi");

interface Period {
  text: string;
  years: number;
}

/** Rows of numbers, with the captions before and among them. */
interface Block {
  periods: Period[];
  rows: Row[];
}

function periodsIn(row: Row): Period[] {
  return [...filledTexts(row).join(" ").matchAll(PERIOD)].map(([text, count, unit]) => ({
    text,
    years: (NUMBER_WORDS.indexOf(count.toLowerCase()) + 1 || Number(count)) / (/month/i.test(unit) ? 12 : 1),
  }));
}

const hasNumbers = (row: Row) => row.cells.filter(isNumber).length >= 2;

/** A caption that names a period begins a new block, if there are numbers both above and below it. */
function blocksOf(rows: readonly Row[], headerIndex: number): Block[] {
  const blocks: Block[] = [{ periods: rows.slice(0, headerIndex + 1).flatMap(periodsIn), rows: [] }];
  const end = rows.findLastIndex(hasNumbers);
  let filled = false;
  for (let index = headerIndex + 1; index < rows.length; index++) {
    const isData = hasNumbers(rows[index]);
    const periods = isData || index > end ? [] : periodsIn(rows[index]);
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
  const fitting = blocks.filter(({ periods }) => periods.some(({ years }) => Math.abs(years - horizon) < 0.005));
  const named = [...new Set(blocks.flatMap(({ periods }) => periods.map(({ text }) => text)))].slice(0, 10).map(quote);
  const horizonText = `horizon is ${toDigits(horizon, 6)}`;
  if (blocks.length === 1) {
    if (named.length > 0 && fitting.length === 0) {
      warnings.push(
        unnamed(`The file says ${named.join(", ")}, but ${horizonText}. It must be the years that the matrix spans.`),
      );
    }
    return blocks[0].rows;
  }
  if (fitting.length === 0) {
    throw badInput(`The file has matrices for ${named.join(", ")}, but ${horizonText}. Give the years of one of them.`);
  }
  const chosen = fitting.flatMap((block) => block.rows);
  warnings.push(
    unnamed(`Of ${blocks.length} matrices, the one from line ${chosen[0].line} was read, as ${horizonText}.`),
  );
  return chosen;
}
