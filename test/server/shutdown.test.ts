import { expect, it } from "vitest";
import { startTestServer } from "../support/server.ts";
import { firstReply } from "../support/socket.ts";
import { until } from "../support/sweeps.ts";

/** A server that is told to stop while a query over a WebSocket waits for a table. */
async function stopDuringQuery(OBLIGO_SHUTDOWN_SECONDS) {
  const server = await startTestServer({ OBLIGO_WORKER: "false", OBLIGO_THREADS: "1", OBLIGO_SHUTDOWN_SECONDS });
  const holder = await server.runtime.database.pool.connect();
  await holder.query("BEGIN; LOCK TABLE portfolio");
  const reply = firstReply(server.url, undefined, `{ portfolio(key: "none") { version } }`);
  const waiting = "SELECT FROM pg_locks WHERE relation = 'portfolio'::regclass AND NOT granted";
  await until(async () => (await holder.query(waiting)).rowCount > 0);
  const closed = server.close();
  await until(() => fetch(`${server.url}/healthz`).then(() => false, Boolean));
  return { reply, closed, release: () => holder.release(true) };
}

it("answers a WebSocket's query before it stops", async () => {
  const { reply, closed, release } = await stopDuringQuery("60");
  release();
  expect(await reply).toEqual({ data: { portfolio: null } });
  await closed;
});

it("cuts it off once the time for that is up", async () => {
  const { reply, closed, release } = await stopDuringQuery("1");
  expect(await reply).toEqual({ closed: 1001 });
  release();
  await closed;
});
