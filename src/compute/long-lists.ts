// Cloning many small objects for a thread holds up the event loop. So a long list that never changes has its JSON
// beside it in shared memory, and that travels in its place.
import { setImmediate } from "node:timers/promises";
import { range } from "../common/lists.ts";

/** Each piece takes a few milliseconds to read or write. */
const ITEMS_PER_PIECE = 2000;
/** How far within a task's input such a list is looked for. */
const DEEPEST = 4;

/** The JSON of a list's consecutive slices, in UTF-8. */
export type Pieces = SharedArrayBuffer[];
type Fields = Record<string, unknown>;

export interface Parcel {
  /** Where the list belongs in the input. */
  path: string[];
  pieces: Pieces;
}

const piecesOf = new WeakMap<object, Pieces>();

/** The list whose slices have this JSON. It is frozen, and its items must not be changed either. */
export async function listFromPieces<Item>(texts: string[]): Promise<Item[]> {
  const list: Item[] = [];
  const pieces: Pieces = [];
  for (const json of texts) {
    list.push(...(JSON.parse(json) as Item[]));
    pieces.push(shared(json));
    await setImmediate();
  }
  piecesOf.set(Object.freeze(list), pieces);
  return list;
}

/** Makes a long list of plain JSON cheap to send from now on. It is then frozen too. */
export async function readyToSend(list: readonly unknown[] = []): Promise<void> {
  if (list.length <= ITEMS_PER_PIECE || piecesOf.has(list)) return;
  const pieces: Pieces = [];
  for (let start = 0; start < list.length; start += ITEMS_PER_PIECE) {
    pieces.push(shared(JSON.stringify(list.slice(start, start + ITEMS_PER_PIECE))));
    await setImmediate();
  }
  piecesOf.set(Object.freeze(list), pieces);
}

/** For a thread, to hand a long list back. */
export function packList(list: readonly unknown[]): Pieces {
  return range(Math.ceil(list.length / ITEMS_PER_PIECE)).map((piece) =>
    shared(JSON.stringify(list.slice(piece * ITEMS_PER_PIECE, (piece + 1) * ITEMS_PER_PIECE))),
  );
}

/** For a thread. */
export const unpackList = <Item>(pieces: Pieces) => pieces.flatMap((piece) => JSON.parse(textOf(piece)) as Item[]);

const textOf = (piece: SharedArrayBuffer) => Buffer.from(piece).toString();

/** Each is decoded only when it is taken. */
export function* textsOfPieces(pieces: Pieces): Generator<string> {
  for (const piece of pieces) yield textOf(piece);
}

function shared(json: string): SharedArrayBuffer {
  const bytes = new SharedArrayBuffer(Buffer.byteLength(json));
  Buffer.from(bytes).write(json);
  return bytes;
}

/** `input` without its long lists, and those as JSON. */
export function wrapLists(input: unknown): { input: unknown; parcels: Parcel[] } {
  const parcels: Parcel[] = [];
  const wrap = (value: unknown, path: string[]): unknown => {
    if (typeof value !== "object" || value === null) return value;
    const pieces = piecesOf.get(value);
    if (pieces) return void parcels.push({ path, pieces });
    if (path.length === DEEPEST || Array.isArray(value) || ArrayBuffer.isView(value)) return value;
    const before = parcels.length;
    const fields = Object.entries(value).map(([key, field]) => [key, wrap(field, [...path, key])]);
    return parcels.length === before ? value : Object.fromEntries(fields);
  };
  return { input: wrap(input, []), parcels };
}

/** Puts the lists back into a thread's copy of the input. */
export function unwrapLists(input: unknown, parcels: Parcel[]): unknown {
  for (const { path, pieces } of parcels) {
    if (path.length === 0) return unpackList(pieces);
    const owner = path.slice(0, -1).reduce((fields, key) => fields[key] as Fields, input as Fields);
    owner[path[path.length - 1]] = unpackList(pieces);
  }
  return input;
}
