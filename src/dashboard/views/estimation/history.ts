import type { Inputs } from "../../address.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import type { Schema } from "../../requests/graphql.ts";

export interface EstimationProps {
  inputs: Inputs;
  catalogue: Catalogue;
  history: Schema<"HistoryInput">;
}

export const describeHistory = ({ scale, from, to }: Schema<"HistoryInput">) => `${scale}, ${from} to ${to}`;
