import type { Schema } from "../../requests/graphql.ts";
import type { Preview } from "./queries.ts";

/** What the user says about a file where the reader cannot tell, or has guessed wrong. */
export type Hints = Omit<Schema<"FileInput">, "name" | "text" | "base64">;

export interface HintsProps {
  preview: Preview;
  hints: Hints;
  onChange: (hints: Hints) => void;
}

export const FRACTION_FIELDS = [
  "pd",
  "lgd",
  "recovery",
  "coupon",
  "conversionFactor",
  "guarantorPd",
  "guaranteedShare",
  "addHazard",
  "spread",
];
export const AMOUNT_FIELDS = ["exposure", "undrawn", "collateral", "guaranteedAmount", "netWorth", "sales"];

/** The hints that are not about `field`. */
export const otherThan = <Hint extends { field: string }>(field: string, hints: Hint[] | null | undefined) =>
  (hints ?? []).filter((hint) => hint.field !== field);
