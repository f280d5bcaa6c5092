import { isOmitted, SECTION_NAMES, type Omitted, type PackContents, type Sections } from "./contents.ts";
import { counted, paragraph, type Block, type Sheet } from "./sheet.ts";

/** The sheet of a section, or one that says why there is none. */
export function section<Key extends keyof Sections>(
  pack: PackContents,
  key: Key,
  { title, widths }: Pick<Sheet, "title" | "widths">,
  blocksOf: (part: Exclude<Sections[Key], Omitted>) => Block[],
): Sheet {
  const part: Sections[Key] = pack[key];
  const blocks = isOmitted(part)
    ? [paragraph(`This could not be worked out. ${part.omitted}`)]
    : blocksOf(part as Exclude<Sections[Key], Omitted>);
  return { name: SECTION_NAMES[key], title, widths, blocks };
}

/** Such as "default losses over 1 year". */
export const lossesInWords = ({ mode, horizon }: PackContents) =>
  `${mode === "DEFAULT" ? "default losses" : "losses from defaults and changes of rating"} over ${counted(horizon, "year")}`;

/** Of one list. Writing takes about 12 kB of memory for each row. */
export const MOST_ROWS = 50_000;
