import { createKey, listKeys, revokeKey } from "../services/access/keys.ts";
import type { Role } from "../services/context.ts";
import { withShellContext } from "./command.ts";

const ALL = { size: 1_000_000, fromEnd: false };

/** Prints the secret alone on stdout, so that a script can capture it. */
export const create = (name: string, role: string) =>
  withShellContext(async (context) => {
    console.log((await createKey(context, name, role.toUpperCase() as Role)).secret);
    console.error("Keep this key: it cannot be shown again. Every request now needs a key.");
  });

export const list = () =>
  withShellContext(async (context) => {
    const { nodes } = await listKeys(context, ALL);
    if (nodes.length === 0) console.error("There are no keys. Make one with `obligo key create`.");
    for (const { name, role, createdAt, revokedAt } of nodes) {
      const state = revokedAt ? `revoked ${revokedAt.toISOString()}` : "active";
      console.log([name, role.toLowerCase(), `made ${createdAt.toISOString()}`, state].join("\t"));
    }
  });

export const revoke = (name: string) =>
  withShellContext(async (context) => {
    await revokeKey(context, name);
    console.log(`Revoked ${name}.`);
  });
