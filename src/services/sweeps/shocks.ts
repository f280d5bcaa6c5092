// One numeric field of a scenario, as a parameter that a grid or a reverse stress varies.
import { checkInteger } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { MOST_RATINGS } from "../../model/generator.ts";
import type { Scenario } from "../../model/spec.ts";

/** Each field's name in a scenario, the value at which it does nothing, and what it can be confined to. */
const FIELDS = {
  CLOCK_SCALE: { name: "clockScale", neutral: 1, targets: ["sector", "obligor"] },
  NOTCHES: { name: "notches", neutral: 0, targets: ["sector", "obligor"] },
  RECOVERY_SHIFT: { name: "recoveryShift", neutral: 0, targets: ["sector", "obligor"] },
  DOWNGRADE_SCALE: { name: "downgradeScale", neutral: 1, targets: [] },
  CONTAGION_SCALE: { name: "contagionScale", neutral: 1, targets: [] },
  RATE_SHIFT: { name: "rateShift", neutral: 0, targets: [] },
  COMMON_FACTOR: { name: "commonFactor", neutral: 0, targets: [] },
  FACTOR_SCALE: { name: "scale", neutral: 1, targets: ["factor"] },
  FACTOR_SHIFT: { name: "shift", neutral: 0, targets: ["factor"] },
} as const;

const NO_NAME_SHOCK = { clockScale: 1, notches: 0, recoveryShift: 0 };
export const NO_CHANGE: Scenario = { ...NO_NAME_SHOCK, downgradeScale: 1, contagionScale: 1, rateShift: 0 };

export type ShockField = keyof typeof FIELDS;

export interface Shock {
  field: ShockField;
  sector?: string;
  obligor?: string;
  factor?: string;
}

export const neutralSize = ({ field }: Shock): number => FIELDS[field].neutral;

/** Such as "clockScale" or "Energy.notches". */
export function shockLabel({ field, sector, obligor, factor }: Shock): string {
  const target = sector ?? obligor ?? factor;
  return target === undefined ? FIELDS[field].name : `${target}.${FIELDS[field].name}`;
}

/** `input` is the shock's place in the request, for messages. */
export function checkShock(input: string, shock: Shock, sizes: number[]): void {
  const targets: readonly string[] = FIELDS[shock.field].targets;
  const given = (["sector", "obligor", "factor"] as const).filter((target) => shock[target] !== undefined);
  const misplaced = given.find((target) => !targets.includes(target));
  if (misplaced)
    throw badInput(`${input}.${misplaced} does not apply to ${shock.field}. Leave it out.`, {
      reason: "DOES_NOT_APPLY",
      path: `${input}.${misplaced}`,
      values: { field: shock.field },
    });
  if (given.length > 1)
    throw badInput(`${input} has both a sector and an obligor. Give one of them.`, {
      reason: "CONFLICTING_INPUTS",
      path: input,
    });
  if (targets.includes("factor") && given.length === 0)
    throw badInput(`${input}.factor is needed for ${shock.field}.`, {
      reason: "MISSING_INPUT",
      path: `${input}.factor`,
      values: { field: shock.field },
    });
  if (shock.field !== "NOTCHES") return;
  for (const size of sizes)
    checkInteger({ label: `${input}: a number of notches`, path: input }, size, -MOST_RATINGS, MOST_RATINGS);
}

/** The scenario with the shock on top: scales multiply and the rest add. */
export function withShock(scenario: Scenario, { field, sector, obligor, factor }: Shock, size: number): Scenario {
  const { sectorShocks = [], obligorShocks = [], factorShocks = [] } = scenario;
  const { name, neutral } = FIELDS[field];
  if (name === "scale" || name === "shift") {
    return { ...scenario, factorShocks: [...factorShocks, { factor: factor!, scale: 1, shift: 0, [name]: size }] };
  }
  const shock = { ...NO_NAME_SHOCK, [name]: size };
  if (sector !== undefined) return { ...scenario, sectorShocks: [...sectorShocks, { sector, ...shock }] };
  if (obligor !== undefined) return { ...scenario, obligorShocks: [...obligorShocks, { obligor, ...shock }] };
  const before = scenario[name] ?? neutral;
  return { ...scenario, [name]: neutral === 1 ? before * size : before + size };
}

export function changesNothing(scenario: Scenario): boolean {
  const { defaulted = [], sectorShocks = [], obligorShocks = [], factorShocks = [] } = scenario;
  const isNeutral = (shock: Partial<Record<(typeof FIELDS)[ShockField]["name"], number>>) =>
    Object.values(FIELDS).every(({ name, neutral }) => (shock[name] ?? neutral) === neutral);
  return (
    defaulted.length === 0 &&
    scenario.commonFactor === undefined &&
    [scenario, ...sectorShocks, ...obligorShocks, ...factorShocks].every(isNeutral)
  );
}
