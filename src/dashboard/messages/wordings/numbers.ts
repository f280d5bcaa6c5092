import { brief } from "../../format.ts";
import { quoted, type Subject, type Wording } from "./phrases.ts";

const inUnitOf = ({ inPercent }: Subject, value: unknown) => brief(Number(value) * (inPercent ? 100 : 1));

const between = (subject: Subject | undefined, low: unknown, high: unknown) =>
  subject &&
  typeof low === "number" &&
  typeof high === "number" &&
  `${quoted(subject.label)} must be between ${inUnitOf(subject, low)} and ${inUnitOf(subject, high)}.`;

export const OF_NUMBERS: Record<string, Wording> = {
  OUT_OF_RANGE: ({ low, high }, subject) => between(subject, low, high),
  NOT_A_FRACTION: (_, subject) => between(subject, 0, 1),
  NOT_A_RATE: (_, subject) => between(subject, -1, 1),
  NOT_A_LEVEL: (_, subject) => subject && `${quoted(subject.label)} must be above 0 and below ${inUnitOf(subject, 1)}.`,
  NEGATIVE: (_, subject) => subject && `${quoted(subject.label)} must be zero or more.`,
  NOT_POSITIVE: (_, subject) => subject && `${quoted(subject.label)} must be more than zero.`,
};
