import { expect } from "vitest";
import { answer } from "../../src/pricing/questions.ts";

export * from "./models.ts";

export const expectClose = (actual, expected, digits = 10) => {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, index) => expect(actual[index]).toBeCloseTo(value, digits));
};

/** The values of a question's results, which must be exact. */
export const exactly = (network, question) =>
  answer(network, question, { method: "EXACT" }).map((estimate) => estimate?.value);
