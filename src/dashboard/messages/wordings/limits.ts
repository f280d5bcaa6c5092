import { number, type Wording } from "./phrases.ts";

const LESS_WORK = "Take fewer paths or a shorter horizon. A sweep may run for longer.";

const tooLong: Wording = ({ setting, limit }) =>
  `This needs more than the ${number(limit)} seconds that the server allows (${String(setting)}). ${LESS_WORK}`;

export const OF_LIMITS: Record<string, Wording> = {
  DEADLINE_PASSED: tooLong,
  WOULD_MISS_DEADLINE: tooLong,
  OVER_LIMIT: ({ setting, limit, amount }) =>
    setting === "OBLIGO_MAX_WORK" &&
    `This needs at least ${number((Number(amount) / Number(limit)).toPrecision(2))} times the work that the server allows (${setting}). ${LESS_WORK}`,
};
