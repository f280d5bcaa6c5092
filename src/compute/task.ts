import type { ErrorCode } from "../common/errors.ts";
import type { Cause } from "../common/notices.ts";
import type { Parcel } from "./long-lists.ts";

/** A function that a worker thread can find by itself. Its input and output must survive structured cloning. */
export interface Task<Input, Output> {
  module: string;
  name: string;
  /** Whether the output's typed arrays are put in shared memory, because many later tasks take them. */
  shared?: boolean;
  /** The function itself, for its types. */
  call: (input: Input) => Output | Promise<Output>;
}

export interface TaskMessage {
  module: string;
  name: string;
  shared?: boolean;
  input: unknown;
  parcels: Parcel[];
}

/** Cloning an error drops its code, so a refusal travels as data. */
export type TaskReply = { output: unknown } | { refusal: { code: ErrorCode; message: string; cause: Cause } };

/** ".ts" when run from source, ".js" when built. */
const EXTENSION = import.meta.url.slice(-3);

export const moduleUrl = (path: string) => new URL(`../${path}${EXTENSION}`, import.meta.url).href;

/** `path` is that of the module that exports `call` under its own name: from src/, without the extension. */
export function threadTask<Input, Output>(
  path: string,
  call: Task<Input, Output>["call"],
  { shared = false } = {},
): Task<Input, Output> {
  return { module: moduleUrl(path), name: call.name, shared, call };
}
