// Every request of the manual runs on the example data, and must give the result that the page shows after it.
// `npm run examples` runs this file in the mode "write", which puts the results into the pages first.
import { describe, expect, it } from "vitest";
import { exampleVariables } from "../src/api/examples.ts";
import { apiSchema } from "../src/api/schema.ts";
import { MANUAL_EXAMPLES, QUERY_EXAMPLES } from "./support/examples.ts";
import { useServer } from "./support/server.ts";
import { disagreements, forReading, showResult, withErrors } from "./support/shown-results.ts";

const server = useServer({ OBLIGO_EXAMPLES: "true" });

async function queueIsEmpty() {
  const { runs, jobs } = await server.ask("{ runs { nodes { finishedAt } } jobs { nodes { finishedAt } } }");
  return [...runs.nodes, ...jobs.nodes].every(({ finishedAt }) => finishedAt);
}

/** As a reader would, it lets the sweeps and jobs of earlier examples finish. */
async function answerTo(source) {
  await expect.poll(queueIsEmpty, { timeout: 110_000, interval: 250 }).toBe(true);
  const answer = await server.ask(withErrors(apiSchema(), source), exampleVariables(source));
  expect(Object.values(answer)).not.toContain(null);
  return answer;
}

it.each(MANUAL_EXAMPLES)("$label shows its result", async (example) => {
  const answer = await answerTo(example.source);
  if (import.meta.env.MODE === "write") return showResult(example, answer);
  expect(example.shown, "No result follows the request. Run `npm run examples`.").toBeDefined();
  expect(disagreements(JSON.parse(example.shown), answer)).toEqual([]);
});

it.each(QUERY_EXAMPLES)("$label runs", ({ source }) => answerTo(source));

describe("the comparison", () => {
  const loss = { value: 1234.5, standardError: 21.7, errorOf_value: 21.7 };
  const answer = { count: 104, spread: 0.0123456, warnings: ["No rate."], loss };
  const shown = { count: 104, spread: 0.01235, warnings: ["No rate."], loss: { value: 1235, standardError: 22 } };

  it("takes a result that is rounded, or within its standard errors", () => {
    expect(forReading(answer)).toEqual(shown);
    expect(disagreements({ ...shown, loss: { value: 1280, standardError: 20 } }, answer)).toEqual([]);
  });

  it.each([
    { count: 100 },
    { spread: 0.01234 },
    { spread: 0.01 },
    { warnings: [] },
    { warnings: ["No rates."] },
    { loss: { value: 1400, standardError: 22 } },
    { loss: { value: 1235, standardError: 44 } },
    { loss: { value: 1235 } },
  ])("finds %j wrong", (wrong) => expect(disagreements({ ...shown, ...wrong }, answer)).toHaveLength(1));
});
