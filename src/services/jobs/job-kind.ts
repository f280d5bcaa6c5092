import type { Notice } from "../../common/notices.ts";
import type { Queryable } from "../../store/database.ts";
import type { Context } from "../context.ts";

/** `share` is from 0 to 1, and `stage` a few words for the user. It is cheap enough to call at every step. */
export type ReportProgress = (share: number, stage?: string) => void;

export interface JobOutcome<Result> {
  /**
   * Plain JSON. A job that stores something else as well gives a function instead. That runs in the transaction that
   * ends the job, so it takes effect exactly once, and not at all if the job was cancelled.
   */
  result: Result | ((transaction: Queryable) => Promise<Result>);
  warnings?: Notice[];
  /** A document, such as a workbook. */
  file?: Uint8Array;
}

/** One kind of long work. Its input and result are stored as JSON, which later releases must still read. */
export interface JobKind<Input = unknown, Result = unknown> {
  /** In UPPER_SNAKE_CASE. Users see it as `Job.kind`. */
  name: string;
  /**
   * It starts again from the beginning if its worker dies, so it stores nothing itself. A refusal fails the job; any
   * other error is tried again. The context has the user and the day of the request that queued the job, and its
   * `compute` stops when the job is cancelled.
   */
  work(context: Context, input: Input, report: ReportProgress): Promise<JobOutcome<Result>>;
}
