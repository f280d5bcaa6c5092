// Each obligor's group of connected clients.
import { inQuotes } from "../../common/errors.ts";
import { groupBy, range } from "../../common/lists.ts";
import { caution } from "../../common/notices.ts";
import { readLabels, warnOfLookalikes } from "../values.ts";
import type { BookTable, Values } from "./layout.ts";

const ZERO = /^0+$/;

/** Where the column names each obligor's parent, the parent's own rows have a blank, but belong to the group too. */
export function readGroups(table: BookTable, obligors: Values<string>): Values<string> {
  const groups = withoutZeroAsBlank(table, readLabels(table, "group"), obligors);
  warnOfLookalikes("groups", groups, table.report.warnings);
  if (groups.length === 0 || !/parent/i.test(table.headers[table.places.group!])) return groups;
  const parents = new Set(groups);
  const children = new Set(obligors.filter((_, row) => groups[row] !== undefined));
  const isHead = (obligor?: string) => parents.has(obligor) && !children.has(obligor);
  return groups.map((group, row) => group ?? (isHead(obligors[row]) ? obligors[row] : undefined));
}

/** 0 is the first of groups that are counted from there, unless it has over twice the members of any other. */
function withoutZeroAsBlank(table: BookTable, groups: Values<string>, obligors: Values<string>): Values<string> {
  const zero = groups.find((group) => ZERO.test(group ?? ""));
  if (zero === undefined) return groups;
  const rowsOf = groupBy(range(groups.length), (row) => groups[row]);
  const sizeOf = (rows: number[]) => new Set(rows.map((row) => obligors[row])).size;
  const count = sizeOf(rowsOf.get(zero)!);
  const isBlank = [...rowsOf].every(([group = zero, rows]) => group === zero || count > 2 * sizeOf(rows));
  const header = table.headers[table.places.group!];
  const message = isBlank
    ? `In ${inQuotes(header)}, ${inQuotes(zero)} was read as no group. If it is a group, give it another id.`
    : `In ${inQuotes(header)}, ${inQuotes(zero)} was read as a group. If it means no group, leave those cells blank.`;
  const cause = { reason: "GROUP_ZERO", path: "file", values: { header, count, isBlank } };
  if (count > 1 || isBlank) table.report.warnings.push(caution(message, cause));
  return isBlank ? groups.map((group) => (group === zero ? undefined : group)) : groups;
}
