/** The most recently used results of an action. A failure is forgotten, so that it is tried again. */
export class Recent<Key, Value> {
  private readonly values = new Map<Key, Promise<Value>>();

  constructor(private readonly capacity: number) {}

  get(key: Key, make: () => Promise<Value>): Promise<Value> {
    const known = this.values.get(key);
    const value = known ?? make();
    if (!known) value.catch(() => this.values.delete(key));
    // A Map keeps the order of insertion, so its first key is the least recently used.
    this.values.delete(key);
    this.values.set(key, value);
    if (this.values.size > this.capacity) this.values.delete(this.values.keys().next().value!);
    return value;
  }
}
