import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadExamples } from "../../src/api/examples.ts";
import { change, createContext } from "../../src/services/context.ts";
import { importRatingHistory } from "../../src/services/imports/history.ts";
import { importPortfolio } from "../../src/services/imports/portfolio.ts";
import { useServer } from "../support/server.ts";

const OWN = "obligor,date,rating\nown,2015-01-01,B\nown,2019-01-01,D\nother,2015-01-01,B";
const IMPORT = `mutation ($text: String!) { importRatingHistory(scale: "sp-letter", file: { text: $text }) { rowsStored } }`;
const WINDOW = `scale: "sp-letter", from: "2015-01-01", to: "2023-01-01", estimator: DURATION`;
const ESTIMATE = `{ migrations(${WINDOW}) { obligorCount notices { reason values } } }`;
const STORED = "{ storedData { hasExamples hasOwnData own { kind count } } }";
const remove = async (server, withDependents = false) => {
  const query = `mutation { removeExamples(withDependents: ${withDependents}) { kept { kind count } warnings } }`;
  return (await server.ask(query)).removeExamples;
};
const mixesIn = ({ notices }) => notices.filter(({ reason }) => reason === "EXAMPLES_MIXED");
const asReleased = (name) => readFileSync(`examples/data/${name}.csv`, "utf8").replaceAll("example:", "");

describe("the examples", () => {
  const server = useServer({ OBLIGO_EXAMPLES: "true" });

  it("stay out of a user's estimate", async () => {
    expect((await server.ask(STORED)).storedData).toEqual({ hasExamples: true, hasOwnData: false, own: [] });
    await server.ask(IMPORT, { text: OWN });
    const { migrations } = await server.ask(ESTIMATE);
    expect([migrations.obligorCount, mixesIn(migrations)]).toEqual([2, []]);
  });

  it("are removed, except what the user has built on", async () => {
    await server.ask(`mutation { saveModel(key: "mine", model: { calibration: "sp-1981-2016" }) { version } }`);
    expect(await remove(server)).toEqual({
      kept: [{ kind: "calibration", count: 1 }],
      warnings: [expect.stringContaining("withDependents")],
    });
    expect(await remove(server, true)).toEqual({ kept: [], warnings: [] });
    const own = [{ kind: "obligor", count: 2 }];
    expect((await server.ask(STORED)).storedData).toEqual({ hasExamples: false, hasOwnData: true, own });
    expect(await loadExamples(server.runtime)).toBe(false);
  });
});

describe("the examples of release 0.1.0", () => {
  const server = useServer();

  it("are still known by the files", () => {
    const borrowers = asReleased("loan_book").match(/[A-Z]{3}-\d{4}/g);
    const hash = createHash("sha256")
      .update(asReleased("rating_history"))
      .update([...new Set(borrowers)].sort().join());
    expect(hash.digest("hex").slice(0, 16)).toBe("7dbee26668a0d9a5");
  });

  it("are counted in a warning, and removed without the user's records", async () => {
    const author = () => createContext(server.runtime, { name: "example", role: "ANALYST" });
    await importRatingHistory(author(), "sp-letter", { text: asReleased("rating_history") });
    await importPortfolio(author(), "example-book", { text: asReleased("loan_book") });
    await change(author(), "loadExamples", "examples", async () => {});
    expect(mixesIn((await server.ask(ESTIMATE)).migrations)).toEqual([]);

    await server.ask(IMPORT, { text: `${OWN}\nISS-0001,2016-02-03,BB` });
    expect(mixesIn((await server.ask(ESTIMATE)).migrations)).toMatchObject([{ values: { madeUp: 1200, others: 2 } }]);

    await remove(server);
    const { migrations } = await server.ask(ESTIMATE);
    expect([migrations.obligorCount, mixesIn(migrations)]).toEqual([3, []]);
    const own = [{ kind: "obligor", count: 3 }];
    expect((await server.ask(STORED)).storedData).toEqual({ hasExamples: false, hasOwnData: true, own });
  });
});
