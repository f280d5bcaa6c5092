import type { Inputs } from "../../address.ts";
import { Fields, SelectField, TextField } from "../../components/fields.tsx";
import type { Schema } from "../../requests/graphql.ts";

type Field = Exclude<Schema<"ShockField">, "FACTOR_SCALE" | "FACTOR_SHIFT">;

/** `axis` is the shock's label in a run's `axes`. */
const SHOCKS: Record<Field, { label: string; axis: string; usualSizes: string; bySector: boolean }> = {
  DOWNGRADE_SCALE: {
    label: "Downgrade and default rates (×)",
    axis: "downgradeScale",
    usualSizes: "1, 1.5, 2",
    bySector: false,
  },
  CLOCK_SCALE: { label: "Speed of all migration (×)", axis: "clockScale", usualSizes: "1, 1.5, 2", bySector: true },
  NOTCHES: { label: "Ratings down (steps)", axis: "notches", usualSizes: "0, 1, 2", bySector: true },
  RECOVERY_SHIFT: {
    label: "Recovery shift (fraction)",
    axis: "recoveryShift",
    usualSizes: "0, -0.1, -0.2",
    bySector: true,
  },
  CONTAGION_SCALE: { label: "Contagion (×)", axis: "contagionScale", usualSizes: "0, 1, 2", bySector: false },
  COMMON_FACTOR: {
    label: "Copula factor (standard deviations)",
    axis: "commonFactor",
    usualSizes: "0, -1, -2",
    bySector: false,
  },
  RATE_SHIFT: {
    label: "Interest rate shift (fraction)",
    axis: "rateShift",
    usualSizes: "0, 0.01, 0.02",
    bySector: false,
  },
};

const CHOICES = {
  NONE: "Nothing",
  ...(Object.fromEntries(Object.entries(SHOCKS).map(([field, { label }]) => [field, label])) as Record<Field, string>),
};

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

export function readShock(inputs: Inputs, name: string, usual: Field) {
  const field = inputs.choice(name, CHOICES, usual);
  if (field === "NONE") return { name, field };
  const sizes = inputs.text(`${name}Sizes`, SHOCKS[field].usualSizes);
  const sector = SHOCKS[field].bySector ? inputs.optional(`${name}Sector`) : undefined;
  const values = sizes.trim().split(new RegExp(SEPARATOR)).map(parseSize);
  return { name, field, sizes, axis: { field, sector, values } };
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
  const { name, field, sizes, axis } = shock;
  return (
    <Fields label={label}>
      <SelectField
        label={label}
        value={field}
        choices={CHOICES}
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
