import { useSyncExternalStore } from "react";

const STORAGE_NAME = "obligo-key";

interface KeyState {
  secret?: string;
  /** Whether the server has turned down a request with this secret, or with none. */
  refused: boolean;
}

let state: KeyState = { secret: sessionStorage.getItem(STORAGE_NAME) ?? undefined, refused: false };
const listeners = new Set<() => void>();

function update(next: KeyState) {
  state = next;
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** The API key, kept until the tab closes. */
export const apiKey = {
  use: () => useSyncExternalStore(subscribe, () => state),
  credentials: (): Record<string, string> => (state.secret ? { authorization: `Bearer ${state.secret}` } : {}),
  refuse: () => update({ ...state, refused: true }),
  /** Reloads the page, so that nothing read with the last key stays in memory. */
  set(secret: string | undefined) {
    if (secret) sessionStorage.setItem(STORAGE_NAME, secret);
    else sessionStorage.removeItem(STORAGE_NAME);
    location.reload();
  },
};
