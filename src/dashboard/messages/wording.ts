// The server words its messages for users of the API. Those whose advice the screen offers in another way are worded
// anew here, from their reason and values.
import { labelOf } from "../format.ts";
import { withScreenAdvice } from "./file-advice.ts";
import type { Message } from "./message.ts";
import { listIn } from "./obligors.ts";
import { OF_FILES } from "./wordings/files.ts";
import { OF_LIMITS } from "./wordings/limits.ts";
import { OF_MODELS } from "./wordings/models.ts";
import { OF_NUMBERS } from "./wordings/numbers.ts";
import { isText, quoted, type Subject, type Wording } from "./wordings/phrases.ts";
import { OF_RESULTS } from "./wordings/results.ts";

const WORDINGS: Partial<Record<string, Wording>> = {
  ...OF_NUMBERS,
  ...OF_FILES,
  ...OF_MODELS,
  ...OF_RESULTS,
  ...OF_LIMITS,
};

/** Other messages keep their text, with the field's label in the place of its path. */
export function inScreenTerms(whole: Message, subject?: Subject): string {
  const { reason = "", path, values } = whole;
  const worded = WORDINGS[reason]?.({ ...values, path, obligors: listIn(whole) }, subject);
  if (worded) return isText(values?.otherBook) ? `${values.otherBook}: ${worded}` : worded;
  const message = withScreenAdvice(whole.message);
  if (!path || !subject) return message;
  // The field that chooses a model gets the messages about all of its parts, and must not be named in their place.
  const part = subject.paths?.includes("model") && /\bmodel\.(\w+)/.exec(path)?.[1];
  const label = quoted(part ? labelOf(part) : subject.label);
  // A path of one plain word, such as "to", is also English.
  if (path !== path.toLowerCase() || path.includes(".")) return message.split(path).join(label);
  return message.startsWith(`${path} `) ? label + message.slice(path.length) : message;
}
