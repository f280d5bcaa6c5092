import { expect, it } from "vitest";
import { usualEnd } from "../../src/dashboard/views/estimation/history.ts";

it.each([
  ["2010-12-31", "2025-12-30", "2025-12-31"],
  ["2011-01-01", "2025-12-30", "2026-01-01"],
  ["2011-01-01", "2025-01-01", "2025-01-01"],
  ["2011-01-01", "2024-02-10", "2024-02-29"],
])("ends a window from %s with a last record of %s on %s", (from, lastRecord, end) => {
  expect(usualEnd(from, lastRecord)).toBe(end);
});
