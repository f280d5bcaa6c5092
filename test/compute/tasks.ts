import { badInput } from "../../src/common/errors.ts";

export const echo = (value) => value;

export function refuse(message) {
  throw badInput(message, { reason: "REFUSED" });
}

export function spin() {
  for (;;);
}

export const crash = () => process.exit(1);

export function fillMemory() {
  for (let list = {}; ;) list = { list };
}

export const canRequireModules = () => process.features.require_module;
