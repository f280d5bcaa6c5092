import type { Message } from "./message.ts";
import { inScreenTerms } from "./wording.ts";

const SEVERITIES = ["SERIOUS", "CAUTION", "INFO"];

const rankOf = ({ severity = "CAUTION" }: Message) => SEVERITIES.indexOf(severity);

/** An empty effect is how contagion is switched off, so it is no news that it does nothing. */
const isNews = ({ reason, values }: Message) => !(reason === "IDLE_INPUT" && values?.isEmpty);

/** What has not been `said`, each once and the gravest first. It goes by the screen's words, which merge some texts. */
export function newsAmong(messages: readonly Message[], said: readonly Message[] = []): Message[] {
  const known = new Set(said.map((each) => inScreenTerms(each)));
  const fresh = messages.filter((each) => isNews(each) && !known.has(inScreenTerms(each)));
  const distinct = new Map(fresh.map((each) => [`${each.scenario} ${inScreenTerms(each)}`, each]));
  return [...distinct.values()].sort((a, b) => rankOf(a) - rankOf(b));
}

/** Notes without which a figure would be misread, on paper too. */
const NEEDED_NOTES = ["COMMON_FACTOR_FIXED", "GUARANTEES_OUTLAST_HORIZON"];

/** Whether it may be folded away. */
export const isAside = ({ severity, reason = "" }: Message) => severity === "INFO" && !NEEDED_NOTES.includes(reason);
