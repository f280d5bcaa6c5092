/** The most recently used results of an action. A failure is forgotten, so that it is tried again. */
export class Recent<Key, Value> {
  private readonly entries = new Map<Key, { value: Promise<Value>; size: number }>();
  private filled = 0;

  /** The latest result is kept even if its size alone is over the `capacity`. */
  constructor(
    private readonly capacity: number,
    private readonly sizeOf: (value: Value) => number = () => 1,
  ) {}

  get(key: Key, make: () => Promise<Value>): Promise<Value> {
    const entry = this.entries.get(key) ?? this.open(key, make());
    // A Map keeps the order of insertion, so its first key is the least recently used.
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  /** Without making it. */
  find(key: Key): Promise<Value> | undefined {
    const entry = this.entries.get(key);
    return entry && this.get(key, () => entry.value);
  }

  /** Replaces what was there. */
  keep(key: Key, value: Value): Value {
    this.filled -= this.entries.get(key)?.size ?? 0;
    this.entries.set(key, this.open(key, Promise.resolve(value)));
    return value;
  }

  private open(key: Key, value: Promise<Value>) {
    const entry = { value, size: 0 };
    const admit = (made: Value) => {
      if (this.entries.get(key) !== entry) return;
      this.filled += entry.size = this.sizeOf(made);
      for (const [other, { size }] of this.entries) {
        if (this.filled <= this.capacity) return;
        // One that is still being made has no size yet, and others may be about to share it.
        if (other === key || size === 0) continue;
        this.entries.delete(other);
        this.filled -= size;
      }
    };
    value.then(admit, () => this.entries.delete(key));
    return entry;
  }
}
