import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Runtime } from "../services/context.ts";

export interface Outcome {
  transport: "http" | "websocket";
  /** Missing if the request was refused before it was understood. */
  type?: string;
  name?: string | null;
  actor?: string;
  /** The first error's code. */
  code?: unknown;
  startedAt: number;
}

/** Logs and counts requests. No label holds users' text, so the number of series is bounded. */
export class Metrics {
  readonly registry = new Registry();

  private readonly requests = new Counter({
    name: "obligo_requests_total",
    help: "GraphQL requests, by transport, type of operation and the first error's code.",
    labelNames: ["transport", "type", "code"],
    registers: [this.registry],
  });

  private readonly durations = new Histogram({
    name: "obligo_request_seconds",
    help: "Time to answer a GraphQL request.",
    labelNames: ["type"],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 300],
    registers: [this.registry],
  });

  constructor(private readonly runtime: Runtime) {
    const { pool, database } = runtime;
    collectDefaultMetrics({ register: this.registry });
    this.gauge("obligo_threads", "Compute threads.", () => pool.threads);
    this.gauge("obligo_threads_busy", "Compute threads at work.", () => pool.load.busyThreads);
    this.gauge(
      "obligo_compute_waiting",
      "Requests and sweeps that wait for a thread.",
      () => pool.load.waitingCustomers,
    );
    this.gauge("obligo_database_connections", "Open database connections.", () => database.pool.totalCount);
    this.gauge("obligo_database_waiting", "Queries that wait for a connection.", () => database.pool.waitingCount);
  }

  record({ transport, type = "unknown", name, actor, code, startedAt }: Outcome): void {
    const milliseconds = performance.now() - startedAt;
    const labels = { transport, type, code: typeof code === "string" ? code : "OK" };
    this.requests.inc(labels);
    this.durations.observe({ type }, milliseconds / 1000);
    this.runtime.log.info(
      { ...labels, operation: name?.slice(0, 100), actor, ms: Math.round(milliseconds) },
      "request",
    );
  }

  private gauge(name: string, help: string, read: () => number): void {
    const gauge: Gauge = new Gauge({ name, help, registers: [this.registry], collect: () => gauge.set(read()) });
  }
}
