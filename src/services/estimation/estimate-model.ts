// Fits a generator, a cycle and contagion to stored histories, and stores them as a model: at once, or as a job.
import DataLoader from "dataloader";
import { fittedModel, type JointFit } from "../../calibration/dependence/joint/joint-fit.ts";
import type { Pair } from "../../calibration/dependence/joint/pairs.ts";
import { checkJointSettings, type JointSettings } from "../../calibration/dependence/joint/settings.ts";
import { checkLabel } from "../../common/checks.ts";
import { WORK_PER } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import { asJson, type Queryable } from "../../store/database.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { describeVersion, nextVersion, type VersionReference } from "../../store/versions.ts";
import { change, perRequest, type Context } from "../context.ts";
import type { JobKind, ReportProgress } from "../jobs/job-kind.ts";
import { resultOf, startJob, type Job } from "../jobs/jobs.ts";
import { findModel, insertModel, readyToStore, type StoredModel } from "../models/models.ts";
import { resolveModel } from "../models/resolve-model.ts";
import { requireScale } from "../ratings/scales.ts";
import { loadSources, pinSources, type ConnectionSources, type PinnedSources } from "./connections.ts";
import { fitJointly } from "./fit-jointly.ts";
import { costOfWindow, loadWindow, type HistoryRequest } from "./stored-history.ts";
import { storedEvidence } from "./tasks.ts";

export interface FitRequest extends JointSettings, ConnectionSources {
  key: string;
  history: HistoryRequest;
  links?: Pair[];
}

/** A checked request. A job stores it. */
interface PinnedFit extends Pick<FitRequest, "key" | "history" | "links"> {
  settings: JointSettings;
  sources: PinnedSources;
}

/** What a fit was made from. It refers to nothing by a foreign key, so it outlives all of it. */
export interface FitSource extends HistoryRequest, PinnedSources {
  records: number;
  digest: string;
  listedLinks: number;
  programVersion: string;
}

export type StoredFit = JointFit & { source: FitSource };

const STORED_EVIDENCE = threadTask("services/estimation/tasks", storedEvidence);

export async function estimateModel(context: Context, request: FitRequest): Promise<StoredModel> {
  const { write } = await prepareFit(context, await pinFit(context, request));
  return change<StoredModel>(context, "estimateModel", (saved) => describeVersion("model", saved), write);
}

export async function startModelFit(context: Context, request: FitRequest, name?: string): Promise<Job> {
  return startJob(context, MODEL_FIT, { action: "startModelFit", input: await pinFit(context, request), name });
}

export const MODEL_FIT: JobKind<PinnedFit, Required<VersionReference>> = {
  name: "MODEL_FIT",
  async work(context, input, report) {
    const { write, warnings } = await prepareFit(context, input, report);
    const result = async (transaction: Queryable) => {
      const { key, version } = await write(transaction);
      const subject = describeVersion("model", { key, version });
      await transaction.change.create({ data: { actor: context.actor.name, action: "estimateModel", subject } });
      return { key, version };
    };
    return { result, warnings };
  },
};

/** Null for another kind of job, until it has succeeded, and once the model is deleted. */
export async function modelOfJob(context: Context, job: Job): Promise<StoredModel | null> {
  const reference = await resultOf(context, job, MODEL_FIT);
  return reference && findModel(context, reference);
}

async function pinFit(context: Context, request: FitRequest): Promise<PinnedFit> {
  const { key, history, links, linksOf, guaranteesOf, groupsOf, ...settings } = request;
  checkLabel("key", key);
  checkJointSettings(history, settings);
  checkLimit(context.limits, "links", "links", links?.length ?? 0, "Leave out the weakest.");
  await requireScale(context, history.scale);
  return { key, history, links, settings, sources: await pinSources(context, { linksOf, guaranteesOf, groupsOf }) };
}

/** Does all the computing, and gives the function that stores the result. */
async function prepareFit(
  context: Context,
  { key, history, links, settings, sources }: PinnedFit,
  report?: ReportProgress,
) {
  report?.(0, "Reading the histories");
  const { window, warnings: ofHistory } = await loadWindow(context, history, settings.sectorDuration !== undefined);
  const { warnings: ofSources, ...stored } = await loadSources(context, sources);
  const pairs = (links?.length ?? 0) + (stored.storedLinks?.length ?? 0);
  context.compute.charge(WORK_PER.boundRow * pairs, `${pairs} links`);
  // A sector's effect can switch on and off once in each of its durations.
  const stepsPerYear = 12 / settings.periodMonths + 10 / (settings.sectorDuration ?? Infinity);
  const charged = context.compute.charge(...costOfWindow(window, stepsPerYear));
  const { records, digest, ...gathered } = await charged.plan(STORED_EVIDENCE, { window, settings, links, ...stored });
  const found = await fitJointly(context.compute, gathered, report);
  const warnings = [...found.warnings, ...ofHistory, ...ofSources];
  const source = {
    ...history,
    ...sources,
    records,
    digest,
    listedLinks: links?.length ?? 0,
    programVersion: PROGRAM_VERSION,
  };
  const fit: StoredFit = { ...found, warnings, source };
  const model = await resolveModel(context, { ...fittedModel(found, gathered.targets), scale: history.scale });
  const checked = { ...(await readyToStore(context, model)), warnings };
  const write = async (transaction: Queryable) => {
    const version = await nextVersion(transaction, "model", key);
    const saved = await insertModel(transaction, { key, version, createdBy: context.actor.name }, checked);
    await transaction.modelFit.create({ data: { modelId: saved.id, fit: asJson(fit) } });
    return saved;
  };
  return { write, warnings };
}

const fits = perRequest(
  ({ prisma }) =>
    new DataLoader(async (ids: readonly number[]) => {
      const rows = await prisma.modelFit.findMany({ where: { modelId: { in: [...ids] } } });
      const byModel = new Map(rows.map(({ modelId, fit }) => [modelId, fit as unknown as StoredFit]));
      return ids.map((id) => byModel.get(id) ?? null);
    }),
);

/** Null unless `estimateModel` made this version. */
export const fitOf = (context: Context, { id }: { id: number }) => fits(context).load(id);
