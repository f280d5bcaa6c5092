// A view's inputs live in its address, #/view?name=value, so that a link shows what its sender saw.
import { useSyncExternalStore } from "react";

export type Values = Record<string, string | number | undefined>;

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
function inputsOf(path: string, given: URLSearchParams, read: Values): Inputs {
  function note<Value extends string | number>(name: string, value: Value): Value {
    read[name] = value;
    return value;
  }

  function optionalNumber(name: string) {
    const value = Number(given.get(name)?.trim() || NaN);
    return Number.isFinite(value) ? note(name, value) : undefined;
  }

  function set(changes: Values) {
    location.hash = addressOf(path, { ...Object.fromEntries(given), ...read, ...changes });
    // The browser's own event comes later, and a second change before it would start from the old inputs.
    dispatchEvent(new HashChangeEvent("hashchange"));
  }

  return {
    text: (name, usual) => note(name, given.get(name) ?? usual),
    optional: (name) => given.get(name) || undefined,
    number: (name, usual) => optionalNumber(name) ?? note(name, usual),
    optionalNumber,
    choice(name, choices, usual) {
      const value = given.get(name) ?? usual;
      return note(name, Object.hasOwn(choices, value) ? (value as typeof usual) : usual);
    },
    withUsual: (usual) => inputsOf(path, new URLSearchParams({ ...usual, ...Object.fromEntries(given) }), read),
    set,
    setter: (name) => (value) => set({ [name]: value }),
  };
}

export interface Inputs {
  text: (name: string, usual: string) => string;
  optional: (name: string) => string | undefined;
  number: (name: string, usual: number) => number;
  optionalNumber: (name: string) => number | undefined;
  choice: <Choice extends string>(name: string, choices: Record<Choice, string>, usual: NoInfer<Choice>) => Choice;
  /** The same inputs, with `usual` standing in for those that the address lacks. */
  withUsual: (usual: Record<string, string>) => Inputs;
  /** Also writes down every input that was read, since a usual value such as today's date will not stay the same. */
  set: (changes: Values) => void;
  setter: (name: string) => (value: string | number | undefined) => void;
}

export function useInputs(): Inputs {
  const { path, search } = useAddress();
  return inputsOf(path, new URLSearchParams(search), {});
}
