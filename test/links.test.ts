// The manual's links lead to files and headings that exist.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { MANUAL_PAGES } from "./support/examples.ts";

const PAGES = [...MANUAL_PAGES, "CHANGELOG.md", "CONTRIBUTING.md", "examples/README.md"];

const proseOf = (path) => readFileSync(path, "utf8").replace(/^```.*?^```/gms, "");

/** As GitHub makes them. */
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
    path: file ? join(dirname(page), file) : page,
    anchor,
  }));

const isBroken = ({ path, anchor }) => !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));

it.each(PAGES)("%s has no broken link", (page) => expect(linksOf(page).filter(isBroken)).toEqual([]));

it("links every page from the README", () => {
  const linked = new Set(["README.md", ...linksOf("README.md").map(({ path }) => path)]);
  expect(MANUAL_PAGES.filter((page) => !linked.has(page))).toEqual([]);
});

it("tells a missing file or heading from one that exists", () => {
  const links = [{ path: "README.md", anchor: "limits" }, { path: "README.md", anchor: "limit" }, { path: "none.md" }];
  expect(links.map(isBroken)).toEqual([false, true, true]);
});
