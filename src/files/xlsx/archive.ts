// The zip archive and the XML under a workbook.
import { posix } from "node:path";
import { unescape } from "node:querystring";
import { unzipSync } from "fflate";
import { Parser } from "saxen";
import { badInput, ObligoError } from "../../common/errors.ts";
import { overFileLimit, type FileLimits } from "../source.ts";

/** A damaged directory can claim billions. */
const MOST_PARTS = 20_000;

export const damagedWorkbook = () =>
  badInput("The file is a zip archive, but not a sound xlsx workbook. Save it again as xlsx or CSV.", {
    reason: "DAMAGED_WORKBOOK",
    path: "file",
  });

/** A part's name may have any case, and escapes as in a URL (ECMA-376 part 2). */
export const partKey = (name: string, folder = "") =>
  posix.resolve("/", folder, unescape(name).replaceAll("\\", "/")).slice(1).toLowerCase();

/** The archive's XML parts by `partKey`. Their sizes are checked first, and no part may grow beyond the size it declares. */
export function unpack(bytes: Buffer, limits: FileLimits): Map<string, Uint8Array> {
  const isXml = (name: string) => /\.(xml|rels)$/i.test(name);
  try {
    let [total, count] = [0, 0];
    unzipSync(bytes, {
      filter: ({ name, size, originalSize }) => {
        if (++count > MOST_PARTS) throw damagedWorkbook();
        if (isXml(name)) total += Math.max(size, originalSize);
        if (total > limits.unpackedBytes) throw overFileLimit(limits, "unpackedBytes");
        return false;
      },
    });
    const parts = Object.entries(unzipSync(bytes, { filter: ({ name }) => isXml(name) }));
    return new Map(parts.map(([name, part]) => [partKey(name), part]));
  } catch (error) {
    throw error instanceof ObligoError ? error : damagedWorkbook();
  }
}

export type Attributes = Record<string, string | undefined>;

interface XmlVisitor {
  open?(tag: string, attributes: () => Attributes): void;
  /** `text` is what stood since the last opening tag. */
  close?(tag: string, text: string): void;
}

const withoutPrefix = (name: string) => name.slice(name.indexOf(":") + 1);

/** The parser cuts a character reference to 16 bits, so larger ones are resolved before it sees them. */
function withWideCharacters(text: string): string {
  if (!text.includes("&#")) return text;
  return text.replace(/&#(x[\da-f]+|\d+);/gi, (reference, digits: string) => {
    const code = Number(`0${digits}`);
    return code > 0xffff && code <= 0x10ffff ? String.fromCodePoint(code) : reference;
  });
}

const encodingOf = ([first]: Uint8Array) => (first === 0xff ? "utf-16le" : first === 0xfe ? "utf-16be" : "utf-8");

/** Visits the elements of a part in order. Names of tags and attributes come without their namespace. */
export function walkXml(part: Uint8Array | undefined, visitor: XmlVisitor): void {
  if (!part) return;
  let text = "";
  const parser = new Parser();
  parser.on("openTag", (tag, attributes, decode) => {
    text = "";
    visitor.open?.(withoutPrefix(tag), () => {
      const decoded: Attributes = {};
      for (const [name, value] of Object.entries(attributes()))
        decoded[withoutPrefix(name)] = decode(withWideCharacters(value));
      return decoded;
    });
  });
  parser.on("text", (more, decode) => (text += decode(withWideCharacters(more))));
  parser.on("cdata", (more) => (text += more));
  parser.on("closeTag", (tag) => visitor.close?.(withoutPrefix(tag), text));
  parser.on("error", () => {
    throw damagedWorkbook();
  });
  parser.parse(new TextDecoder(encodingOf(part)).decode(part));
}

/** The attributes of every `wanted` element of a part. */
export function elementsOf(part: Uint8Array | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(part, { open: (tag, attributes) => tag === wanted && found.push(attributes()) });
  return found;
}
