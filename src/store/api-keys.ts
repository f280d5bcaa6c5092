// Every request makes one of these queries, so they go without Prisma's overhead.
import type pg from "pg";

export async function anyKeyExists(pool: pg.Pool): Promise<boolean> {
  return (await pool.query("SELECT 1 FROM api_key LIMIT 1")).rows.length > 0;
}

export async function findActiveKey<Role>(pool: pg.Pool, hash: string) {
  const query = "SELECT name, role FROM api_key WHERE hash = $1 AND revoked_at IS NULL";
  return (await pool.query<{ name: string; role: Role }>(query, [hash])).rows.at(0);
}
