import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

it.each([
  ['badInput("Gone.", { reason: "CLIENT_GONE" })', 0],
  ['new Error("A fault.")', 1],
])("ends the process with a rejection that nobody handles, unless it is a refusal: %s", (reason, status) => {
  const program = `
    import { badInput } from "./dist/common/errors.js";
    import { dropOrphanedRefusals } from "./dist/server/orphaned-refusals.js";
    dropOrphanedRefusals();
    Promise.reject(${reason});`;
  expect(spawnSync(process.execPath, ["--input-type=module", "--eval", program]).status).toBe(status);
});
