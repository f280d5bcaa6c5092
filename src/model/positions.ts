import { checkBetween, checkFraction, checkLabel, checkRate } from "../common/checks.ts";
import { isDay, type Day } from "../common/days.ts";
import { badInput, ObligoError, quote } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { LARGEST_AMOUNT } from "./network.ts";

export interface Position {
  id?: string;
  obligor: string;
  exposure: number;
  rating?: string;
  /** One-year default probability. 1 means already in default. */
  pd?: number;
  sector?: string;
  recovery?: number;
  maturity?: Day;
  /** A fraction a year, paid twice a year. */
  coupon?: number;
  guarantor?: string;
  guaranteedShare?: number;
}

/** They describe the obligor, so any one of its positions may give them. */
const OBLIGOR_FIELDS = ["rating", "pd", "sector"] as const;
export type ObligorTraits = Pick<Position, (typeof OBLIGOR_FIELDS)[number]>;

const MOST_FAULTS_SHOWN = 20;

type FaultHandler = (index: number, message: string) => void;

/**
 * Checks a book and gives each obligor's traits, in order of first appearance. The error lists the first bad
 * positions, unless the caller takes them through `onFault` to report them itself.
 */
function checkPositions(positions: readonly Position[], onFault?: FaultHandler): Map<string, ObligorTraits> {
  if (positions.length === 0) throw badInput("positions is empty. A portfolio needs at least one position.");
  const obligors = new Map<string, ObligorTraits>();
  const ids = new Set<string | undefined>();
  const faults: string[] = [];
  positions.forEach((position, index) => {
    try {
      checkPosition(position);
      if (position.id !== undefined && ids.has(position.id)) {
        throw badInput(`The id ${quote(position.id)} is taken by an earlier position.`);
      }
      ids.add(position.id);
      obligors.set(position.obligor, mergeTraits(obligors.get(position.obligor) ?? {}, position));
    } catch (error) {
      if (!(error instanceof ObligoError)) throw error;
      if (onFault) onFault(index, error.message);
      else faults.push(`positions[${index}]: ${error.message}`);
    }
  });
  if (faults.length === 0) return obligors;
  const heading = `Correct ${faults.length} of the ${positions.length} positions:`;
  throw badInput([heading, ...faults.slice(0, MOST_FAULTS_SHOWN)].join("\n"));
}

/** A checked book, ready to store. One string passes between threads far faster than a million objects. */
export interface PackedPositions {
  json: string;
  positionCount: number;
  obligorCount: number;
  exposure: number;
}

export function packPositions(positions: readonly Position[], onFault?: FaultHandler): PackedPositions {
  const obligorCount = checkPositions(positions, onFault).size;
  const exposure = sum(positions.map((position) => position.exposure));
  return { json: JSON.stringify(positions), positionCount: positions.length, obligorCount, exposure };
}

export const parsePositions = (json: string) => JSON.parse(json) as Position[];

function checkPosition(position: Position): void {
  const { obligor, exposure, maturity, coupon, guarantor, guaranteedShare } = position;
  for (const field of ["id", "obligor", "rating", "sector", "guarantor"] as const) {
    if (position[field] !== undefined) checkLabel(field, position[field]);
  }
  for (const field of ["pd", "recovery", "guaranteedShare"] as const) {
    if (position[field] !== undefined) checkFraction(field, position[field]);
  }
  checkBetween("exposure", exposure, 0, LARGEST_AMOUNT);
  if (coupon !== undefined) checkRate("coupon", coupon);
  if (maturity !== undefined && !isDay(maturity)) throw badInput(`maturity ${quote(maturity)} must be YYYY-MM-DD.`);
  if (guarantor === obligor) throw badInput(`${quote(obligor)} cannot be its own guarantor.`);
  if (guarantor === undefined && guaranteedShare) throw badInput("guaranteedShare needs a guarantor.");
}

function mergeTraits(known: ObligorTraits, position: Position): ObligorTraits {
  for (const field of OBLIGOR_FIELDS) {
    const [earlier, given] = [known[field], position[field]];
    if (earlier === undefined || given === undefined || earlier === given) continue;
    throw badInput(
      `${quote(position.obligor)} has the ${field} ${given} here and ${earlier} on an earlier position. Give it one.`,
    );
  }
  return {
    rating: known.rating ?? position.rating,
    pd: known.pd ?? position.pd,
    sector: known.sector ?? position.sector,
  };
}
