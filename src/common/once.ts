/** Made when it is first wanted, so that a field that nobody selects costs nothing. */
export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}
