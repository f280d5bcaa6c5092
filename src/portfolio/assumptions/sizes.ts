// How a warning states its size.
import { toDigits } from "../../common/numbers.ts";

const AMOUNTS = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

export const amount = (value: number) => AMOUNTS.format(value);

export const percent = (share: number) => `${toDigits(100 * share, share > 0.99 ? 3 : 2)}%`;

/** "1 position", "2 positions" */
export const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
