// A view's inputs live in its address, #/view?name=value, so that a link shows what its sender saw.
import { useSyncExternalStore } from "react";

type Values = Record<string, string | number | undefined>;

function onAddressChange(listener: () => void) {
  addEventListener("hashchange", listener);
  return () => removeEventListener("hashchange", listener);
}

function split(hash: string) {
  const [, path, search] = /^#?\/?([^?]*)(.*)$/s.exec(hash)!;
  return { path, search };
}

export const useAddress = () => split(useSyncExternalStore(onAddressChange, () => location.hash));

export function addressOf(path: string, values: Values = {}): string {
  const given = Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  return `#/${path}${given.length > 0 ? "?" : ""}${new URLSearchParams(given)}`;
}

/** A value that cannot be read gives way to the usual one, which the field then shows. */
export function useInputs() {
  const { path, search } = useAddress();
  const given = new URLSearchParams(search);
  const read: Values = {};

  function note<Value extends string | number>(name: string, value: Value): Value {
    read[name] = value;
    return value;
  }

  /** Also writes down every input that was read, since a usual value such as today's date will not stay the same. */
  function set(changes: Values) {
    location.hash = addressOf(path, { ...Object.fromEntries(given), ...read, ...changes });
    // The browser's own event comes later, and a second change before it would start from the old inputs.
    dispatchEvent(new HashChangeEvent("hashchange"));
  }

  return {
    text: (name: string, usual: string) => note(name, given.get(name) ?? usual),
    optional: (name: string) => given.get(name) || undefined,
    number(name: string, usual: number) {
      const value = Number(given.get(name)?.trim() || NaN);
      return note(name, Number.isFinite(value) ? value : usual);
    },
    choice<Choice extends string>(name: string, choices: Record<Choice, string>, usual: NoInfer<Choice>) {
      const value = given.get(name) ?? usual;
      return note(name, Object.hasOwn(choices, value) ? (value as Choice) : usual);
    },
    set,
    setter: (name: string) => (value: string | number) => set({ [name]: value }),
  };
}

export type Inputs = ReturnType<typeof useInputs>;
