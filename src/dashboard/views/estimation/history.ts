import type { Inputs } from "../../address.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import type { Schema } from "../../requests/graphql.ts";

export interface EstimationProps {
  inputs: Inputs;
  catalogue: Catalogue;
  history: Schema<"HistoryInput">;
}

export const describeHistory = ({ scale, from, to }: Schema<"HistoryInput">) => `${scale}, ${from} to ${to}`;

/** Where a window usually ends: with the last record's month, or a day later if that completes a year since `from`. */
export function usualEnd(from: string, lastRecord: string): string {
  const [year, month] = lastRecord.split("-").map(Number);
  const [last, next] = [0, 1].map((day) => new Date(Date.UTC(year, month, day)).toISOString().slice(0, 10));
  const isAnniversary = (day: string) => day.slice(4) === from.slice(4);
  // A record on an anniversary closes a year as it is.
  if (isAnniversary(lastRecord)) return lastRecord;
  return isAnniversary(next) ? next : last;
}
