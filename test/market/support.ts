import { expect } from "vitest";

export const valueOf = async (estimate) => (await estimate).value;

/** Quotes for one name, from spreads in basis points by maturity. Like all in these tests, they are made up. */
export const quotesOf = (name, points, recovery) =>
  Object.entries(points).map(([years, spread]) => ({ name, maturity: Number(years), spread: spread / 1e4, recovery }));

export const SIMULATE = { method: "MONTE_CARLO", paths: 5000, seed: 5 };

/** That a simulated figure is within four standard errors of an exact one, and is sharp enough for that to say something. */
export async function expectAgreement(exactly, simulated, sharpness = 0.15) {
  const [truth, { value, standardError, method }] = await Promise.all([exactly, simulated]);
  expect([truth.method, method]).toEqual(["EXACT", "MONTE_CARLO"]);
  expect(Math.abs(value - truth.value)).toBeLessThan(4 * standardError);
  expect(standardError).toBeLessThan(sharpness * Math.abs(truth.value));
}

export const refusal = (reason, mention) =>
  expect.objectContaining({ reason, message: expect.stringContaining(mention) });
