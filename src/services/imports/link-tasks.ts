// The steps of an import of links, for threads. Between them the links stay packed: there may be millions.
import { info } from "../../common/notices.ts";
import { packList, unpackList, type Pieces } from "../../compute/long-lists.ts";
import { linkKey } from "../../files/links.ts";
import { FileReport } from "../../files/report.ts";
import { attempt, readLinks, type FileTask, type FileResult } from "../../files/tasks.ts";
import type { LinkSpec } from "../../model/spec.ts";
import { checkModel, type CheckedModel, type ModelDraft } from "../models/check-model.ts";

export interface PackedLinks {
  pieces: Pieces;
  /** One for each link. */
  lines: Int32Array;
  /** Of the distinct obligors. */
  idsJson: string;
}

export function readPackedLinks(task: FileTask & { ratings: string[] }): FileResult<PackedLinks> {
  const reading = readLinks(task);
  if (reading.problem !== undefined) return reading;
  const { links, lines } = reading.content;
  const ids = new Set<string>();
  for (const { source, target } of links) ids.add(source).add(target);
  const content = { pieces: packList(links), lines: Int32Array.from(lines), idsJson: JSON.stringify([...ids]) };
  return { report: reading.report, content };
}

/** `sectorsJson` has a pair of id and sector for each of the file's obligors that is stored. */
export function rejectUnknownObligors(task: {
  links: PackedLinks;
  sectorsJson: string;
  report: FileReport;
}): FileResult<null> {
  const stored = new Map(JSON.parse(task.sectorsJson) as [string, unknown][]);
  const allStored = stored.size === (JSON.parse(task.links.idsJson) as string[]).length;
  const message = "No such obligor is stored. Import its portfolio or rating history first.";
  const check = (report: FileReport) => {
    if (allStored) return null;
    unpackList<LinkSpec>(task.links.pieces).forEach((link, index) => {
      const field = (["source", "target"] as const).find((end) => !stored.has(link[end]));
      const header = report.columns.find((column) => column.field === field)?.header;
      if (field) report.reject({ line: task.links.lines[index], header, value: link[field], message });
    });
    report.refuseBadRows();
    return null;
  };
  return attempt(check, Object.assign(new FileReport(), task.report));
}

/** A link that is given again replaces the stored one: kept beside it, it would act twice. */
export function addLinks({
  draft,
  pieces,
  ratings,
}: {
  draft: ModelDraft;
  pieces: Pieces;
  ratings: string[];
}): CheckedModel {
  const [earlier, given] = [draft.fields.links ?? [], unpackList<LinkSpec>(pieces)];
  const keys = new Set(earlier.length > 0 ? given.map((link) => linkKey(link, ratings)) : []);
  const kept = earlier.filter((link) => !keys.has(linkKey(link, ratings)));
  const checked = checkModel({ ...draft, fields: { ...draft.fields, links: [...kept, ...given] } });
  const count = earlier.length - kept.length;
  if (count === 0) return checked;
  const replaced = info(`Stored links that the file replaces, for the same names and ratings: ${count}.`, {
    reason: "LINKS_REPLACED",
    values: { count },
  });
  return { ...checked, warnings: [replaced, ...checked.warnings] };
}
