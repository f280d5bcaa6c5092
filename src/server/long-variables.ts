// GraphQL checks variables in one go, which takes seconds for a million objects. So long lists are taken out of them
// here, on a thread if the request is large, and src/server/variables.ts checks those piece by piece.
import type { Path } from "../api/arguments.ts";
import { badInput, limitExceeded } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { checkLimit, type Limits } from "../compute/limits.ts";

const VALUES_PER_PIECE = 5000;
/** A list with a larger item stays where it is, and the lists within its items are taken out. */
const LARGEST_ITEM = 50_000;
/** What GraphQL is left to check in one go. */
const MOST_VALUES_LEFT = 100_000;
/** Lists and objects nest about this much deeper than fields may. */
const LEVELS_PER_FIELD = 4;

export interface CutList {
  path: Path;
  length: number;
  values: number;
  /** The JSON of consecutive slices. */
  pieces: string[];
}

export interface CutVariables {
  /** With an empty list in the place of each long one. */
  variables: unknown;
  lists: CutList[];
}

export interface RequestBody {
  query?: unknown;
  variables?: unknown;
  operationName?: unknown;
}

export const malformed = () =>
  badInput("The request is malformed. Send JSON in UTF-8 with `query` and, if needed, `variables`.", {
    reason: "MALFORMED_REQUEST",
  });

/** Bytes are in UTF-8. */
export function readBody(task: { json: string | SharedArrayBuffer; limits: Limits }): {
  body: RequestBody;
  lists: CutList[];
} {
  const { limits } = task;
  const json = typeof task.json === "string" ? task.json : new TextDecoder().decode(Buffer.from(task.json));
  if (json.length > limits.inputValues) checkValueCount(countJsonValues(json), limits);
  let body: unknown;
  try {
    body = JSON.parse(json || "{}");
  } catch {
    throw malformed();
  }
  if (typeof body !== "object" || body === null || Array.isArray(body)) throw malformed();
  const { variables: given, ...rest } = body as RequestBody;
  checkValuesLeft(sizeOf(rest, 0, limits));
  if (given === undefined) return { body: rest, lists: [] };
  const { variables, lists } = cutLongLists(given, limits);
  return { body: { ...rest, variables }, lists };
}

export function cutLongLists(given: unknown, limits: Limits): CutVariables {
  const lists: CutList[] = [];
  let left = 0;
  const cut = (value: unknown, path: Path): unknown => {
    const values = sizeOf(value, path.length, limits);
    checkValueCount(values, limits);
    checkValuesLeft((left += values <= VALUES_PER_PIECE ? values : 1));
    if (values <= VALUES_PER_PIECE) return value;
    if (!Array.isArray(value)) {
      return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, cut(item, [...path, key])]));
    }
    const advice = "Load long lists from a file, or split the request.";
    checkLimit(limits, "rows", `Items in $${path.join(".")}`, value.length, advice);
    const sizes = value.map((item) => sizeOf(item, 0, limits));
    if (sizes.some((size) => size > LARGEST_ITEM)) return value.map((item, place) => cut(item, [...path, place]));
    lists.push({ path, length: value.length, values: sum(sizes), pieces: inPieces(value, sizes) });
    return [];
  };
  return { variables: cut(given, []), lists };
}

function inPieces(items: unknown[], sizes: number[]): string[] {
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < items.length; start = end) {
    for (let values = 0; end < items.length && values < VALUES_PER_PIECE; end++) values += sizes[end];
    pieces.push(JSON.stringify(items.slice(start, end), finiteOnly));
  }
  return pieces;
}

/** JSON would write an infinite number as null. */
function finiteOnly(field: string, value: unknown): unknown {
  if (value !== Infinity && value !== -Infinity) return value;
  throw badInput(`${field} is too large to be a number.`, { reason: "NOT_FINITE", path: field });
}

function sizeOf(value: unknown, depth: number, limits: Limits): number {
  if (typeof value !== "object" || value === null) return 1;
  checkLimit(limits, "depth", "The variables' depth", depth / LEVELS_PER_FIELD, "Nest fewer lists and objects.");
  let size = 1;
  for (const item of Array.isArray(value) ? value : Object.values(value)) size += sizeOf(item, depth + 1, limits);
  return size;
}

/** Before parsing, which would need some thirty times the text's memory for a list of `{}`. */
function countJsonValues(json: string): number {
  let count = 0;
  let inText = false;
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === "\\") at++;
    else if (character === '"') inText = !inText;
    else if (!inText && (character === "," || character === "{" || character === "[")) count++;
  }
  return count;
}

const checkValueCount = (count: number, limits: Limits) =>
  checkLimit(limits, "inputValues", "Values in the variables", count, "Load long lists from a file.");

function checkValuesLeft(count: number): void {
  if (count <= MOST_VALUES_LEFT) return;
  throw limitExceeded(`The request has more than ${MOST_VALUES_LEFT} values outside its long lists. Split it.`, {
    reason: "TOO_MANY_VALUES",
    values: { limit: MOST_VALUES_LEFT },
  });
}
