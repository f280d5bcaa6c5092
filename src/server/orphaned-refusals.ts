import { ObligoError } from "../common/errors.ts";

/**
 * A request that is refused, or whose client leaves, fails all its work at once. Nobody waits for some of that any
 * more, and Node would end the process for it. Any other rejection that nobody handles is a fault, and still does.
 */
export function dropOrphanedRefusals(): void {
  if (!process.listeners("unhandledRejection").includes(throwUnlessRefusal)) {
    process.on("unhandledRejection", throwUnlessRefusal);
  }
}

function throwUnlessRefusal(reason: unknown): void {
  if (!(reason instanceof ObligoError)) throw reason;
}
