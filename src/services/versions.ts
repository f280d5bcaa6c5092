import { conflict } from "../common/errors.ts";
import { breaksReference, type Queryable } from "../store/database.ts";
import { describeVersion, nextVersion, requireVersion, type VersionReference } from "../store/versions.ts";
import { change, type Context } from "./context.ts";

/** Stores the next version under `key` in `table`. `create` gets the columns that every version has. */
export function saveVersion<Row extends VersionReference>(
  context: Context,
  { action, kind, table }: { action: string; kind: string; table: string },
  key: string,
  create: (transaction: Queryable, stamp: Required<VersionReference> & { createdBy: string }) => Promise<Row>,
): Promise<Row> {
  const write = async (transaction: Queryable) =>
    create(transaction, { key, version: await nextVersion(transaction, table, key), createdBy: context.actor.name });
  return change(context, action, (saved) => describeVersion(kind, saved), write);
}

/** Deletes one version. Foreign keys protect one that is in use, and `usedBy` says what kind of thing can use it. */
export async function deleteVersion(
  context: Context,
  { action, kind, usedBy }: { action: string; kind: string; usedBy: string },
  reference: Required<VersionReference>,
  remove: (transaction: Queryable) => Promise<{ count: number }>,
): Promise<boolean> {
  const subject = describeVersion(kind, reference);
  try {
    return await change(context, action, subject, async (transaction) => {
      const { count } = await remove(transaction);
      return requireVersion(kind, reference, count > 0 || undefined);
    });
  } catch (error) {
    if (!breaksReference(error)) throw error;
    throw conflict(`The ${subject} is used by ${usedBy}. Delete that first.`, {
      reason: "IN_USE",
      values: { kind, key: reference.key, version: reference.version },
    });
  }
}
