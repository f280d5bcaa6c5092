import { expect, it } from "vitest";
import { someOf } from "../../src/common/errors.ts";
import { isAbout } from "../../src/dashboard/messages/message.ts";
import { newsAmong } from "../../src/dashboard/messages/news.ts";
import { obligorsIn, withNames } from "../../src/dashboard/messages/obligors.ts";
import { inScreenTerms } from "../../src/dashboard/messages/wording.ts";

it("finds a message's field by whole steps of its path", () => {
  const about = (path, field, values?) => isAbout({ message: "", path, values }, field);
  expect(about("input.copula.correlation", "copula.correlation")).toBe(true);
  expect(about("model.links[3].source", "model.links")).toBe(true);
  expect(about("model.links[3].source", "model.links[3].source")).toBe(true);
  expect(about("model.links[31].source", "model.links[3]")).toBe(false);
  expect(about("copula.sectorCorrelation", "correlation")).toBe(false);
  expect(about("file.columns", "file.columns.pd", { field: "pd" })).toBe(true);
  expect(about("file.columns", "file.columns.pd", { field: "lgd" })).toBe(false);
  expect(about(null, "model")).toBe(false);
  const unconnected = {
    message: "",
    reason: "NO_CONNECTIONS",
    path: "linkDuration",
    values: { channel: "guarantees" },
  };
  expect(["guaranteesOf", "linkDuration"].map((path) => isAbout(unconnected, path))).toEqual([true, false]);
});

it("words a range in the unit of the field", () => {
  const refusal = { message: "", reason: "OUT_OF_RANGE", path: "copula.correlation", values: { low: 0, high: 0.5 } };
  expect(inScreenTerms(refusal, { label: "Correlation (%)", inPercent: true })).toBe(
    "“Correlation (%)” must be between 0 and 50.",
  );
});

it("keeps the text of an unknown reason, with the label for the path", () => {
  const said = (message, path) => inScreenTerms({ message, reason: "NEW", path }, { label: "Label $&" });
  expect(said("Set file.sheet.", "file.sheet")).toBe("Set “Label $&”.");
  expect(said("to is too late to use.", "to")).toBe("“Label $&” is too late to use.");
});

it("words a warning about results without the API's names", () => {
  const said = (reason, values) => inScreenTerms({ message: "", reason, values });
  expect(said("DEFAULT_RECOVERY", { recovery: 0.4, count: 1, exposure: 5, share: 0.004123 })).toBe(
    "No recovery is given for 1 position (0.41% of the exposure), so 40% is assumed.",
  );
  expect(said("DEFAULT_RECOVERY", { recovery: 0.4, count: 2, share: 1 })).toContain("for 2 names,");
  expect(said("CONVERSION_FACTOR_ASSUMED", { count: 2, undrawn: 5, otherBook: "In the earlier version" })).toMatch(
    /^In the earlier version: No conversion factor is given for 2 positions/,
  );
  expect(said("FEW_PATHS_IN_TAIL", { count: 20, paths: 20_000, level: 0.999 })).toMatch(/^Only 20 of 20,000 .* 99\.9%/);
});

it("does not blame the whole model for one of its parts", () => {
  const notice = { message: "model.groupEffect does nothing.", path: "model.groupEffect" };
  expect(inScreenTerms(notice, { label: "Model", paths: ["model"] })).toBe("“Group effect” does nothing.");
});

it("puts the gravest first, each once", () => {
  const notices = ["INFO", "CAUTION", "SERIOUS", "INFO"].map((severity) => ({ severity, message: severity }));
  expect(newsAmong(notices).map(({ message }) => message)).toEqual(["SERIOUS", "CAUTION", "INFO"]);
});

it("says once what the screen words alike", () => {
  const rare = ["The shortfall is rough.", "The share is rough."].map((message) => ({
    message,
    reason: "RARE_EVENTS",
  }));
  expect(newsAmong(rare)).toHaveLength(1);
  expect(newsAmong([rare[0]], [rare[1]])).toEqual([]);
});

it("puts names beside the ids of a warning, also where it is worded anew", () => {
  const message = `With a pd of 0, nothing brings these to default: ${someOf(["7", 'a"b', "c", "d", "e", "f"])}.`;
  const notice = { message, reason: "ZERO_PD", values: { count: 6, share: 0.5 } };
  expect(obligorsIn(notice)).toEqual(["7", 'a"b', "c", "d", "e"]);
  expect(withNames(inScreenTerms(notice), notice, (id) => (id === "7" ? "Mill $& Co" : id))).toContain(
    'With a PD of 0, these never default: “Mill $& Co” (7), “a"b”, “c”, “d”, “e” and 1 more.',
  );
  expect(obligorsIn({ ...notice, reason: "IDLE_SECTORS" })).toEqual([]);
});

it("sends a backtest without a book to the field for one", () => {
  const notice = { message: "", reason: "EFFECT_NEEDS_BOOK", path: "model.groupEffect" };
  expect(["connectionsOf", "model"].map((path) => isAbout(notice, path))).toEqual([true, false]);
});

it("words a refused scenario and a limit without the API's names", () => {
  const said = (reason, path, values) => inScreenTerms({ message: "As sent.", reason, path, values });
  expect(said("UNKNOWN_SECTOR", "scenario.sectorShocks[1].sector", { sector: "Mining" })).toBe(
    "The book has no obligor in the sector “Mining”.",
  );
  expect(said("OVER_LIMIT", null, { setting: "OBLIGO_MAX_WORK", limit: 5e10, amount: 1.2e11 })).toContain("2.4 times");
  expect(said("OVER_LIMIT", null, { setting: "OBLIGO_MAX_ROWS", limit: 5, amount: 6 })).toBe("As sent.");
});
