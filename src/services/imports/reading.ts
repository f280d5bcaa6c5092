import { badInput } from "../../common/errors.ts";
import { WORK_PER } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import { FileReport } from "../../files/report.ts";
import type { FileLimits, FileSource } from "../../files/source.ts";
import type { FileTask, FileResult } from "../../files/tasks.ts";
import type { Context } from "../context.ts";

/** Runs one of the readers of src/files/tasks.ts on a worker thread. */
export async function readOnThread<Input extends { file: FileSource }, Content>(
  context: Context,
  reader: (input: Input & FileTask) => FileResult<Content>,
  input: Input,
  { module = "files/tasks", limits = context.limits }: { module?: string; limits?: FileLimits } = {},
): Promise<FileResult<Content>> {
  const { text, base64, bytes } = input.file;
  const size = (text ?? base64 ?? bytes)?.length ?? 0;
  const charged = context.compute.charge(WORK_PER.fileByte * size, `a file of ${size} bytes`);
  const reading = await charged.run(threadTask(module, reader), { ...input, limits });
  // Only the report's data crosses between threads, not its methods.
  return { ...reading, report: Object.assign(new FileReport(), reading.report) };
}

/** What was read, or else the refusal. */
export function accepted<Content>(reading: FileResult<Content>): { content: Content; report: FileReport } {
  if (reading.problem !== undefined) throw badInput(reading.problem, reading.cause);
  return reading;
}
