// The model that each book was last given, kept in this browser. Without it a book's risk would change whenever
// someone stored another calibration.
import type { Values } from "../address.ts";

const STORAGE_NAME = "obligo-books";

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

/** Books, the last used first. */
type Memory = [key: string, inputs: Record<string, string>][];

function read(): Memory {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_NAME) ?? "[]") as Memory;
  } catch {
    return [];
  }
}

export const bookMemory = {
  lastUsed: () => read().map(([key]) => key),
  recall: (book: string) => read().find(([key]) => key === book)?.[1],
  keep(book: string, values: Values) {
    const kept = MODEL_INPUTS.flatMap((name) =>
      values[name] === undefined ? [] : [[name, `${values[name]}`] as const],
    );
    const memory: Memory = [[book, Object.fromEntries(kept)], ...read().filter(([key]) => key !== book)];
    localStorage.setItem(STORAGE_NAME, JSON.stringify(memory));
  },
};
