// Processes that start at once take turns on these. A lock lasts for one transaction, since a pooler shares sessions.
import type pg from "pg";

/** Any distinct constants will do, as long as every release has the same. */
const LOCKS = { migrations: 7_206_311, examples: 7_206_312, queue: 7_206_313 };

/** Timeouts that an administrator has set for everyday queries would cut a migration or a backup short. */
export const LIFT_TIMEOUTS =
  "SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0";

/** Runs `action` while no other process holds the lock. What it does through `transaction` is all or nothing. */
export async function whileLocked<Result>(
  pool: pg.Pool,
  lock: keyof typeof LOCKS,
  action: (transaction: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  const client = await pool.connect();
  try {
    await client.query(`BEGIN; ${LIFT_TIMEOUTS}; SELECT pg_advisory_xact_lock(${LOCKS[lock]})`);
    const result = await action(client);
    await client.query("COMMIT");
    client.release();
    return result;
  } catch (error) {
    // Closing the connection rolls back, even in the middle of a COPY.
    client.release(true);
    throw error;
  }
}
