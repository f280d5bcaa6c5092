// GraphQL refuses a field that it does not know, and TypeScript mostly does. Plain JavaScript needs this check. It only
// warns, since a program may keep fields of its own in the objects that it passes.
import { listSome } from "../common/errors.ts";
import { serious, type Notice } from "../common/notices.ts";
import { FIELD_ENTRIES } from "../model/position-fields.ts";
import type * as spec from "../model/spec.ts";
import type { Numerics } from "../numerics/estimate.ts";

/** An object's fields. One that holds an object, or a list of them, has that one's fields in turn. */
export interface Fields {
  [field: string]: true | Fields;
}

/** It fails to compile until it has every field of `Input`. */
export type FieldsOf<Input> = Record<keyof Input, true | Fields>;

const LOADING = { on: true, weight: true } satisfies FieldsOf<spec.LoadingSpec>;
const AFFINE = { constant: true, loadings: LOADING } satisfies FieldsOf<spec.AffineSpec>;
const SHOCK = { clockScale: true, notches: true, recoveryShift: true } satisfies FieldsOf<spec.NameShock>;

const EFFECT = {
  generator: true,
  multiplier: true,
  addHazard: true,
  transfer: true,
  duration: true,
} satisfies FieldsOf<spec.EffectSpec>;

export const COPULA = {
  correlation: true,
  sectorCorrelation: true,
  degreesOfFreedom: true,
  importanceLevel: true,
  sectors: true,
} satisfies FieldsOf<spec.CopulaSpec>;

export const MODEL = {
  generator: true,
  unobservedRatings: true,
  factors: {
    id: true,
    initial: true,
    meanReversion: true,
    level: true,
    volatility: true,
    jumps: LOADING,
  } satisfies FieldsOf<spec.FactorSpec>,
  jumpSources: true,
  clock: AFFINE,
  sectorClocks: { sector: true, clock: AFFINE },
  shortRate: AFFINE,
  discountCurve: true,
  recovery: true,
  links: { source: true, target: true, when: true, effect: EFFECT } satisfies FieldsOf<spec.LinkSpec>,
  guaranteeEffect: EFFECT,
  sectorEffects: { sector: true, effect: EFFECT, compounds: true } satisfies FieldsOf<spec.SectorEffectSpec>,
  groupEffect: EFFECT,
  stress: AFFINE,
  copula: COPULA,
  recoveryRisk: { concentration: true, correlation: true } satisfies FieldsOf<spec.RecoveryRiskSpec>,
  quotes: { name: true, maturity: true, spread: true, recovery: true },
  termStructures: true,
} satisfies FieldsOf<spec.ModelSpec>;

export const SCENARIO = {
  ...SHOCK,
  name: true,
  downgradeScale: true,
  contagionScale: true,
  rateShift: true,
  commonFactor: true,
  defaulted: true,
  sectorShocks: { ...SHOCK, sector: true },
  obligorShocks: { ...SHOCK, obligor: true },
  factorShocks: { factor: true, scale: true, shift: true },
} satisfies FieldsOf<spec.Scenario>;

export const NAME = {
  id: true,
  rating: true,
  sector: true,
  group: true,
  clock: AFFINE,
  pd: true,
  recovery: true,
  notional: true,
} satisfies FieldsOf<spec.NameSpec>;

export const NUMERICS = { method: true, paths: true, seed: true } satisfies FieldsOf<Numerics>;
export const POSITION: Fields = Object.fromEntries(FIELD_ENTRIES.map(([field]) => [field, true]));

export function unknownFieldNotices(options: object, fields: Fields): Notice[] {
  const unknown = new Set<string>();
  const visit = (value: unknown, known: Fields, prefix: string) => {
    if (typeof value !== "object" || value === null) return;
    if (Array.isArray(value)) return value.forEach((item) => visit(item, known, prefix));
    for (const [field, part] of Object.entries(value)) {
      const inner = Object.hasOwn(known, field) ? known[field] : undefined;
      if (inner === undefined && part !== undefined) unknown.add(prefix + field);
      else if (typeof inner === "object") visit(part, inner, `${prefix}${field}.`);
    }
  };
  visit(options, fields, "");
  const paths = [...unknown];
  if (paths.length === 0) return [];
  const message = `These fields are unknown here, and were not used: ${listSome(paths)}. Check their spelling.`;
  return [serious(message, { reason: "UNKNOWN_FIELDS", path: paths[0], values: { paths } })];
}
