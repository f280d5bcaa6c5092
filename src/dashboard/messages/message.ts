import type { Schema } from "../requests/graphql.ts";

type Severity = Schema<"Severity">;

/** A refusal or a notice of the server. One of the dashboard's own may have only its text. */
export interface Message {
  message: string;
  reason?: string;
  /** The input at fault, as in `model.links[3].source`. */
  path?: string | null;
  values?: Record<string, unknown> | null;
  severity?: Severity;
  /** The scenario that it is about, among several. */
  scenario?: string;
}

/** A request that the server turned down, with the parts of its `extensions`. */
export class Refusal extends Error implements Message {
  readonly reason: Message["reason"];
  readonly path: Message["path"];
  readonly values: Message["values"];

  constructor({ message, reason, path, values }: Message) {
    super(message);
    this.reason = reason;
    this.path = path;
    this.values = values;
  }
}

/** Inputs that the screen splits into a field for each item, and the value that says which item is meant. */
const ITEM_VALUES: Record<string, string> = { "file.columns": "field", "file.units": "header" };

/** The API blames a fit's durations for these, where the screen has a field that turns the channel on. */
const OF_CHANNELS = ["NO_CONNECTIONS", "SECTOR_CYCLE_LOOKS_LIKE_CONTAGION"];

/** Messages that are answered at another field than that of their path, or at none. */
const ELSEWHERE: Record<string, string> = { EFFECT_NEEDS_BOOK: "connectionsOf", NO_SECTOR: "" };

function placeOf({ reason = "", path, values }: Message): string {
  if (reason in ELSEWHERE) return ELSEWHERE[reason];
  if (OF_CHANNELS.includes(reason)) return `${typeof values?.channel === "string" ? values.channel : "sectors"}Of`;
  const item = path && values?.[ITEM_VALUES[path]];
  return typeof item === "string" ? `${path}.${item}` : (path ?? "");
}

/** Whether `path` is the whole of the message's path, its end, or an input that holds it. */
export function isAbout(message: Message, path: string): boolean {
  const steps = (text: string) => `.${text.replaceAll("[", ".[")}.`;
  return steps(placeOf(message)).includes(steps(path));
}
