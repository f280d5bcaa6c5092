import { limitExceeded } from "../../common/errors.ts";

/** Of one name on one path. */
export const MOST_MOVES = 100_000;

export const tooManyMoves = () =>
  limitExceeded(
    `A name changed its rating more than ${MOST_MOVES} times on one path. Check the size of the clocks, the ` +
      "generator's rates and the multipliers.",
    { reason: "TOO_MANY_MOVES", path: "model", values: { most: MOST_MOVES } },
  );
