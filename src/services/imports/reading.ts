import { threadTask, type Task } from "../../compute/task.ts";
import type { FileSource } from "../../files/source.ts";
import type { FileTask } from "../../files/tasks.ts";
import type { Context } from "../context.ts";

/** Reading takes about 200 ns for each byte. */
const WORK_PER_BYTE = 40;

/** Runs one of src/files/tasks.ts on a worker thread. */
export function readOnThread<Input extends { file: FileSource }, Output>(
  context: Context,
  reader: Task<Input & FileTask, Output>["call"],
  input: Input,
): Promise<Output> {
  const { text, base64, bytes } = input.file;
  const size = (text ?? base64 ?? bytes)?.length ?? 0;
  context.compute.charge(WORK_PER_BYTE * size, `a file of ${size} bytes`);
  return context.compute.run(threadTask("files/tasks", reader), { ...input, limits: context.limits });
}
