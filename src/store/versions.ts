import { checkLabel } from "../common/checks.ts";
import { notFound, inQuotes } from "../common/errors.ts";
import type { Queryable } from "./database.ts";

/** The latest version under `key` unless one is named. */
export interface VersionReference {
  key: string;
  version?: number;
}

/** The next version of `key`. The counter's row stays locked until the transaction ends, so two saves never collide. */
export async function nextVersion(transaction: Queryable, kind: string, key: string): Promise<number> {
  const [{ last }] = await transaction.$queryRaw<{ last: number }[]>`
    INSERT INTO version_counter (kind, key, last) VALUES (${kind}, ${checkLabel("key", key)}, 1)
    ON CONFLICT (kind, key) DO UPDATE SET last = version_counter.last + 1
    RETURNING last`;
  return last;
}

/** The arguments of a `findFirst` for a reference. */
export const byReference = ({ key, version }: VersionReference) =>
  ({ where: { key, version }, orderBy: { version: "desc" } }) as const;

export function describeVersion(kind: string, { key, version }: VersionReference): string {
  return version === undefined ? `${kind} ${inQuotes(key)}` : `${kind} ${inQuotes(key)} version ${version}`;
}

/** `row`, or NOT_FOUND if there is none. */
export function requireVersion<Row>(kind: string, reference: VersionReference, row: Row | null | undefined): Row {
  if (row) return row;
  throw notFound(`There is no ${describeVersion(kind, reference)}. Check the key and version, or save it first.`, {
    reason: "UNKNOWN_VERSION",
    values: { kind, key: reference.key, version: reference.version },
  });
}
