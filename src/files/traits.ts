// What a file says of its obligors, to be stored with them.
import { someOf } from "../common/errors.ts";
import { caution, type Notice } from "../common/notices.ts";

/** Each obligor with the places of its rows, oldest first. */
export type RowsByObligor = [obligor: string, rows: number[]][];

/** For each obligor, the last of the `values` in its rows. `trait` is a singular, such as "name". */
export function latestTrait(
  trait: string,
  obligors: RowsByObligor,
  values: readonly (string | undefined)[],
  warnings: Notice[],
): (string | undefined)[] {
  const changing: string[] = [];
  const latest = obligors.map(([obligor, rows]) => {
    const given = rows.map((row) => values[row]).filter(Boolean);
    if (given.some((value) => value !== given[0])) changing.push(obligor);
    return given.at(-1);
  });
  if (changing.length > 0)
    warnings.push(
      caution(`The latest of several ${trait}s was kept for ${someOf(changing)}.`, {
        reason: "LATEST_TRAIT_KEPT",
        path: "file",
        values: { trait, count: changing.length },
      }),
    );
  return latest;
}
