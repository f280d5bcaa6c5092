import type { Inputs } from "../address.ts";
import type { Catalogue } from "../requests/catalogue.ts";
import type { Schema } from "../requests/graphql.ts";
import { SelectField } from "./fields.tsx";
import { latestVersion, VersionField } from "./stored-field.tsx";

/** In an address, a model is `model:KEY`, `calibration:KEY`, or this: no ratings, only the positions' own PDs. */
export const OWN_PDS = "pd";

export interface ChosenModel {
  choice: string;
  /** Whether it is a stored model, and not a bare calibration. */
  stored: boolean;
  key: string;
  version: number;
  latest: number;
  input: Schema<"ModelInput">;
}

const keyOf = (choice: string) => choice.slice(choice.indexOf(":") + 1);

export const latestOf = (choice: string, { models, calibrations }: Catalogue) =>
  latestVersion(choice.startsWith("model:") ? models : calibrations, keyOf(choice));

export function readModel(inputs: Inputs, catalogue: Catalogue, usual: string): ChosenModel {
  const choice = inputs.text("model", usual);
  if (choice === OWN_PDS) return { choice, stored: false, key: "", version: 1, latest: 1, input: {} };
  const stored = choice.startsWith("model:");
  const key = keyOf(choice);
  const latest = latestOf(choice, catalogue);
  const version = inputs.number("modelVersion", latest);
  const input = stored ? { base: key, baseVersion: version } : { calibration: key, calibrationVersion: version };
  return { choice, stored, key, version, latest, input };
}

/** Stored models, then calibrations. */
export function modelChoices({ models, calibrations }: Catalogue): [string, string][] {
  return [
    ...models.map(({ key }): [string, string] => [`model:${key}`, `${key} (model)`]),
    ...calibrations.map(({ key }): [string, string] => [`calibration:${key}`, `${key} (calibration)`]),
  ];
}

interface ModelFieldProps {
  inputs: Inputs;
  model: ChosenModel;
  choices: [string, string][];
  /** Inputs that only make sense for one model, and go back to their usual values with another. */
  dependents: string[];
  /** The version to pin a new choice to. Without one, the choice follows the latest. */
  versionOf?: (choice: string) => number | undefined;
}

export function ModelField({ inputs, model, choices, dependents, versionOf }: ModelFieldProps) {
  const cleared = Object.fromEntries(dependents.map((name) => [name, undefined]));
  return (
    <>
      <SelectField
        label="Model"
        path="model"
        value={model.choice}
        choices={choices}
        onChange={(to) => inputs.set({ ...cleared, model: to, modelVersion: versionOf?.(to) })}
      />
      <VersionField
        label="Model version"
        latest={model.latest}
        value={model.version}
        onChange={inputs.setter("modelVersion")}
      />
    </>
  );
}
