// All that a pack shows, as plain data.
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import type { ModelSpec, Scenario } from "../../model/spec.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { ChangeCause } from "../../portfolio/changes/steps.ts";
import type { GuaranteeValue } from "../../portfolio/guarantees/values.ts";
import type { LossMode } from "../../portfolio/inputs.ts";
import type { Change } from "../../portfolio/measures/measures.ts";
import type { NamedTable } from "../../portfolio/obligors/view.ts";
import type { Allowance, AllowanceSettings } from "../../portfolio/regulatory/allowance.ts";
import type { Capital } from "../../portfolio/regulatory/capital.ts";
import type { LargeExposure } from "../../portfolio/regulatory/large-exposures.ts";

/** A part that the book cannot give, and why not. */
export interface Omitted {
  omitted: string;
}

export const isOmitted = (part: object): part is Omitted => "omitted" in part;
export const unlessOmitted = <Part extends object>(part: Part | Omitted) => (isOmitted(part) ? undefined : part);

interface Version {
  key: string;
  version: number;
}

/** What a pack was made from. It refers to nothing by a foreign key, so it outlives all of it. */
export interface PackSource {
  portfolio: Version;
  /** The earlier version of the portfolio. */
  since?: number;
  model?: Version;
  calibration?: Version;
  scenarioSet?: Version;
  asOf: Day;
  paths: number;
  seed: number;
  programVersion: string;
}

export interface Tail {
  level: number;
  valueAtRisk: Estimate;
  expectedShortfall: Estimate;
  economicCapital: Estimate;
}

export interface Losses {
  expectedLoss: Estimate;
  /** Lowest level first. `level` and `capitalLevel` are among them. */
  tails: Tail[];
  /** The expected shortfall against the same without effects, if the model has any. */
  contagion?: Change;
  /** The expected shortfall without guarantees against that with them, if the book has any. */
  guaranteeSavings?: Change;
}

interface StressFigures extends Pick<Tail, "valueAtRisk" | "expectedShortfall"> {
  expectedLoss: Estimate;
  /** With migration losses: the fall in today's value that the shock itself causes, if it was worked out. */
  immediateLoss?: number;
}

export interface Stress {
  name: string;
  scenario: Scenario;
  figures: StressFigures | Omitted;
}

export interface RiskFigures {
  exposureAtDefault: number;
  expectedLoss: Estimate;
  expectedShortfall: Estimate;
}

export interface ChangeFigures extends Record<"start" | "end" | "total", RiskFigures> {
  startDate: Day;
  steps: (RiskFigures & { cause: ChangeCause; positionCount: number })[];
  /** Of the whole change, at `level` and at `capitalLevel`. */
  valueAtRisk: Change;
  economicCapital: Change;
  /** The earlier version's, on this pack's model and rules. */
  capital?: Pick<Capital, "riskWeightedAssets" | "capital" | "expectedLoss">;
  allowance?: number;
}

export interface Sections {
  largeExposures: { tier1: number; threshold: number; rows: LargeExposure[] } | Omitted;
  guarantees: { rows: GuaranteeValue[]; totalCount: number } | Omitted;
  stresses: { rows: Stress[] } | Omitted;
  capital: Omit<Capital, "columns"> | Omitted;
  allowance: Omit<Allowance, "columns"> | Omitted;
  change: ChangeFigures | Omitted;
}

export const SECTION_NAMES: Record<keyof Sections, string> = {
  largeExposures: "Large exposures",
  guarantees: "Guarantees",
  stresses: "Stresses",
  capital: "Capital",
  allowance: "Allowance",
  change: "Change",
};

export interface PackWarning {
  /** The part of the pack that gave it. */
  about: string;
  notice: Notice;
}

export interface PackContents extends Sections {
  title: string;
  source: PackSource;
  madeBy: string;
  madeOn: Day;
  currency?: string;
  model: ModelSpec;
  mode: LossMode;
  horizon: number;
  level: number;
  capitalLevel: number;
  rules: AllowanceSettings;
  losses: Losses;
  obligors: NamedTable;
  warnings: PackWarning[];
}

export const tailAt = ({ losses }: PackContents, level: number) => losses.tails.find((tail) => tail.level === level)!;

export const omissionsOf = (sections: Sections) =>
  Object.entries(SECTION_NAMES).flatMap(([key, section]) => {
    const part = sections[key as keyof Sections];
    return isOmitted(part) ? [{ section, message: part.omitted }] : [];
  });
