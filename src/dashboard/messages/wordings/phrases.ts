// What the wordings share.
import { brief, counted, percentText } from "../../format.ts";
import type { Message } from "../message.ts";

/** The field on the screen that a message is about. */
export interface Subject {
  label: string;
  /** Whether it shows in percent what the server takes as a fraction. */
  inPercent?: boolean;
  /** The inputs of the API that it fills. */
  paths?: string[];
}

type Values = NonNullable<Message["values"]>;

/**
 * Gets the message's values, its `path`, and the `obligors` that it lists. Gives nothing where they do not fit, since
 * several refusals may share a reason.
 */
export type Wording = (values: Values, subject?: Subject) => string | false | undefined;

export const quoted = (value: unknown) =>
  [value]
    .flat()
    .map((item) => `“${String(item)}”`)
    .join(", ");
export const isText = (value: unknown): value is string => typeof value === "string";
export const number = (value: unknown) => brief(Number(value));

export const percent = (fraction: unknown) => percentText(Number(fraction));

export const positions = ({ count, share }: Values) =>
  `${counted(Number(count), "position")} (${percent(Number(share).toPrecision(2))} of the exposure)`;
