import { causeOf, ObligoError } from "../common/errors.ts";
import { releaseMemory } from "./heavy-tasks.ts";
import { unwrapLists } from "./long-lists.ts";
import { inSharedMemory } from "./shared-memory.ts";
import type { TaskMessage, TaskReply } from "./task.ts";

type Exports = Record<string, (input: unknown) => unknown>;

const modules = new Map<string, Exports>();

/** The entry of every worker thread. */
export default async function runAndRelease(message: TaskMessage): Promise<TaskReply> {
  const reply = await runTask(message);
  message.input = undefined;
  releaseMemory();
  return reply;
}

/** A module is loaded when its first task arrives. */
async function runTask({ module, name, shared, input, parcels }: TaskMessage): Promise<TaskReply> {
  const exports = modules.get(module) ?? ((await import(module)) as Exports);
  modules.set(module, exports);
  try {
    const output = await exports[name](unwrapLists(input, parcels));
    return { output: shared ? inSharedMemory(output) : output };
  } catch (error) {
    if (error instanceof ObligoError)
      return { refusal: { code: error.code, message: error.message, cause: causeOf(error) } };
    throw error;
  }
}
