import { expect } from "vitest";
import { planJob } from "../../src/pricing/questions.ts";
import { jobOf } from "./models.ts";

export * from "./models.ts";

export const expectClose = (actual, expected, digits = 10) => {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, index) => expect(actual[index]).toBeCloseTo(value, digits));
};

/** A question's results, worked out on this thread. */
export const answer = (network, question, numerics) => planJob(jobOf(network, question, numerics)).run();

/** The values of a question's results, which must be exact. */
export const exactly = (network, question) =>
  answer(network, question, { method: "EXACT" }).map((estimate) => estimate?.value);
