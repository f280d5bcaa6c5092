/** Items 0, 1, … grouped by key: those of key k are `items[starts[k]]` up to `items[starts[k + 1] − 1]`, in order. */
export interface Buckets {
  starts: Int32Array;
  items: Int32Array;
}

/** Items whose key is negative are left out. */
export function bucketsOf(keys: readonly number[], keyCount: number): Buckets {
  const starts = new Int32Array(keyCount + 1);
  for (const key of keys) if (key >= 0) starts[key + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const items = new Int32Array(starts[keyCount]);
  keys.forEach((key, item) => {
    if (key >= 0) items[next[key]++] = item;
  });
  return { starts, items };
}

/** Numbers distinct values 0, 1, … as they first appear. Values with the same key count as one. */
export class Catalogue<Value> {
  readonly values: Value[] = [];
  private readonly places = new Map<unknown, number>();

  constructor(private readonly keyOf: (value: Value) => unknown = (value) => value) {}

  placeOf(value: Value): number {
    const key = this.keyOf(value);
    let place = this.places.get(key);
    if (place === undefined) {
      place = this.values.push(value) - 1;
      this.places.set(key, place);
    }
    return place;
  }
}
