// The pack for a risk committee, as a job that stores its workbook.
import { notFound } from "../../common/errors.ts";
import { gravestFirst, info, type Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import {
  isOmitted,
  omissionsOf,
  type PackContents,
  type PackSource,
  type PackWarning,
} from "../../files/pack/contents.ts";
import { writePack } from "../../files/pack/pack.ts";
import { MOST_ROWS } from "../../files/pack/section.ts";
import { storedNotices } from "../../store/notices.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import type { Context } from "../context.ts";
import type { JobKind, ReportProgress } from "../jobs/job-kind.ts";
import { fileOf, JOBS, resultOf, startJob, type Job } from "../jobs/jobs.ts";
import { seriousImportNotices } from "../portfolios/book-notices.ts";
import { requirePortfolio } from "../portfolios/portfolios.ts";
import { analyseBook, pinAnalysis } from "./analysis.ts";
import { aboutFormulas, namesInBook } from "./obligor-table.ts";
import { pinPack, type PackRequest, type PinnedPack } from "./pack-request.ts";
import {
  attempt,
  changeOf,
  guaranteesOf,
  largeExposuresOf,
  lossesOf,
  stressesOf,
  type PackWork,
} from "./pack-sections.ts";

export interface Pack {
  fileName: string;
  source: PackSource;
  omissions: { section: string; message: string }[];
}

const WRITE_PACK = threadTask("files/pack/pack", writePack);

export async function startPack(context: Context, request: PackRequest): Promise<Job> {
  const input = await pinPack(context, request);
  return startJob(context, PACK, { action: "startPack", input, name: input.title });
}

export const PACK: JobKind<PinnedPack, Pack> = {
  name: "PACK",
  async work(context, pinned, report) {
    const contents = await gatherContents(context, pinned, report);
    report(0.9, "Writing the workbook");
    const rows = Math.min(MOST_ROWS, contents.obligors.table.shortfall.length);
    const file = await context.compute
      .charge(WORK_PER.workbookRow * rows, `a workbook of ${rows} obligors`)
      .run(WRITE_PACK, contents);
    const { source } = contents;
    const omissions = omissionsOf(contents);
    const leftOut = omissions.map(({ section, message }) =>
      info(`The sheet ${section} is empty. ${message}`, { reason: "SECTION_LEFT_OUT", values: { section } }),
    );
    const fileName = `${source.portfolio.key.replace(/[^\p{L}\p{N}_-]+/gu, "-")}-${source.asOf}.xlsx`;
    const warnings = [...contents.warnings.map(({ notice }) => notice), ...leftOut];
    return { result: { fileName, source, omissions }, warnings, file };
  },
};

async function gatherContents(context: Context, pinned: PinnedPack, report: ReportProgress): Promise<PackContents> {
  report(0, "Simulating the book");
  const portfolio = await requirePortfolio(context, pinned.source.portfolio);
  const analysis = await pinAnalysis(context, portfolio, pinned.analysis);
  const { inputs, model } = analysis;
  const { risk, capital, allowance, table } = await analyseBook(context, portfolio, analysis);
  // A warning that several parts share is listed once, under the first of them.
  const subjects = new Map<string, PackWarning>();
  const warn = (about: string, notices: Notice[]) => {
    for (const notice of notices.map((given) => forCommittee(given, about)))
      if (!subjects.has(notice.message)) subjects.set(notice.message, { about, notice });
  };
  warn("The book", [
    ...seriousImportNotices(portfolio),
    ...storedNotices(portfolio).filter(({ severity }) => severity !== "SERIOUS"),
  ]);
  if (model.calibration) warn("The calibration", storedNotices(model.calibration));
  const work: PackWork = { ...pinned, context, portfolio, risk, warn };
  const losses = await lossesOf(work);
  warn("Simulated losses", await risk.warnings());
  if (!isOmitted(capital)) warn("Capital", capital.warnings.map(aboutFormulas));
  if (!isOmitted(allowance)) warn("Allowance", allowance.warnings.map(aboutFormulas));
  const largeExposures = await attempt(largeExposuresOf(work));
  report(0.2, "Valuing the guarantees");
  const guarantees = await attempt(guaranteesOf(work));
  const stresses = await stressesOf(work, (share) => report(0.35 + 0.3 * share, "Simulating the stresses"));
  report(0.65, "Explaining the change");
  const change = await attempt(changeOf(work));
  const notices = gravestFirst([...subjects.values()].map(({ notice }) => notice));
  return {
    title: pinned.title,
    source: { ...pinned.source, programVersion: PROGRAM_VERSION },
    madeBy: context.actor.name,
    madeOn: context.today,
    currency: portfolio.currency ?? undefined,
    model: { ...inputs.model, copula: inputs.copula ?? inputs.model.copula },
    mode: inputs.mode,
    horizon: inputs.horizon,
    level: pinned.analysis.level,
    capitalLevel: pinned.capitalLevel,
    rules: pinned.analysis.allowance,
    obligors: { table, namesJson: await namesInBook(context, portfolio) },
    warnings: notices.map(({ message }) => subjects.get(message)!),
    ...{ losses, largeExposures, guarantees, stresses, capital, allowance, change },
  };
}

/** The API's warning of rare events lists fields, which mean nothing to a reader of the workbook. */
function forCommittee(notice: Notice, about: string): Notice {
  if (notice.reason !== "RARE_EVENTS") return notice;
  const message = `${about}: few simulated paths decide some figures, so their standard errors are wide. Use more paths.`;
  return { ...notice, message };
}

/** Null for another kind of job, and until it has succeeded. */
export async function packOf(context: Context, job: Job) {
  const pack = await resultOf(context, job, PACK);
  return pack && { ...pack, job };
}

/** `id` is the job's. */
export async function workbookOf(context: Context, id: string): Promise<{ fileName: string; bytes: Buffer }> {
  const job = await JOBS.require(context, id);
  const pack = await packOf(context, job);
  const file = pack && (await fileOf(context, job));
  if (pack && file) return { fileName: pack.fileName, bytes: Buffer.from(file.buffer, file.byteOffset, file.length) };
  const fault =
    job.kind === PACK.name ? `is ${job.status}, and has a workbook only once it has succeeded` : "is not a pack";
  throw notFound(`The ${JOBS.describe(job)} ${fault}.`, {
    reason: "NO_WORKBOOK",
    path: "id",
    values: { id, status: job.status },
  });
}
