// Works out the parts of a pack. One that the book cannot give says why, and the others go on.
import { inQuotes, type ObligoError } from "../../common/errors.ts";
import { caution, type Notice } from "../../common/notices.ts";
import {
  isOmitted,
  unlessOmitted,
  type Losses,
  type Omitted,
  type Sections,
  type Stress,
} from "../../files/pack/contents.ts";
import { MOST_ROWS } from "../../files/pack/section.ts";
import type { Scenario } from "../../model/spec.ts";
import { LARGE_EXPOSURE_LIMIT } from "../../portfolio/regulatory/large-exposures.ts";
import type { Context } from "../context.ts";
import { requirePortfolio, type Portfolio } from "../portfolios/portfolios.ts";
import {
  portfolioAllowance,
  portfolioCapital,
  portfolioLargeExposures,
  reportingDay,
} from "../regulatory/regulatory.ts";
import { SimulatedRisk } from "../risk/risk.ts";
import { modelOf, orOmitted } from "./analysis.ts";
import { changeSince } from "./change-since.ts";
import { guaranteeValues } from "./guarantees.ts";
import { requireStresses, type PinnedPack } from "./pack-request.ts";

export interface PackWork extends PinnedPack {
  context: Context;
  portfolio: Portfolio;
  risk: SimulatedRisk;
  warn: (about: string, notices: Notice[]) => void;
}

const USUAL_LEVELS = [0.9, 0.95, 0.99, 0.999];

/** A busy server is no reason to leave a part out: the job is tried again. */
const isLasting = ({ reason }: ObligoError) => reason !== "SERVER_BUSY";

export const attempt = <Part>(part: Promise<Part>) => orOmitted(part, isLasting);

export async function lossesOf({ risk, analysis: { level }, capitalLevel }: PackWork): Promise<Losses> {
  const levels = [...new Set([...USUAL_LEVELS, level, capitalLevel])].sort((a, b) => a - b);
  const tails = [];
  for (const own of levels) {
    const kinds = ["valueAtRisk", "expectedShortfall", "economicCapital"] as const;
    const [valueAtRisk, expectedShortfall, economicCapital] = await Promise.all(
      kinds.map((kind) => risk.measure({ kind, level: own })),
    );
    tails.push({ level: own, valueAtRisk, expectedShortfall, economicCapital });
  }
  const { hasContagion, hasGuarantees } = await risk.book();
  const shortfall = { kind: "expectedShortfall", level } as const;
  return {
    expectedLoss: await risk.measure({ kind: "expectedLoss" }),
    tails,
    contagion: hasContagion ? await risk.contagion().measure(shortfall) : undefined,
    guaranteeSavings: hasGuarantees ? await risk.guaranteeSavings().measure(shortfall) : undefined,
  };
}

export async function largeExposuresOf(work: PackWork): Promise<Sections["largeExposures"]> {
  const { context, portfolio, tier1, source, analysis, warn } = work;
  if (tier1 === undefined) return { omitted: "No Tier 1 capital was given (tier1)." };
  const threshold = Math.min(work.threshold, LARGE_EXPOSURE_LIMIT);
  if (threshold < work.threshold) {
    const message = "The threshold was lowered to the limit of 25% of Tier 1, so that no breach is left out.";
    warn("Large exposures", [caution(message, { reason: "THRESHOLD_LOWERED", path: "threshold" })]);
  }
  const request = { tier1, threshold, asOf: source.asOf, model: analysis.risk.model };
  return { tier1, threshold, rows: await portfolioLargeExposures(context, portfolio, request) };
}

export async function guaranteesOf({
  context,
  portfolio,
  risk,
  analysis,
  warn,
}: PackWork): Promise<Sections["guarantees"]> {
  if (!(await risk.book()).hasGuarantees) return { omitted: "No live position has a guarantor." };
  const input = { ...analysis.risk, mode: "DEFAULT", revaluation: undefined } as const;
  const page = { sortBy: "GUARANTEED_AMOUNT", descending: true, first: MOST_ROWS } as const;
  const { rows, totalCount, warnings } = await guaranteeValues(context, portfolio, { input, ...page });
  warn("Guarantees", warnings);
  return { rows, totalCount };
}

export async function stressesOf(work: PackWork, onProgress: (share: number) => void): Promise<Sections["stresses"]> {
  const { scenarioSet } = work.source;
  if (!scenarioSet) return { omitted: "No set of scenarios was named (scenarioSet)." };
  const scenarios = (await requireStresses(work.context, scenarioSet)).scenarios as Scenario[];
  const rows: Stress[] = [];
  for (const [place, scenario] of scenarios.entries()) {
    onProgress(place / scenarios.length);
    const name = scenario.name ?? `Scenario ${place + 1}`;
    const figures = await attempt(underStress(work, name, scenario));
    if (isOmitted(figures)) {
      const cause = { reason: "STRESS_LEFT_OUT", path: "scenarioSet", values: { name } };
      work.warn(`Stress: ${name}`, [caution(`The stress ${inQuotes(name)} was left out. ${figures.omitted}`, cause)]);
    }
    rows.push({ name, scenario, figures });
  }
  return { rows };
}

async function underStress({ context, risk, analysis: { level }, warn }: PackWork, name: string, scenario: Scenario) {
  const stressed = new SimulatedRisk(context.compute, risk.inputs, { scenario });
  const [expectedLoss, valueAtRisk, expectedShortfall] = await Promise.all([
    stressed.measure({ kind: "expectedLoss" }),
    stressed.measure({ kind: "valueAtRisk", level }),
    stressed.measure({ kind: "expectedShortfall", level }),
  ]);
  const warnings = await stressed.warnings();
  warn(`Stress: ${name}`, warnings);
  const loss = warnings.find(({ reason }) => reason === "SHOCK_LOSS_LEFT_OUT")?.values?.loss;
  return { expectedLoss, valueAtRisk, expectedShortfall, immediateLoss: typeof loss === "number" ? loss : undefined };
}

export async function changeOf(work: PackWork): Promise<Sections["change"]> {
  const { context, portfolio, analysis, capitalLevel, source, warn } = work;
  const { since, asOf } = source;
  if (since === undefined) return { omitted: "The portfolio has no earlier version." };
  if (asOf !== reportingDay(context, portfolio)) {
    return { omitted: `Versions are compared at their reporting dates, and this pack is as of another day, ${asOf}.` };
  }
  const input = { ...analysis.risk, asOf: undefined };
  const { level } = analysis;
  const { report, changeIn } = await changeSince(context, portfolio, { version: since, input, level });
  warn("Change", report.warnings);
  const valueAtRisk = await changeIn({ kind: "valueAtRisk", level });
  const economicCapital = await changeIn({ kind: "economicCapital", level: capitalLevel });
  const earlier = await requirePortfolio(context, { key: portfolio.key, version: since });
  const modelled = { model: modelOf(analysis.risk), asOf: report.startDate };
  const capital = await attempt(portfolioCapital(context, earlier, modelled));
  const allowance = await attempt(portfolioAllowance(context, earlier, { ...analysis.allowance, ...modelled }));
  for (const part of [capital, allowance]) warn(`Version ${since}`, earlierNotices(part));
  return {
    ...report,
    valueAtRisk,
    economicCapital,
    capital: unlessOmitted(capital),
    allowance: unlessOmitted(allowance)?.allowance,
  };
}

/** Of the earlier version's warnings, only those that put the comparison in doubt. */
function earlierNotices(part: { warnings: Notice[] } | Omitted): Notice[] {
  if (!isOmitted(part)) return part.warnings.filter(({ severity }) => severity === "SERIOUS");
  return [
    caution(`A figure of the earlier version was left out. ${part.omitted}`, {
      reason: "EARLIER_FIGURE_LEFT_OUT",
      path: "since",
    }),
  ];
}
