// A generator as the kernel reads it.
import { sum } from "../../common/lists.ts";
import { fastestExit } from "../../model/generator.ts";
import { RecordTable } from "../../numerics/kernel-layout.ts";
import { dot, type Matrix } from "../../numerics/matrix.ts";
import { LAYOUT } from "./layout.ts";
import { ratingTables } from "./level-tables.ts";

const LAW_COLUMNS_AT_ONCE = 8;

/** Per rating, the total rates to better and to worse ones. */
export const totalRates = (rates: Matrix) =>
  rates.map((row, from) => ({
    up: sum(row.slice(0, from)),
    down: sum(row.slice(from + 1)),
    toDefault: from < row.length - 1 ? row[row.length - 1] : 0,
  }));

/** How many powers of the uniformised chain are needed, and whether default curves are. */
interface Needs {
  bridgeTerms: number;
  curves: boolean;
}

let last: { key: string; made: ReturnType<typeof tabulate> } | undefined;

/** They take longer than laying out a small book, and most variants of a book share them. */
export function generatorTables(rates: Matrix, needs: Needs) {
  const key = JSON.stringify([rates, needs]);
  if (last?.key !== key) last = { key, made: tabulate(rates, needs) };
  return last.made;
}

function tabulate(rates: Matrix, { bridgeTerms, curves }: Needs) {
  const liveRatings = rates.length - 1;
  const lawWidth = LAW_COLUMNS_AT_ONCE * Math.ceil(rates.length / LAW_COLUMNS_AT_ONCE);
  const fastest = fastestExit(rates) || 1;
  const totals = totalRates(rates);
  const ratings = new RecordTable(LAYOUT.records.Rating, rates.length);
  totals.forEach((own, rating) => ratings.set(rating, own));
  const laidOut = (rows: number[][]) => {
    const table = new Float64Array(rows.length * lawWidth);
    rows.forEach((row, place) => table.set(row, place * lawWidth));
    return table;
  };
  const liveRows = rates.slice(0, liveRatings);
  const chain = liveRows.map((row, from) =>
    row.slice(0, liveRatings).map((rate, to) => rate / fastest + Number(to === from)),
  );
  const columns = chain.map((_, to) => chain.map((row) => row[to]));
  const toDefault = liveRows.map((row) => row[liveRatings]);
  const powers = chain.flatMap((_, from) => {
    const rows: number[][] = [];
    let law = chain.map((_, to) => Number(to === from));
    for (let term = 0; term < bridgeTerms; term++, law = columns.map((column) => dot(law, column))) {
      rows.push([...law, dot(law, toDefault)]);
    }
    return rows;
  });
  return {
    settings: { liveRatings, lawWidth, fastestExit: fastest, fastestFall: Math.max(...totals.map(({ down }) => down)) },
    tables: {
      ratings: ratings.bytes,
      rates: laidOut(liveRows.map((row, from) => row.with(from, 0))),
      fallsFrom: laidOut(liveRows.map((row, from) => row.map((_, to) => sum(row.slice(Math.max(to, from + 1)))))),
      upgradesFrom: laidOut(liveRows.map((row, from) => row.map((_, to) => sum(row.slice(to, from))))),
      uniformised: laidOut(chain),
      powers: laidOut(powers),
      ...(curves
        ? ratingTables(rates.map((row) => row.map((rate) => rate / fastest)))
        : { ratingLevels: 0, ratingReadings: 0 }),
    },
  };
}
