// Workbooks (ECMA-376): finds the sheets, and what their cells refer to.
import { posix } from "node:path";
import type { Row } from "../cells.ts";
import type { FileLimits } from "../source.ts";
import { damagedWorkbook, elementsOf, partKey, unpack, walkXml, type Attributes } from "./archive.ts";
import { readFormats } from "./formats.ts";
import { cellText, readRows } from "./sheet.ts";

export interface Sheet {
  name: string;
  hidden: boolean;
  /** Whether its day numbers count from 1904, and not from 1900. */
  from1904: boolean;
  /** The first `most` rows that are not blank. Merged cells are filled only if these are all its rows. */
  rows(most: number): Row[];
}

export const isZip = (bytes: Buffer) => bytes.toString("latin1", 0, 4) === "PK\x03\x04";

const isOn = (flag: string | undefined) => flag === "1" || flag === "true";
const ofType = (type: string) => (relation: Attributes) => relation.Type?.endsWith(`/${type}`);

export function readSheets(bytes: Buffer, limits: FileLimits): Sheet[] {
  const parts = unpack(bytes, limits);
  const main = elementsOf(parts.get("_rels/.rels"), "Relationship").find(ofType("officeDocument"));
  const path = partKey(main?.Target ?? "xl/workbook.xml");
  const { dir, base } = posix.parse(path);
  const relations = elementsOf(parts.get(posix.join(dir, "_rels", `${base}.rels`)), "Relationship");
  const related = (isWanted: (relation: Attributes) => unknown) =>
    parts.get(partKey(relations.find(isWanted)?.Target ?? "", dir));
  const index = parts.get(path);
  const from1904 = elementsOf(index, "workbookPr").some(({ date1904 }) => isOn(date1904));
  const workbook = {
    strings: readStrings(related(ofType("sharedStrings"))),
    formats: readFormats(related(ofType("styles")), from1904),
    awaitsCalculation: elementsOf(index, "calcPr").some(({ fullCalcOnLoad }) => isOn(fullCalcOnLoad)),
    limits,
  };
  const sheets = elementsOf(index, "sheet").map(({ name = "", state = "visible", id }) => {
    const part = related(({ Id }) => Id === id);
    if (!part) throw damagedWorkbook();
    return { name, hidden: state !== "visible", from1904, rows: (most: number) => readRows(part, workbook, most) };
  });
  if (sheets.length === 0) throw damagedWorkbook();
  return sheets;
}

function readStrings(part: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let runs: string[] = [];
  walkXml(part, {
    close(tag, text) {
      if (tag === "t") runs.push(text);
      // A guide to pronunciation, and no part of the text.
      if (tag === "rPh") runs.pop();
      if (tag !== "si") return;
      strings.push(cellText(runs.join("")));
      runs = [];
    },
  });
  return strings;
}
