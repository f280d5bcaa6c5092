import { range } from "../../common/lists.ts";
import type { History } from "./spells.ts";

/** Rating events in any order, as two texts, which pass to a thread without holding up the sender. */
export interface PackedHistories {
  ratings: string[];
  /** One line for each event: its obligor's id, and after a tab any sector. */
  obligors: string;
  /**
   * In hexadecimal, two big-endian 32-bit numbers for each event: days since 1970-01-01, then 256 times the number of
   * overruled records plus the rating's place from 1, or 0 for a withdrawal.
   */
  records: string;
}

/** Overruled records are counted up to the day `end`. */
export function unpackHistories({ obligors, records }: PackedHistories, end: number): History[] {
  const numbers = new DataView(new Uint8Array(Buffer.from(records, "hex")).buffer);
  const histories = new Map<string, History>();
  const lines = obligors === "" ? [] : obligors.split("\n");
  let history: History | undefined;
  lines.forEach((line, event) => {
    if (line !== lines[event - 1]) history = histories.get(line);
    if (!history) {
      const [id, sector] = line.split("\t");
      history = { id, sector: sector || undefined, days: [], ratings: [], overruled: 0 };
      histories.set(line, history);
    }
    const day = numbers.getInt32(8 * event);
    const code = numbers.getInt32(8 * event + 4);
    history.days.push(day);
    history.ratings.push((code & 255) - 1);
    if (day <= end) history.overruled += code >> 8;
  });
  return [...histories.values()].map(inOrderOfTime);
}

function inOrderOfTime(history: History): History {
  const { days, ratings } = history;
  if (days.every((day, record) => record === 0 || day > days[record - 1])) return history;
  const order = range(days.length).sort((a, b) => days[a] - days[b]);
  return { ...history, days: order.map((record) => days[record]), ratings: order.map((record) => ratings[record]) };
}
