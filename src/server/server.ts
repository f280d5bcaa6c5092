import { once } from "node:events";
import { createServer } from "node:http";
import { isIPv6, type AddressInfo } from "node:net";
import express from "express";
import type { Runtime } from "../services/context.ts";
import { startApollo } from "./apollo.ts";
import { Gate } from "./gate.ts";
import { Metrics } from "./metrics.ts";
import { QueryReader } from "./query-reader.ts";
import { routes } from "./routes.ts";
import type { Settings } from "./settings.ts";
import { serveWebSockets } from "./websocket.ts";

interface RunningServer {
  url: string;
  /** Takes no new requests, and lets those under way finish for up to `shutdownSeconds`. */
  close(): Promise<void>;
}

/** Longer than proxies and clients keep an idle connection, so that the server never closes one as it is reused. */
const KEEP_ALIVE_MS = 75_000;

export async function startServer(runtime: Runtime, settings: Settings): Promise<RunningServer> {
  const { host, port } = settings;
  const gate = await Gate.open(runtime, settings);
  const parts = { runtime, gate, metrics: new Metrics(runtime), queries: new QueryReader(runtime.limits) };
  const app = express().disable("x-powered-by").disable("etag");
  const http = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, app);
  const apollo = await startApollo(http, parts.metrics, runtime.log, settings.shutdownSeconds);
  app.use(routes(parts, apollo, settings.allowedOrigins));
  const sockets = serveWebSockets(http, parts);
  try {
    await once(http.listen(port, host), "listening");
  } catch (cause) {
    throw new Error(`Cannot listen on ${host}:${port} (${(cause as Error).message}). Set another HOST or PORT.`, {
      cause,
    });
  }
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(http.address() as AddressInfo).port}`,
    async close() {
      const graceMs = 1000 * settings.shutdownSeconds;
      const deadline = setTimeout(() => http.closeAllConnections(), graceMs);
      // Apollo takes a WebSocket for an idle connection and ends it, so their operations must finish first.
      http.close();
      await sockets.drain(graceMs);
      await Promise.all([sockets.dispose(), apollo.stop()]);
      clearTimeout(deadline);
    },
  };
}
