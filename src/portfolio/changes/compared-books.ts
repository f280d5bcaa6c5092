// Lays several books out on one set of random numbers, so that they differ on a path only where their contents do.
import { isDeepStrictEqual } from "node:util";
import type { Day } from "../../common/days.ts";
import { sum } from "../../common/lists.ts";
import type { Notice } from "../../common/notices.ts";
import { exposureAtDefault } from "../../model/exposure.ts";
import type { NameSpec } from "../../model/spec.ts";
import { riskAssumptions } from "../assumptions/risk.ts";
import { bindRoster, type Book } from "../book.ts";
import type { RiskInputs } from "../inputs.ts";
import { stakesOf, type Stake } from "../measures/stakes.ts";
import { planLosses } from "../plan-losses.ts";
import { revaluationNetwork } from "../revaluation.ts";
import { revalue } from "../prepare.ts";
import type { Roster } from "../roster.ts";
import type { LossSimulation } from "../simulate.ts";
import { largestChange, type LaidOut } from "./change-stakes.ts";

export interface DatedRoster {
  roster: Roster;
  asOf: Day;
}

export interface ComparedBook {
  /** None if every path loses what it does in the book before. */
  simulation?: LossSimulation;
  exposureAtDefault: number;
  /** Of any default, and of one that makes this book differ from the one before. */
  stakes: { loss: Stake; difference?: Stake };
}

/** By their places. It is no array, so that threads share the tables. */
export type ComparedBooks = Record<number, ComparedBook>;

const STOPPED_CLOCK = { constant: 0 };

/** It keeps the name's place in the layout, and can neither default nor pass anything on. */
const absent = ({ id, rating }: NameSpec): NameSpec => ({ id, rating, clock: STOPPED_CLOCK });

/**
 * `base`, which is one of `books`, keeps exactly the random numbers that it has alone. A book that is the very object
 * before it costs nothing.
 */
export function layOutTogether(inputs: RiskInputs, books: DatedRoster[], base: DatedRoster): ComparedBooks {
  const { horizon, paths, seed, copula } = inputs;
  const everyone = new Map<string, NameSpec>();
  for (const { roster } of new Set([base, ...books])) {
    for (const name of roster.names) if (!everyone.has(name.id)) everyone.set(name.id, name);
  }
  const names = [...everyone.values()];
  const bind = ({ roster, asOf }: DatedRoster, names: NameSpec[]) => bindRoster({ ...roster, names }, { asOf, copula });
  const reference = { book: bind(base, names), firstAdded: base.roster.names.length };
  const bindAmongAll = (book: DatedRoster): Book => {
    if (book === base && names.length === reference.firstAdded) return reference.book;
    const own = new Map<string, NameSpec>();
    for (const name of book.roster.names) own.set(name.id, name);
    return bind(
      book,
      names.map((name) => own.get(name.id) ?? absent(name)),
    );
  };

  const compared: ComparedBooks = {};
  let last: LaidOut | undefined;
  books.forEach((dated, place) => {
    const before = compared[place - 1];
    if (dated === books[place - 1]) {
      compared[place] = { exposureAtDefault: before.exposureAtDefault, stakes: { loss: before.stakes.loss } };
      return;
    }
    const book = bindAmongAll(dated);
    const values = inputs.mode === "MIGRATION" ? revalue(inputs, book, undefined, []) : undefined;
    const { plan, table } = planLosses({ book, horizon, values, reference });
    const laidOut = { book, plan, table, stakes: stakesOf(book) };
    const isSame = last && isDeepStrictEqual(table, last.table) && isDeepStrictEqual(plan, last.plan);
    const { loss } = laidOut.stakes;
    const difference =
      last && !isSame
        ? { largest: largestChange(last, laidOut), ceiling: Math.max(loss.ceiling, last.stakes.loss.ceiling) }
        : undefined;
    compared[place] = {
      simulation: isSame ? undefined : { id: crypto.randomUUID(), plan, table, paths, seed },
      exposureAtDefault: sum(dated.roster.positions.map((position) => exposureAtDefault(position))),
      stakes: { loss, difference },
    };
    last = laidOut;
  });
  return compared;
}

/** What `risk` says of this book. */
function warningsOf(inputs: RiskInputs, { roster, asOf }: DatedRoster): Notice[] {
  const dated = { ...inputs, asOf };
  const book = bindRoster(roster, dated);
  const ofPrices = inputs.mode === "MIGRATION" ? revaluationNetwork(dated, book).warnings : [];
  return [...book.warnings, ...ofPrices, ...riskAssumptions(dated, book)];
}

/** All the warnings on `main`, and those of other kinds on `other`, which begin with `label`. */
export function warningsOfBoth(inputs: RiskInputs, main: DatedRoster, other: DatedRoster, label: string): Notice[] {
  const warnings = warningsOf(inputs, main);
  const kindOf = ({ reason, path, severity }: Notice) => `${severity} ${reason} ${path}`;
  const said = new Set(warnings.map(kindOf));
  const others = warningsOf(inputs, other).filter((notice) => !said.has(kindOf(notice)));
  const labelled = (notice: Notice) => ({
    ...notice,
    message: `${label}: ${notice.message}`,
    values: { ...notice.values, otherBook: label },
  });
  return [...warnings, ...others.map(labelled)];
}
