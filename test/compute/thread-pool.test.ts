import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, describe, expect, it, vi } from "vitest";
import { Prepaid } from "../../src/compute/account.ts";
import { Compute } from "../../src/compute/compute.ts";
import { STANDARD_LIMITS } from "../../src/compute/limits.ts";
import { ThreadPool } from "../../src/compute/thread-pool.ts";

const pool = new ThreadPool(1, { queue: 2, threadBytes: 100e6 });
afterAll(() => pool.close());

const task = (name) => ({ module: new URL("tasks.ts", import.meta.url).href, name });

function newCustomer() {
  const controller = new AbortController();
  return { signal: controller.signal, leave: () => controller.abort(new Error("left")) };
}

describe("the thread pool", () => {
  it("keeps the code of a refusal", async () => {
    await expect(pool.run(task("refuse"), "no", newCustomer())).rejects.toMatchObject({
      code: "BAD_USER_INPUT",
      message: "no",
    });
  });

  it("serves customers in rotation", async () => {
    const [long, short] = [newCustomer(), newCustomer()];
    const order = [];
    const ask = (customer, label) => pool.run(task("echo"), label, customer).then((echoed) => order.push(echoed));
    await Promise.all([...[1, 2, 3, 4].map((block) => ask(long, block)), ask(short, "short")]);
    expect(order).toEqual([1, 2, "short", 3, 4]);
  });

  it("replaces a thread that crashes", async () => {
    await expect(pool.run(task("crash"), null, newCustomer())).rejects.toThrow(/exited/);
    expect(await pool.run(task("echo"), 1, newCustomer())).toBe(1);
  });

  it("never loads a module with require, during which a thread cannot be ended safely", async () => {
    expect(await pool.run(task("canRequireModules"), null, newCustomer())).toBe(false);
  });

  it("fails only the task whose thread runs out of memory", async () => {
    const [filling, next] = [task("fillMemory"), task("echo")].map((each) => pool.run(each, 1, newCustomer()));
    await expect(filling).rejects.toMatchObject({ code: "LIMIT_EXCEEDED", reason: "OUT_OF_MEMORY" });
    expect(await next).toBe(1);
  });

  it("turns newcomers away from a full queue, and ends the work of a customer that leaves", async () => {
    const busy = newCustomer();
    const stopped = expect(pool.run(task("spin"), null, busy)).rejects.toThrow("left");
    const waiting = [1, 2].map((value) => pool.run(task("echo"), value, newCustomer()));
    await expect(pool.run(task("echo"), 3, newCustomer())).rejects.toThrow(/OBLIGO_MAX_QUEUE/);
    busy.leave();
    await stopped;
    expect(await Promise.all(waiting)).toEqual([1, 2]);
  });
});

describe("a request's share of it", () => {
  it("starts nothing if charges made together exceed the budget", async () => {
    const compute = new Compute(pool, { ...STANDARD_LIMITS, work: 10 });
    const first = compute.charge(6, "one field").run(task("spin"), null);
    expect(() => compute.charge(6, "its alias")).toThrow(/its alias.*OBLIGO_MAX_WORK.*startSweep/);
    await expect(first).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
  });

  it("holds charged work back until the other fields have made their charges", async () => {
    const started = [];
    const recording = {
      threads: 1,
      run: async (_, label, { signal }) => signal.throwIfAborted() ?? started.push(label),
    };
    const compute = new Compute(recording, { ...STANDARD_LIMITS, work: 10 });
    const slowField = async (work) => {
      await compute.preliminaries.include(sleep(20));
      await compute.charge(0, "a layout").plan(task("echo"), "plan");
      compute.charge(work, "a slow field");
    };
    const quickField = async (label) => {
      const charged = compute.charge(3, "a quick field");
      await sleep(1);
      await charged.run(task("echo"), label);
    };
    await Promise.all([slowField(3), quickField("work")]);
    expect(started).toEqual(["plan", "work"]);
    const outcomes = await Promise.allSettled([slowField(3), quickField("too much")]);
    expect(outcomes.map(({ reason }) => reason.code)).toEqual(["LIMIT_EXCEEDED", "LIMIT_EXCEEDED"]);
    expect(started).toEqual(["plan", "work", "plan"]);
  });

  it("counts prepaid work once", () => {
    const account = new Prepaid(new Compute(pool, { ...STANDARD_LIMITS, work: 10 })).prepay(8, "a search");
    for (const step of [5, 5]) account.charge(step, "a trial");
    expect(() => account.charge(1, "one more")).toThrow(/one more: 11 is over/);
  });

  it("does small work without a thread, but only so much of it", async () => {
    const compute = new Compute(pool, STANDARD_LIMITS);
    const telling = { ...task("echo"), call: () => "here" };
    const places = await Promise.all([1, 2].map(() => compute.runSmall(telling, "on a thread", 3e5, "a matrix")));
    expect(places).toEqual(["here", "on a thread"]);
  });

  it("refuses work that its estimate puts past the deadline, before any of it runs", async () => {
    const idle = { threads: 2, run: vi.fn() };
    const ask = (seconds) =>
      new Compute(idle, { ...STANDARD_LIMITS, seconds }).charge(4e9, "many paths").run(task("echo"));
    await expect(ask(9)).rejects.toThrow(/many paths.*about 10 seconds.*OBLIGO_MAX_SECONDS.*startSweep/);
    expect(idle.run).not.toHaveBeenCalled();
    await ask(11);
    expect(idle.run).toHaveBeenCalledOnce();
  });

  it("gives up after a few parts if they take far longer than their estimate", async () => {
    const partsDone = async (secondsOf) => {
      let [done, last] = [0, Promise.resolve()];
      const run = (_, part, { signal }, noteTime) =>
        (last = last.then(() => signal.throwIfAborted() ?? noteTime(secondsOf(done++))));
      const charged = new Compute({ threads: 1, run }, STANDARD_LIMITS).charge(1, "paths");
      const reason = await charged.runEach(task("echo"), new Array(100).fill(0)).then(
        () => "done",
        (error) => error.reason,
      );
      return [done, reason];
    };
    expect(await partsDone(() => 4)).toEqual([3, "WOULD_MISS_DEADLINE"]);
    expect(await partsDone((part) => (part === 0 ? 20 : 2))).toEqual([100, "done"]);
  });

  it("ends at the deadline", async () => {
    const compute = new Compute(pool, { ...STANDARD_LIMITS, seconds: 0.2 });
    await expect(compute.charge(1, "a loop").run(task("spin"), null)).rejects.toThrow(/OBLIGO_MAX_SECONDS/);
    expect(await pool.run(task("echo"), 1, newCustomer())).toBe(1);
  });
});
