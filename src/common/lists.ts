export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export const product = (values: readonly number[]) => values.reduce((total, value) => total * value, 1);

/** 0, 1, …, length − 1. A loop is many times faster than `Array.from`. */
export function range(length: number): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < Math.floor(length); index++) indexes.push(index);
  return indexes;
}

/** Cuts `total` items into `parts` of nearly equal size: the first item of each part, then `total`. */
export const evenCuts = (total: number, parts: number) =>
  range(parts + 1).map((part) => Math.floor((part * total) / parts));

/** Groups keep the order in which their keys first appear. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function rowOf<Column extends string>(columns: Record<Column, ArrayLike<number>>, row: number) {
  const entries = Object.entries<ArrayLike<number>>(columns).map(([column, values]) => [column, values[row]]);
  return Object.fromEntries(entries) as Record<Column, number>;
}
