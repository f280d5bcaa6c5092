import { textsOf } from "../common/notices.ts";
import { describeCounts, removeExamples } from "../services/examples.ts";
import { withShellContext } from "./command.ts";

export function remove({ withDependents = false }): Promise<void> {
  return withShellContext(async (context) => {
    const { removed, warnings } = await removeExamples(context, withDependents);
    for (const text of textsOf(warnings)) {
      console.error(`Warning: ${text.replace("withDependents: true", "--with-dependents")}`);
    }
    console.log(removed.length > 0 ? `Removed ${describeCounts(removed)}.` : "Nothing was removed.");
  });
}
