import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

const READ = "{ portfolios(first: 5) { nodes { key positionCount } } }";
const READ_EVERY_MS = 20;
const WEIGH_EVERY_MS = 200;

/**
 * Runs `action` while another client reads. Reads are sent on a schedule and not one after another, so that a stall
 * counts for every read that it delays. Gives their 99th percentile and their longest in ms, and the server's peak memory.
 */
export async function whileReading(server, action) {
  const reads = [];
  let [gigabytes, isOver] = [0, false];
  const reader = setInterval(() => {
    const sentAt = performance.now();
    const failed = (error) => (console.log(`A read failed: ${error.message}`), Infinity);
    reads.push(server.ask(READ).then(() => performance.now() - sentAt, failed));
  }, READ_EVERY_MS);
  const weighing = (async () => {
    for (; !isOver; await sleep(WEIGH_EVERY_MS)) {
      const { stdout } = await promisify(execFile)("ps", ["-o", "rss=", "-p", String(server.pid)]);
      gigabytes = Math.max(gigabytes, (1024 * Number(stdout)) / 1e9);
    }
  })();
  const result = await action().finally(() => {
    clearInterval(reader);
    isOver = true;
    return weighing;
  });
  const times = (await Promise.all(reads)).sort((a, b) => a - b);
  return { result, slowestPercent: times[Math.ceil(0.99 * times.length) - 1], longest: times.at(-1), gigabytes };
}
