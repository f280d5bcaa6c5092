import { LOSSES, type LossTable } from "../loss-table.ts";

/** The most that any path can lose: no guarantor pays, and each name that `mayLose` has its worst outcome. */
export function lossCeiling(table: LossTable, mayLose: (name: number) => boolean): number {
  const { firstRow, rows, rowWidth, liveRatings, moveLosses, recoveries } = table;
  const columns = rowWidth - LOSSES;
  let ceiling = 0;
  for (let name = 0; name < firstRow.length - 1; name++) {
    if (!mayLose(name)) continue;
    let worst = Math.max(0, ...moveLosses.subarray(name * liveRatings, (name + 1) * liveRatings));
    for (let column = 0; column < columns; column++) {
      let loss = 0;
      for (let row = firstRow[name]; row < firstRow[name + 1]; row++) {
        const mean = recoveries?.means[row * columns + column] ?? 1;
        const unrecovered = recoveries && mean < 1 ? recoveries.unsecured[row] * mean : 0;
        loss += Math.max(0, rows[row * rowWidth + LOSSES + column] + unrecovered);
      }
      worst = Math.max(worst, loss);
    }
    ceiling += worst;
  }
  return ceiling;
}
