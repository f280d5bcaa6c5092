import { isUtf8 } from "node:buffer";
import { detect } from "chardet";
import iconv from "iconv-lite";
import { badInput, inQuotes } from "../common/errors.ts";
import { caution, type Notice } from "../common/notices.ts";

const MARKS = [
  ["fffe0000", "utf-32le"],
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/**
 * What western European text does not have, but other code pages do when they are read as Windows-1252: three accented
 * letters in a row, a sign inside a word, a rare sign, or the Icelandic letters that stand where Turkish has its own.
 */
const NOT_WESTERN =
  /[À-ÿ]{3}|\p{L}[£¥§©®¡¿«»±²³¼-¾×÷€œŒ]{2}|\p{L}[£¥¡¿±³¼-¾]|[£¥³]\p{Ll}{2}|[¤¦¨¬¯¸¹¶ƒˆ˜‡ðýþÐÝÞ\ufffd]/u;
const REPLACEMENT = /\ufffd/;
const SAMPLE_BYTES = 65_536;

/** The text in `bytes`: by their byte-order mark, else in `encoding`, else as UTF-16, UTF-8 or Windows-1252. */
export function decode(bytes: Buffer, encoding: string | undefined, warnings: Notice[]): string {
  if (encoding !== undefined && (/^(base64|hex)$/i.test(encoding) || !iconv.encodingExists(encoding))) {
    throw badInput(`file.encoding ${inQuotes(encoding)} is unknown. Give a name such as windows-1250 or shift_jis.`, {
      reason: "UNKNOWN_ENCODING",
      path: "file.encoding",
      values: { encoding },
    });
  }
  const start = bytes.toString("hex", 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked && encoding)
    warnings.push(
      caution(`file.encoding was not used: the file marks itself as ${marked}.`, {
        reason: "UNUSED_OPTION",
        path: "file.encoding",
        values: { encoding: marked },
      }),
    );
  const known = marked ?? encoding ?? unmarkedUnicode(bytes);
  if (!known) return decodeCodePage(bytes, warnings);
  const text = iconv.decode(bytes, known);
  if (!REPLACEMENT.test(text)) return text;
  throw badInput(
    `The file has a character that is not ${known}: ${excerpt(text, REPLACEMENT)}. ` +
      "Retype it, or set file.encoding to the file's code page.",
    { reason: "WRONG_ENCODING", path: "file.encoding", values: { encoding: known } },
  );
}

function unmarkedUnicode(bytes: Buffer): string | undefined {
  // In UTF-16, every other byte of digits and Latin letters is zero.
  const start = bytes.subarray(0, 400);
  const zerosAt = (parity: number) => start.filter((byte, place) => byte === 0 && place % 2 === parity).length;
  const imbalance = zerosAt(1) - zerosAt(0);
  if (Math.abs(imbalance) > start.length / 4) return imbalance > 0 ? "utf-16le" : "utf-16be";
  return isUtf8(bytes) ? "utf-8" : undefined;
}

function decodeCodePage(bytes: Buffer, warnings: Notice[]): string {
  const text = iconv.decode(bytes, "windows-1252");
  // The two bytes of an accented letter in UTF-8 read as Ã and a sign.
  if (/Ã[\u00a1-\u00bf]/.test(text)) return decode(bytes, "utf-8", warnings);
  if (NOT_WESTERN.test(text)) {
    const guess = detect(
      Buffer.from(bytes.toString("latin1").replace(/^[ -~\t]*$/gm, ""), "latin1").subarray(0, SAMPLE_BYTES),
    );
    throw badInput(
      `The file is not UTF-8, and its code page is unclear: as windows-1252 it has ${excerpt(text, NOT_WESTERN)}. ` +
        `Save it as UTF-8, or set file.encoding${guess ? ` (it may be ${guess})` : ""}.`,
      { reason: "AMBIGUOUS_ENCODING", path: "file.encoding", values: { guess } },
    );
  }
  warnings.push(
    caution(
      `The file is not UTF-8, and was read as windows-1252: ${excerpt(text, /[^\0-\x7f]/)}. ` +
        "If that is misspelt, set file.encoding.",
      { reason: "ENCODING_ASSUMED", path: "file.encoding", values: { encoding: "windows-1252" } },
    ),
  );
  return text;
}

/** The first match of `pattern` with the text around it, and its line. */
function excerpt(text: string, pattern: RegExp): string {
  const place = text.search(pattern);
  const lines = text.slice(0, place).split(/\r\n?|\n/);
  const [after] = text.slice(place, place + 20).split(/[\r\n]/);
  return `${inQuotes(lines[lines.length - 1].slice(-20) + after)} on line ${lines.length}`;
}
