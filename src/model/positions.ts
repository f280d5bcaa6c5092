import type { Day } from "../common/days.ts";
import { badInput, ObligoError, inQuotes } from "../common/errors.ts";
import type { Notice } from "../common/notices.ts";
import { groupIdWarnings, unpaidWarnings } from "./book-doubts.ts";
import { conversionWarnings } from "./exposure.ts";
import { FIELD_ENTRIES, OBLIGOR_FIELDS, type ObligorTraits, type Position } from "./position-fields.ts";

export type { ObligorTraits, Position };

const MOST_FAULTS_SHOWN = 20;

type FaultHandler = (index: number, message: string) => void;

/**
 * Checks a book and gives each obligor's traits, in order of first appearance. The error lists the first bad
 * positions, unless the caller takes them through `onFault` to report them itself. `list` is the argument that holds them.
 */
export function checkPositions(
  positions: readonly Position[],
  onFault?: FaultHandler,
  list = "positions",
): Map<string, ObligorTraits> {
  if (positions.length === 0) {
    const cause = { reason: "NO_POSITIONS", path: "positions" };
    throw badInput("positions is empty. A portfolio needs at least one position.", cause);
  }
  const obligors = new Map<string, ObligorTraits>();
  const ids = new Set<string>();
  const faults: Fault[] = [];
  let faultCount = 0;
  positions.forEach((position, index) => {
    try {
      checkPosition(position);
      const { id, obligor } = position;
      if (id !== undefined && ids.size === ids.add(id).size) {
        const cause = { reason: "REPEATED", path: "id", values: { value: id } };
        throw badInput(`The id ${inQuotes(id)} is taken by an earlier position.`, cause);
      }
      if (!obligors.has(obligor)) obligors.set(obligor, {});
      addTraits(obligors.get(obligor)!, position);
    } catch (error) {
      if (!(error instanceof ObligoError)) throw error;
      if (onFault) onFault(index, error.message);
      else if (faultCount++ < MOST_FAULTS_SHOWN) faults.push({ index, error });
    }
  });
  if (faultCount > 0) throw refusalOf(list, faults, faultCount, positions.length);
  return obligors;
}

interface Fault {
  index: number;
  error: ObligoError;
}

/** It has the cause of the first fault. */
function refusalOf(list: string, faults: Fault[], count: number, total: number): ObligoError {
  const [{ index, error }] = faults;
  const lines = faults.map((fault) => `${list}[${fault.index}]: ${fault.error.message}`);
  return badInput([`Correct ${count} of the ${total} positions:`, ...lines].join("\n"), {
    reason: error.reason,
    path: `${list}[${index}].${error.path}`,
    values: { ...error.values, count, positions: faults.map((fault) => fault.index) },
  });
}

export interface BookTotals {
  positionCount: number;
  obligorCount: number;
  exposure: number;
}

export function checkBook(
  positions: readonly Position[],
  reportingDate?: Day,
  onFault?: FaultHandler,
): BookTotals & { warnings: Notice[] } {
  return {
    obligorCount: checkPositions(positions, onFault).size,
    positionCount: positions.length,
    exposure: positions.reduce((total, { exposure }) => total + exposure, 0),
    warnings: [
      ...conversionWarnings(positions),
      ...groupIdWarnings(positions),
      ...(reportingDate ? unpaidWarnings(positions, reportingDate) : []),
    ],
  };
}

/** A book passes between threads as one string, which is far faster than a million objects. */
export const parsePositions = (json: string) => JSON.parse(json) as Position[];

function checkPosition(position: Position): void {
  for (const [field, { type, required }] of FIELD_ENTRIES) {
    const value = position[field];
    if (value !== undefined) type.check(field, value);
    else if (required) throw badInput(`${field} is missing.`, { reason: "MISSING", path: field });
  }
  const { obligor, guarantor, guaranteedShare } = position;
  if (guarantor === obligor) {
    const cause = { reason: "OWN_GUARANTOR", path: "guarantor", values: { obligor } };
    throw badInput(`${inQuotes(obligor)} cannot be its own guarantor.`, cause);
  }
  if (guarantor === undefined && guaranteedShare) {
    throw badInput("guaranteedShare needs a guarantor.", {
      reason: "SHARE_WITHOUT_GUARANTOR",
      path: "guaranteedShare",
    });
  }
}

/** Adds to `known` what the position says of its obligor, and refuses what contradicts it. */
export function addTraits(known: ObligorTraits, position: Position): void {
  for (const field of OBLIGOR_FIELDS) {
    const [earlier, given] = [known[field], position[field]];
    if (given === undefined || earlier === given) continue;
    if (earlier !== undefined) {
      const { obligor } = position;
      throw badInput(
        `${inQuotes(obligor)} has the ${field} ${given} here and ${earlier} on an earlier position. Give it one.`,
        { reason: "CONFLICTING_TRAITS", path: field, values: { obligor, given, earlier } },
      );
    }
    (known as Record<string, unknown>)[field] = given;
  }
}

/** More days past due than this is a default. */
export const DAYS_TO_DEFAULT = 90;

export const isImpaired = ({ stage, daysPastDue = 0 }: Position) => stage === 3 || daysPastDue > DAYS_TO_DEFAULT;
