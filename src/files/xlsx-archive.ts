// The zip archive and the XML under a workbook.
import { unzipSync } from "fflate";
import { Parser } from "saxen";
import { badInput, ObligoError } from "../common/errors.ts";
import { overFileLimit, type FileLimits } from "./source.ts";

/** A damaged directory can claim billions. */
const MOST_PARTS = 20_000;

export const damagedWorkbook = () =>
  badInput("The file is a zip archive, but not a sound xlsx workbook. Save it again as xlsx or CSV.");

/** The archive's XML parts by path. Their sizes are checked first, and no part may grow beyond the size it declares. */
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
    return new Map(Object.entries(unzipSync(bytes, { filter: ({ name }) => isXml(name) })));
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

/** Visits the elements of a part in order. Names of tags and attributes come without their namespace. */
export function walkXml(part: Uint8Array | undefined, visitor: XmlVisitor): void {
  if (!part) return;
  let text = "";
  const parser = new Parser();
  parser.on("openTag", (tag, attributes, decode) => {
    text = "";
    visitor.open?.(withoutPrefix(tag), () => {
      const decoded: Attributes = {};
      for (const [name, value] of Object.entries(attributes())) decoded[withoutPrefix(name)] = decode(value);
      return decoded;
    });
  });
  parser.on("text", (more, decode) => (text += decode(more)));
  parser.on("cdata", (more) => (text += more));
  parser.on("closeTag", (tag) => visitor.close?.(withoutPrefix(tag), text));
  parser.on("error", () => {
    throw damagedWorkbook();
  });
  parser.parse(new TextDecoder().decode(part));
}

/** The attributes of every `wanted` element of a part. */
export function elementsOf(part: Uint8Array | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(part, { open: (tag, attributes) => tag === wanted && found.push(attributes()) });
  return found;
}
