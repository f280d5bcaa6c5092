import { expect, it } from "vitest";
import { Recent } from "../../src/services/recent.ts";

it("keeps the most recently used that fit, the latest whatever its size, and no failure", async () => {
  const made = [];
  const recent = new Recent(5, (word) => word.length);
  const get = (word) => recent.get(word, async () => made.push(word) && word);
  for (const word of ["aa", "bb", "aa", "cc", "aa", "bb", "too long", "too long", "bb"]) await get(word);
  expect(made).toEqual(["aa", "bb", "cc", "bb", "too long", "bb"]);
  await expect(recent.get("x", () => Promise.reject(new Error("no")))).rejects.toThrow("no");
  expect(await get("x")).toBe("x");
});
