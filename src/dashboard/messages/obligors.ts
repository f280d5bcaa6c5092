// The server knows obligors by their ids, and an analyst by their names.
import type { Message } from "./message.ts";

/** The messages that list obligors. The ids stand in the text as JSON strings. */
const LISTING = [
  "ALREADY_IN_DEFAULT",
  "CLOCK_AS_INTENSITY",
  "GUARANTOR_IN_DEFAULT",
  "MARKET_IMPLIED_PROBABILITIES",
  "MATURED_BUT_UNPAID",
  "MEMBERS_COME_OR_GO",
  "OBLIGOR_OUTSIDE_NAMESAKE_GROUP",
  "OBLIGORS_WITHOUT_HISTORY",
  "OLD_DEFAULTS_ACT",
  "PD_WITH_RATINGS",
  "RATING_FROM_OTHER_VERSION",
  "RATINGS_UNUSED",
  "UNRATED_OBLIGORS",
  "ZERO_PD",
];

const QUOTED = /"(?:[^"\\]|\\.)*"/g;
const LIST = new RegExp(`${QUOTED.source}(?:, ${QUOTED.source})*(?: and \\d+ more)?`);

/** The list as it stands in the text. A file's obligors are not stored yet, so its messages have none. */
export const listIn = ({ reason = "", path, message }: Message) =>
  LISTING.includes(reason) && !path?.startsWith("file") ? LIST.exec(message)?.[0] : undefined;

const idOf = (quoted: string) => JSON.parse(quoted) as string;

export const obligorsIn = (message: Message) => (listIn(message)?.match(QUOTED) ?? []).map(idOf);

/** The id stays beside the name, since a file is corrected by it. */
export function withNames(text: string, message: Message, nameOf: (id: string) => string): string {
  const list = listIn(message);
  if (!list) return text;
  const named = list.replace(QUOTED, (quoted) => {
    const id = idOf(quoted);
    return nameOf(id) === id ? `“${id}”` : `“${nameOf(id)}” (${id})`;
  });
  return text.replace(list, () => named);
}
