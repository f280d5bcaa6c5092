import { expect, it } from "vitest";
import { gravestFirst, isAbout } from "../../src/dashboard/messages/message.ts";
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
  expect(gravestFirst(notices).map(({ message }) => message)).toEqual(["SERIOUS", "CAUTION", "INFO"]);
});
