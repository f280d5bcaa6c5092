import type { Inputs } from "../../address.ts";
import { Fields, SelectField, TextField } from "../../components/fields.tsx";
import { useBookRatings } from "../../components/ratings.ts";
import type { RiskSettings } from "../../components/risk-fields.tsx";
import type { Schema } from "../../requests/graphql.ts";

type Field = Exclude<Schema<"ShockField">, "FACTOR_SCALE" | "FACTOR_SHIFT">;

interface Shock {
  label: string;
  /** Its label in a run's `axes`. */
  axis: string;
  usualSizes: string;
  /** How far a reverse stress searches, unless told otherwise. */
  severest: number;
  bySector: boolean;
}

export const SHOCKS: Record<Field, Shock> = {
  DOWNGRADE_SCALE: {
    label: "Downgrade and default rates (×)",
    axis: "downgradeScale",
    severest: 10,
    usualSizes: "1, 1.5, 2",
    bySector: false,
  },
  CLOCK_SCALE: {
    label: "Speed of all migration (×)",
    axis: "clockScale",
    severest: 10,
    usualSizes: "1, 1.5, 2",
    bySector: true,
  },
  NOTCHES: { label: "Ratings down (steps)", axis: "notches", severest: 5, usualSizes: "0, 1, 2", bySector: true },
  RECOVERY_SHIFT: {
    label: "Recovery shift (fraction)",
    axis: "recoveryShift",
    severest: -0.4,
    usualSizes: "0, -0.1, -0.2",
    bySector: true,
  },
  CONTAGION_SCALE: {
    label: "Contagion (×)",
    axis: "contagionScale",
    severest: 10,
    usualSizes: "0, 1, 2",
    bySector: false,
  },
  COMMON_FACTOR: {
    label: "Copula factor (standard deviations)",
    axis: "commonFactor",
    severest: -5,
    usualSizes: "0, -1, -2",
    bySector: false,
  },
  RATE_SHIFT: {
    label: "Interest rate shift (fraction)",
    axis: "rateShift",
    severest: 0.05,
    usualSizes: "0, 0.01, 0.02",
    bySector: false,
  },
};

const LABELS = Object.fromEntries(Object.entries(SHOCKS).map(([field, { label }]) => [field, label])) as Record<
  Field,
  string
>;

/** The shocks that apply to the book. One without ratings has none to lose. */
export function useShockChoices(settings: RiskSettings): Record<Field, string> {
  const isRated = useBookRatings(settings).length > 0;
  return Object.fromEntries(Object.entries(LABELS).filter(([field]) => isRated || field !== "NOTCHES")) as Record<
    Field,
    string
  >;
}

/** Energy.notches gives "Energy: Ratings down (steps)". An axis that only the API offers keeps its label. */
export function axisTitle(axis: string): string {
  const dot = axis.lastIndexOf(".");
  const shock = Object.values(SHOCKS).find((known) => known.axis === axis.slice(dot + 1));
  if (!shock) return axis;
  return dot < 0 ? shock.label : `${axis.slice(0, dot)}: ${shock.label}`;
}

/** A comma needs a space after it, so that 1,5 is never taken for two sizes. */
const SEPARATOR = String.raw`,?\s+`;
const NUMBER = String.raw`-?\d*\.?\d+`;

export function readShock(inputs: Inputs, name: string, shocks: Record<Field, string>, usual: Field) {
  const choices = { NONE: "Nothing", ...shocks };
  const field = inputs.choice(name, choices, usual);
  if (field === "NONE") return { name, field, choices };
  const sizes = inputs.text(`${name}Sizes`, SHOCKS[field].usualSizes);
  const sector = SHOCKS[field].bySector ? inputs.optional(`${name}Sector`) : undefined;
  const values = sizes.trim().split(new RegExp(SEPARATOR)).map(parseSize);
  return { name, field, choices, sizes, axis: { field, sector, values } };
}

const parseSize = (text: string) => Number(text || NaN);

export function ShockFields({
  label,
  inputs,
  shock,
}: {
  label: string;
  inputs: Inputs;
  shock: ReturnType<typeof readShock>;
}) {
  const { name, field, choices, sizes, axis } = shock;
  return (
    <Fields label={label}>
      <SelectField
        label={label}
        value={field}
        choices={choices}
        onChange={(to) => inputs.set({ [name]: to, [`${name}Sizes`]: undefined })}
      />
      {axis && (
        <TextField
          label="Sizes"
          pattern={String.raw`\s*${NUMBER}(${SEPARATOR}${NUMBER})*\s*`}
          title="Numbers with spaces between them, such as 1, 1.5, 2"
          value={sizes}
          onChange={inputs.setter(`${name}Sizes`)}
        />
      )}
      {axis && SHOCKS[axis.field].bySector && (
        <TextField
          label="Sector"
          placeholder="All"
          required={false}
          value={axis.sector ?? ""}
          onChange={inputs.setter(`${name}Sector`)}
        />
      )}
    </Fields>
  );
}
