// Laying a book out costs as much as tens of thousands of paths, and analysts ask about one book many times. So the
// latest layouts are kept, and found again by all that they were made from.
import type { RiskInputs, Variant } from "../../portfolio/inputs.ts";
import type { PreparedBook } from "../../portfolio/prepare.ts";
import { Recent } from "../recent.ts";
import { linksKey } from "./links-key.ts";

const MOST_BYTES = 200_000_000;

interface Kept extends Pick<RiskInputs, "positionsJson" | "obligorsJson"> {
  book: PreparedBook;
}

const recent = new Recent<string, Kept>(MOST_BYTES, bytesOf);

function bytesOf(data: unknown): number {
  if (typeof data === "string") return data.length;
  if (ArrayBuffer.isView(data)) return data.byteLength;
  if (typeof data !== "object" || data === null || Array.isArray(data)) return 8;
  return Object.values(data).reduce((total: number, part) => total + bytesOf(part), 0);
}

export async function keptOrPrepared(inputs: RiskInputs, variant: Variant, prepare: () => Promise<PreparedBook>) {
  const { positionsJson, obligorsJson, model, revaluation, paths, seed, ...settings } = inputs;
  const links = linksKey(model.links);
  if (links === undefined) return prepare();
  const models = [model, revaluation].map((spec) => spec && { ...spec, links: undefined });
  const key = JSON.stringify([positionsJson.length, obligorsJson.length, links, models, settings, variant]);
  const kept = await recent.find(key);
  const isSame = kept?.positionsJson === positionsJson && kept.obligorsJson === obligorsJson;
  const book = isSame ? kept.book : await prepare();
  if (!isSame) recent.keep(key, { positionsJson, obligorsJson, book });
  return { ...book, simulation: { ...book.simulation, paths, seed }, warnings: [...book.warnings] };
}
