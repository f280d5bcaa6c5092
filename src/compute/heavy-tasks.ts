// A task on a very large book needs many times its input in memory. So such tasks run one at a time, and a thread gives
// its memory back after each, which it would otherwise keep until it next ran short.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { sum } from "../common/lists.ts";
import type { TaskMessage } from "./task.ts";

/** About 500,000 positions, or as many links. */
const HEAVY_INPUT_BYTES = 40_000_000;
const HEAVY_HEAP_BYTES = 300_000_000;
/** Books lie no deeper than this within a task's input. */
const DEEPEST = 3;

function textLength(value: unknown, depth: number): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null || depth === 0) return 0;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return 0;
  return sum(Object.values(value).map((part) => textLength(part, depth - 1)));
}

export function isHeavy({ input, parcels }: TaskMessage): boolean {
  const listBytes = sum(parcels.flatMap(({ pieces }) => pieces.map(({ byteLength }) => byteLength)));
  return listBytes + textLength(input, DEEPEST) > HEAVY_INPUT_BYTES;
}

/** For a thread, once a task's input and output are out of reach. */
export function releaseMemory(): void {
  if (getHeapStatistics().total_heap_size < HEAVY_HEAP_BYTES) return;
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
}

/** V8 would let each heap grow to four times what is alive in it. The flag holds for the whole process. */
export const limitHeapGrowth = () => setFlagsFromString("--heap-growing-percent=60");
