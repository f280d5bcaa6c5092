import { checkPositiveTime } from "../common/checks.ts";
import { badInput, listSome, inQuotes } from "../common/errors.ts";
import { checkParameter } from "../model/factors.ts";
import { matchRating, RatingMatcher } from "../model/rating-symbols.ts";
import type { LinkSpec } from "../model/spec.ts";
import { readNumbers } from "./quantities.ts";
import type { FileReport } from "./report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "./source.ts";
import { readTable } from "./table.ts";
import { readLabels } from "./values.ts";

const LAYOUT = {
  source: { required: true, headers: ["source id, source obligor", "source", "from, trigger"] },
  target: { required: true, headers: ["target id, target obligor", "target", "to"] },
  when: { headers: ["when, source rating, source ratings"] },
  multiplier: { headers: ["multiplier"] },
  addHazard: { headers: ["add hazard, added hazard"] },
  transfer: { headers: ["transfer"] },
  duration: { headers: ["duration, duration years"] },
};

const QUANTITIES = { multiplier: "factor", addHazard: "hazard", transfer: "factor" } as const;
const EFFECT_FIELDS = Object.keys(QUANTITIES) as (keyof typeof QUANTITIES)[];

export interface LinksFile {
  links: LinkSpec[];
  /** One for each link. */
  lines: number[];
}

/** Links with the same key join the same names, and are switched on by the same of the model's `ratings`. */
export function linkKey({ source, target, when }: LinkSpec, ratings: readonly string[]): string {
  const places = when?.map((symbol) => matchRating(symbol, ratings)) ?? [ratings.length - 1];
  return JSON.stringify([source, target, [...new Set(places)].sort()]);
}

/** `ratings` are those of the model that is to get the links. */
export function readLinksFile(file: FileSource, ratings: string[], limits: FileLimits, report: FileReport): LinksFile {
  const table = readTable<keyof typeof LAYOUT>(file, { layout: LAYOUT, telltales: ["target"] }, limits, report);
  warnUnusedOptions(file, ["dateOrder", "stripRatings"], "links", report.warnings);
  if (EFFECT_FIELDS.every((field) => table.places[field] === undefined)) {
    throw badInput(`The file has no column for an effect. Name one of ${EFFECT_FIELDS.join(", ")} in file.columns.`, {
      reason: "MISSING_COLUMN",
      path: "file.columns",
      values: { fields: EFFECT_FIELDS },
    });
  }
  const [sources, targets, whens] = (["source", "target", "when"] as const).map((field) => readLabels(table, field));
  const numbers = readNumbers(table, { ...QUANTITIES, duration: "factor" });
  const matcher = new RatingMatcher(ratings);
  const lines = new Map<string, number>();
  const links: LinkSpec[] = [];
  table.rows.forEach(({ line }, index) =>
    report.checkRow(line, () => {
      const [source, target, when] = [sources[index] as string, targets[index] as string, whens[index]];
      if (source === target)
        throw badInput(`${inQuotes(source)} is linked to itself. Name another target.`, {
          reason: "SELF_LINK",
          path: "file",
          values: { source },
        });
      const effect = effectOf((field) => numbers[field]?.[index]);
      const link = { source, target, when: when === undefined ? undefined : ratingsIn(when, matcher), effect };
      const key = linkKey(link, ratings);
      if (lines.has(key))
        throw badInput(`This link is on line ${lines.get(key)} too. Give it once.`, {
          reason: "REPEATED",
          path: "file",
          values: { line: lines.get(key) },
        });
      lines.set(key, line);
      links.push(link);
    }),
  );
  report.warnings.push(...matcher.warnings());
  report.refuseBadRows();
  return { links, lines: [...lines.values()] };
}

function effectOf(
  valueOf: (field: (typeof EFFECT_FIELDS)[number] | "duration") => number | undefined,
): LinkSpec["effect"] {
  if (EFFECT_FIELDS.every((field) => valueOf(field) === undefined)) {
    throw badInput(`The link has no effect. Give one of ${EFFECT_FIELDS.join(", ")}.`, {
      reason: "NO_EFFECT",
      path: "file",
    });
  }
  const duration = valueOf("duration");
  return {
    ...(duration !== undefined && { duration: checkPositiveTime("duration", duration) }),
    multiplier: checkParameter("multiplier", valueOf("multiplier") ?? 1),
    addHazard: checkParameter("addHazard", valueOf("addHazard") ?? 0),
    transfer: checkParameter("transfer", valueOf("transfer") ?? 0),
  };
}

/** The model's labels for a list such as "CCC; D" or "CCC D". */
function ratingsIn(list: string, matcher: RatingMatcher): string[] {
  const symbols = list
    .split(/ *[,;|] */)
    .flatMap((part) => (matcher.match(part) === undefined ? part.split(/ +/) : [part]));
  return symbols.map((symbol) => {
    const place = matcher.match(symbol);
    if (place !== undefined) return matcher.ratings[place];
    throw badInput(
      `when has ${inQuotes(symbol)}, which is none of the model's ratings: ${listSome(matcher.ratings, 30)}.`,
      { reason: "UNKNOWN_RATING", path: "file", values: { value: symbol, ratings: matcher.ratings } },
    );
  });
}
