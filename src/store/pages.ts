import { badInput } from "../common/errors.ts";

/** Relay's paging arguments, with the size decided. */
export interface PageRequest {
  size: number;
  /** Take the last rows of the range, not the first. */
  fromEnd: boolean;
  after?: string;
  before?: string;
}

export interface Page<Node> {
  edges: { cursor: string; node: Node }[];
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; hasPreviousPage: boolean; startCursor?: string; endCursor?: string };
  /** A function, so that the count runs only if it is asked for. */
  countAll(): Promise<number>;
}

/** A column of the sort order. Together the columns must identify a row. */
interface SortColumn<Name extends string> {
  name: Name;
  type: "text" | "integer";
  descending?: boolean;
}

/** Ready for Prisma's `findMany`: put `where` in an AND with the list's own filter. */
interface PageWindow {
  where: { AND: object[] };
  orderBy: Record<string, "asc" | "desc">[];
  take: number;
}

export const BY_KEY_NEWEST_FIRST: SortColumn<"key" | "version">[] = [
  { name: "key", type: "text" },
  { name: "version", type: "integer", descending: true },
];

/** The sort values of a page's cursors, for a list that needs SQL of its own. */
interface CursorValues {
  after?: unknown[];
  before?: unknown[];
}

/** One page, in one query. A cursor holds its row's sort values, so it stays good while rows come and go. */
export async function readPage<Name extends string, Row extends Record<Name, string | number>>(
  { size, fromEnd, after, before }: PageRequest,
  order: SortColumn<Name>[],
  findRows: (window: PageWindow, cursors: CursorValues) => Promise<Row[]>,
  countAll: () => Promise<number>,
): Promise<Page<Row>> {
  const cursors = {
    after: after === undefined ? undefined : readCursor("after", after, order),
    before: before === undefined ? undefined : readCursor("before", before, order),
  };
  const bounds = [
    ...(cursors.after ? [beyond(order, cursors.after, false)] : []),
    ...(cursors.before ? [beyond(order, cursors.before, true)] : []),
  ];
  const orderBy = order.map(
    ({ name, descending = false }) => ({ [name]: descending === fromEnd ? "asc" : "desc" }) as const,
  );
  const rows = await findRows({ where: { AND: bounds }, orderBy, take: size + 1 }, cursors);
  const nodes = fromEnd ? rows.slice(0, size).reverse() : rows.slice(0, size);
  const cursorOf = (row: Row) => Buffer.from(JSON.stringify(order.map(({ name }) => row[name]))).toString("base64url");
  const edges = nodes.map((node) => ({ cursor: cursorOf(node), node }));
  const pageInfo = {
    hasNextPage: fromEnd ? before !== undefined : rows.length > size,
    hasPreviousPage: fromEnd ? rows.length > size : after !== undefined,
    startCursor: edges.at(0)?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  // A first page with room to spare has counted the list already.
  const isWholeList = bounds.length === 0 && rows.length < size;
  return { edges, nodes, pageInfo, countAll: isWholeList ? () => Promise.resolve(rows.length) : countAll };
}

export function mapPage<Row, Node>(page: Page<Row>, convert: (row: Row) => Node): Page<Node> {
  const edges = page.edges.map(({ cursor, node }) => ({ cursor, node: convert(node) }));
  return { ...page, edges, nodes: edges.map(({ node }) => node) };
}

/** The rows that sort after `values`, or before them if `backwards`. */
function beyond(order: SortColumn<string>[], values: unknown[], backwards: boolean): object {
  const ties = (count: number) => Object.fromEntries(order.slice(0, count).map(({ name }, i) => [name, values[i]]));
  return {
    OR: order.map(({ name, descending = false }, i) => ({
      ...ties(i),
      [name]: { [descending === backwards ? "gt" : "lt"]: values[i] },
    })),
  };
}

function readCursor(field: string, cursor: string, order: SortColumn<string>[]): unknown[] {
  const fits = (value: unknown, index: number) =>
    order[index].type === "text"
      ? typeof value === "string" && !value.includes("\0")
      : typeof value === "number" && (value | 0) === value;
  let values: unknown;
  try {
    values = JSON.parse(Buffer.from(cursor, "base64url").toString());
  } catch {
    // Refused below.
  }
  if (Array.isArray(values) && values.length === order.length && values.every(fits)) return values;
  throw badInput(`${field} is not a cursor of this list. Pass one from its edges or pageInfo.`, {
    reason: "NOT_A_CURSOR",
    path: field,
  });
}
