import { createHash, randomBytes } from "node:crypto";
import { badInput, conflict, notFound, inQuotes } from "../../common/errors.ts";
import { anyKeyExists, findActiveKey } from "../../store/api-keys.ts";
import type { Database } from "../../store/database.ts";
import { readPage, type PageRequest } from "../../store/pages.ts";
import { change, type Actor, type Context, type Role } from "../context.ts";

/** The record of changes uses these for callers that have no stored key. */
const RESERVED_NAMES = ["local", "shell", "example", "OBLIGO_ADMIN_KEY"];

export const hashKey = (secret: string) => createHash("sha256").update(secret).digest("hex");

export async function createKey(context: Context, name: string, role: Role) {
  if (!/^[\p{L}\p{N}][\p{L}\p{N} ._@-]{0,63}$/u.test(name) || RESERVED_NAMES.includes(name)) {
    throw badInput(
      `name ${inQuotes(name)} cannot be used. Give up to 64 letters, digits, spaces or . _ @ -, ` +
        `other than ${RESERVED_NAMES.join(", ")}.`,
      { reason: "BAD_KEY_NAME", path: "name" },
    );
  }
  const secret = `obligo_${randomBytes(32).toString("base64url")}`;
  const key = await change(context, "createApiKey", `key ${inQuotes(name)} as ${role}`, async (transaction) => {
    const data = { name, role, hash: hashKey(secret), createdBy: context.actor.name };
    const [key] = await transaction.apiKey.createManyAndReturn({ data, skipDuplicates: true, omit: { hash: true } });
    if (!key)
      throw conflict(`A key named ${inQuotes(name)} exists, or once did. Choose another name.`, {
        reason: "NAME_TAKEN",
        path: "name",
        values: { name },
      });
    return key;
  });
  return { key, secret };
}

export function revokeKey(context: Context, name: string) {
  return change(context, "revokeApiKey", `key ${inQuotes(name)}`, async (transaction) => {
    await transaction.apiKey.updateMany({ where: { name, revokedAt: null }, data: { revokedAt: new Date() } });
    const key = await transaction.apiKey.findUnique({ where: { name }, omit: { hash: true } });
    if (!key)
      throw notFound(`There is no key named ${inQuotes(name)}. List the keys to see their names.`, {
        reason: "NO_SUCH_KEY",
        path: "name",
        values: { name },
      });
    return key;
  });
}

export function listKeys({ prisma }: Context, page: PageRequest) {
  return readPage(
    page,
    [{ name: "name", type: "text" }],
    (window) => prisma.apiKey.findMany({ ...window, omit: { hash: true } }),
    () => prisma.apiKey.count(),
  );
}

/** Revoked keys count, so that revoking the last one does not open the server. */
export const hasAnyKey = ({ pool }: Database) => anyKeyExists(pool);

/** Read for every request, so that a revocation holds at once on every server. */
export function holderOfKey({ pool }: Database, secret: string): Promise<Actor | undefined> {
  return findActiveKey<Role>(pool, hashKey(secret));
}
