import { EventEmitter } from "node:events";
import { afterEach, expect, it, vi } from "vitest";
import { STANDARD_LIMITS } from "../../src/compute/limits.ts";
import { ThreadPool } from "../../src/compute/thread-pool.ts";

const made = vi.hoisted(() => []);
vi.mock("piscina", () => ({
  Piscina: function (options) {
    made.push(Object.assign(new EventEmitter(), { options }));
    return made.at(-1);
  },
}));
afterEach(() => vi.restoreAllMocks());

it.each([
  ["linux", 10],
  ["darwin", 0],
  ["win32", 0],
])("on %s, lowers the threads' priority by %i", (platform, niceIncrement) => {
  vi.spyOn(process, "platform", "get").mockReturnValue(platform);
  new ThreadPool(1, STANDARD_LIMITS);
  expect(made.at(-1).options).toMatchObject({ niceIncrement });
});

it("logs a thread that fails outside a task", () => {
  const [log, failure] = [{ error: vi.fn() }, new Error("cannot start")];
  new ThreadPool(1, STANDARD_LIMITS, log);
  made.at(-1).emit("error", failure);
  expect(log.error).toHaveBeenCalledWith({ err: failure }, "A compute thread failed.");
});
