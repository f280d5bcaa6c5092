import type { Schema } from "../../requests/graphql.ts";

export type Model = Schema<"ModelInput">;

/** A part of the editor. It shows the stored model with the changes so far, and reports the fields that it changes. */
export interface PartProps {
  model: Model;
  onChange: (changes: Model) => void;
}
