// The made-up examples among a user's own data.
import { sum } from "../common/lists.ts";
import { caution, serious, type Notice } from "../common/notices.ts";
import { countExampleMix, EXAMPLES_REMOVED, type ExampleMix } from "../store/examples/identity.ts";
import { countStored, deleteExamples, type StoredCount } from "../store/examples/removal.ts";
import { change, type Context } from "./context.ts";

export interface StoredData {
  hasExamples: boolean;
  hasOwnData: boolean;
  examples: StoredCount[];
  own: StoredCount[];
}

export interface ExampleRemoval {
  removed: StoredCount[];
  kept: StoredCount[];
  warnings: Notice[];
}

export async function storedData(context: Context): Promise<StoredData> {
  const { examples, own } = await countStored(context.prisma);
  return { hasExamples: examples.length > 0, hasOwnData: own.length > 0, examples, own };
}

export const describeCounts = (counts: StoredCount[]) =>
  counts.map(({ kind, count }) => `${count} ${kind.replaceAll("_", " ")}${count === 1 ? "" : "s"}`).join(", ");

export async function removeExamples(context: Context, withDependents: boolean): Promise<ExampleRemoval> {
  const { removed, kept } = await change(context, EXAMPLES_REMOVED, "examples", (transaction) =>
    deleteExamples(transaction, withDependents),
  );
  const advice = withDependents
    ? "Delete the portfolios and histories that use them, and remove the examples again."
    : "To delete your models and runs that are built on them too, pass withDependents: true.";
  const inUse = caution(
    `Some examples were kept, because your own data uses them: ${describeCounts(kept)}. ${advice}`,
    {
      reason: "EXAMPLES_IN_USE",
      path: "withDependents",
      values: { kinds: kept.map(({ kind }) => kind), counts: kept.map(({ count }) => count) },
    },
  );
  return { removed, kept, warnings: kept.length > 0 ? [inUse] : [] };
}

/** For any estimate from the histories on a scale, or from those of one sector. */
export async function mixedExampleWarnings(context: Context, { scale, sector }: { scale: string; sector?: string }) {
  const mixes = await countExampleMix(context.prisma, scale);
  return describeMix(mixes.filter((mix) => sector === undefined || mix.sector === sector));
}

export function describeMix(mixes: ExampleMix[]): Notice[] {
  const [madeUp, others] = [sum(mixes.map((mix) => mix.madeUp)), sum(mixes.map((mix) => mix.others))];
  if (madeUp === 0 || others === 0) return [];
  const message =
    `The histories behind this estimate mix ${madeUp} made-up example obligors with ${others} others. ` +
    "Run removeExamples or `obligo examples remove`, and estimate again.";
  return [serious(message, { reason: "EXAMPLES_MIXED", path: "scale", values: { madeUp, others } })];
}
