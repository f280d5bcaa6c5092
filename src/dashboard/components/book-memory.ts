// What each book was last given, kept in this browser. Without it a book's risk would change whenever someone stored
// another calibration.
import type { Values } from "../address.ts";

/** The inputs that make up a book's model. */
export const MODEL_INPUTS = [
  "model",
  "modelVersion",
  "dependence",
  "correlation",
  "sectorCorrelation",
  "degreesOfFreedom",
  "contagion",
  "guarantorMultiplier",
  "groupMultiplier",
  "recovery",
  "rate",
];

/** The inputs that hold for a book under any model. */
export const CAPITAL_INPUTS = ["tier1", "threshold", "stageNotches"];

/** Books, the last used first. */
type Memory = [key: string, inputs: Record<string, string>][];

function memoryOf(storageName: string, names: string[]) {
  function read(): Memory {
    try {
      return JSON.parse(localStorage.getItem(storageName) ?? "[]") as Memory;
    } catch {
      return [];
    }
  }
  return {
    lastUsed: () => read().map(([key]) => key),
    recall: (book: string) => read().find(([key]) => key === book)?.[1],
    keep(book: string, values: Values) {
      const kept = names.flatMap((name) => (values[name] === undefined ? [] : [[name, `${values[name]}`] as const]));
      const memory: Memory = [[book, Object.fromEntries(kept)], ...read().filter(([key]) => key !== book)];
      localStorage.setItem(storageName, JSON.stringify(memory));
    },
  };
}

export const bookMemory = memoryOf("obligo-books", MODEL_INPUTS);
export const capitalMemory = memoryOf("obligo-capital", CAPITAL_INPUTS);
