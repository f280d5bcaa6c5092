/** Beyond this many, keys are taken to be all different, and remembering them would only cost memory. */
export const MOST_REMEMBERED = 65_536;

/** `make`, but equal keys share one result. */
export function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = make(key);
      if (known.size < MOST_REMEMBERED) known.set(key, value);
    }
    return value;
  };
}
