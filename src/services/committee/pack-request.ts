// Checks a request for a pack, and settles every version in it.
import { checkLabel, checkLevel } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import type { PackSource } from "../../files/pack/contents.ts";
import { checkExposureLimits } from "../../portfolio/regulatory/large-exposures.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { requireVersion, type VersionReference } from "../../store/versions.ts";
import type { Context } from "../context.ts";
import { requirePortfolio, type Portfolio } from "../portfolios/portfolios.ts";
import { layOutBook } from "../risk/simulation.ts";
import { findScenarioSet, SCENARIO_SET } from "../sweeps/scenario-sets.ts";
import { pinAnalysis, type AnalysisRequest, type PinnedAnalysis } from "./analysis.ts";

export interface PackRequest extends AnalysisRequest {
  portfolio: string;
  version?: number;
  since?: number;
  capitalLevel: number;
  tier1?: number;
  threshold: number;
  scenarioSet?: string;
  scenarioSetVersion?: number;
  title?: string;
}

/** A job stores it. */
export interface PinnedPack extends Pick<PackRequest, "capitalLevel" | "tier1" | "threshold"> {
  title: string;
  analysis: PinnedAnalysis["request"];
  source: PackSource;
}

const USUAL_TITLE = "Credit risk pack";

const versionOf = (stored?: Required<VersionReference>) => stored && { key: stored.key, version: stored.version };

export async function pinPack(context: Context, request: PackRequest): Promise<PinnedPack> {
  const { capitalLevel, tier1, threshold, title = USUAL_TITLE } = request;
  checkLabel("title", title);
  checkLevel("capitalLevel", capitalLevel);
  checkExposureLimits({ tier1: tier1 ?? 1, threshold });
  const portfolio = await requirePortfolio(context, { key: request.portfolio, version: request.version });
  const since = await earlierVersion(context, portfolio, request.since);
  const scenarioSet = await stressesOf(context, request);
  const { request: analysis, inputs, model } = await pinAnalysis(context, portfolio, request);
  // A model that does not suit the book is refused now, and not when the job runs.
  await layOutBook(context.compute, inputs, {});
  const source = {
    portfolio: versionOf(portfolio)!,
    since,
    model: versionOf(model.base),
    calibration: versionOf(model.calibration),
    scenarioSet: versionOf(scenarioSet),
    asOf: inputs.asOf,
    paths: inputs.paths,
    seed: inputs.seed,
    programVersion: PROGRAM_VERSION,
  };
  return { title, analysis, capitalLevel, tier1, threshold, source };
}

export async function requireStresses(context: Context, reference: VersionReference) {
  return requireVersion(SCENARIO_SET, reference, await findScenarioSet(context, reference));
}

async function stressesOf(context: Context, { scenarioSet: key, scenarioSetVersion: version }: PackRequest) {
  if (key !== undefined) return requireStresses(context, { key, version });
  if (version === undefined) return undefined;
  throw badInput("scenarioSetVersion needs scenarioSet.", {
    reason: "VERSION_WITHOUT_KEY",
    path: "scenarioSetVersion",
  });
}

/** A corrected file has the same reporting date as the one that it replaces, so an earlier date is looked for first. */
async function earlierVersion(context: Context, { key, version, reportingDate }: Portfolio, since?: number) {
  if (since !== undefined) return (await requirePortfolio(context, { key, version: since })).version;
  const { portfolio } = context.prisma;
  const ofEarlierDate =
    reportingDate &&
    (await portfolio.findFirst({
      where: { key, reportingDate: { lt: reportingDate } },
      orderBy: [{ reportingDate: "desc" }, { version: "desc" }],
    }));
  const notLater = reportingDate ? { OR: [{ reportingDate: null }, { reportingDate }] } : {};
  const before =
    ofEarlierDate ??
    (await portfolio.findFirst({
      where: { key, version: { lt: version }, ...notLater },
      orderBy: { version: "desc" },
    }));
  return before?.version;
}
