// Names' CDS quotes, as users write them and as the fit takes them.
import {
  checkBetween,
  checkFraction,
  checkLabel,
  checkPositiveTime,
  labelOf,
  pathOf,
  type Field,
} from "../common/checks.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import { groupBy } from "../common/lists.ts";

export interface NameQuoteSpec {
  name: string;
  /** Years. */
  maturity: number;
  /** The par spread of a quarterly CDS with accrued premium, as a fraction a year. */
  spread: number;
  /** What the quote assumes. It is also the name's recovery, unless the name is given one. */
  recovery?: number;
}

/** One name's quotes, in ascending order of maturity. */
export interface QuotedCurve {
  maturities: number[];
  spreads: number[];
  recovery?: number;
  /** By rating, once they have been fitted. A new fit keeps it, though the name's own recovery may have changed. */
  fittedRecovery?: number[];
}

export const BASIS_POINT = 1e-4;
/** Payments a year on the swaps that are quoted. */
export const QUOTED_FREQUENCY = 4;
/** A fraction a year: 50,000 basis points. A larger number is nearly always in basis points or percent. */
const WIDEST_SPREAD = 5;
/** Years: one day. */
const SHORTEST_QUOTE = 1 / 366;
const MOST_QUOTES_A_NAME = 60;

/** For messages. */
export const inBasisPoints = (spread: number) => Number((spread / BASIS_POINT).toFixed(1));

export function checkSpread(field: Field, spread: number, least: number): number {
  if (spread >= least && spread <= WIDEST_SPREAD) return spread;
  throw badInput(
    `${labelOf(field)} must be a fraction a year between ${least} and ${WIDEST_SPREAD} (0.01 for 100 basis points), but is ${spread}.`,
    { reason: "NOT_A_SPREAD", path: pathOf(field), values: { value: spread, low: least, high: WIDEST_SPREAD } },
  );
}

export function checkQuoteRecovery(field: Field, recovery: number): number {
  if (checkFraction(field, recovery) < 1) return recovery;
  throw badInput(`${labelOf(field)} is 1, so a default costs nothing and no spread can be met. Give less than 1.`, {
    reason: "FULL_RECOVERY",
    path: pathOf(field),
  });
}

export const checkQuoteMaturity = (field: Field, maturity: number) =>
  checkBetween(field, checkPositiveTime(field, maturity), SHORTEST_QUOTE, Infinity);

/** By the name's id. */
export function buildQuotes(specs: NameQuoteSpec[]): Map<string, QuotedCurve> {
  const checked = specs.map(({ name, maturity, spread, recovery }, index) => {
    const path = `model.quotes[${index}]`;
    checkLabel(`${path}.name`, name);
    const field = (part: string) => ({ label: `${path}.${part} of ${inQuotes(name)}`, path: `${path}.${part}` });
    return {
      path,
      name,
      maturity: checkQuoteMaturity(field("maturity"), maturity),
      spread: checkSpread(field("spread"), spread, 0),
      recovery: recovery === undefined ? undefined : checkQuoteRecovery(field("recovery"), recovery),
    };
  });
  return new Map([...groupBy(checked, ({ name }) => name)].map(([name, own]) => [name, curveOf(name, own)]));
}

function curveOf(name: string, quotes: (NameQuoteSpec & { path: string })[]): QuotedCurve {
  if (quotes.length > MOST_QUOTES_A_NAME) {
    throw badInput(
      `model.quotes has ${quotes.length} quotes for ${inQuotes(name)}. Give at most ${MOST_QUOTES_A_NAME}.`,
      {
        reason: "TOO_MANY",
        path: "model.quotes",
        values: { name, count: quotes.length, high: MOST_QUOTES_A_NAME },
      },
    );
  }
  const sorted = quotes.toSorted((a, b) => a.maturity - b.maturity);
  const repeat = sorted.find(({ maturity }, at) => at > 0 && maturity - sorted[at - 1].maturity < SHORTEST_QUOTE / 2);
  if (repeat) {
    throw badInput(`model.quotes has the maturity ${repeat.maturity} twice for ${inQuotes(name)}. Give each once.`, {
      reason: "REPEATED",
      path: `${repeat.path}.maturity`,
      values: { name, value: repeat.maturity },
    });
  }
  const recovery = quotes.find((each) => each.recovery !== undefined)?.recovery;
  const other = quotes.find((each) => (each.recovery ?? recovery) !== recovery);
  if (other) {
    throw badInput(
      `model.quotes gives ${inQuotes(name)} the recoveries ${recovery} and ${other.recovery}. Give it one.`,
      {
        reason: "SEVERAL_RECOVERIES",
        path: `${other.path}.recovery`,
        values: { name, first: recovery, second: other.recovery },
      },
    );
  }
  return { maturities: sorted.map(({ maturity }) => maturity), spreads: sorted.map(({ spread }) => spread), recovery };
}
