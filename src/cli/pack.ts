import { readFile, writeFile } from "node:fs/promises";
import { graphql } from "graphql";
import { apiSchema } from "../api/schema.ts";
import { badInput } from "../common/errors.ts";
import { textsOf } from "../common/notices.ts";
import type { PackRequest } from "../services/committee/pack-request.ts";
import { PACK, workbookOf } from "../services/committee/pack.ts";
import type { Context } from "../services/context.ts";
import { JobHandler, type JobError } from "../services/jobs/job-handler.ts";
import { JOBS } from "../services/jobs/jobs.ts";
import { storedNotices } from "../store/notices.ts";
import { withShellContext } from "./command.ts";
import { Progress } from "./progress.ts";

export interface PackFlags extends Partial<Pick<PackRequest, "tier1" | "scenarioSet" | "since" | "level" | "title">> {
  model?: string;
  portfolioVersion?: number;
  paths?: number;
  seed?: number;
  settings?: string;
  out?: string;
}

/** The schema checks the settings' names and types, and fills in their defaults. */
const START = "mutation ($input: PackInput!) { startPack(input: $input) { id } }";

const progress = new Progress(process.stderr);

export async function makePack(portfolio: string, { settings, out, ...flags }: PackFlags): Promise<void> {
  const input = inputOf(portfolio, flags, settings === undefined ? {} : await readSettings(settings));
  await withShellContext(async (context) => {
    const { data, errors } = await graphql({
      schema: apiSchema(),
      source: START,
      variableValues: { input },
      contextValue: context,
    });
    if (errors) throw errors[0];
    const { id } = data!.startPack as { id: string };
    const job = await perform(context, id).finally(() => progress.clear());
    if (job.status !== "SUCCEEDED")
      throw new Error((job.error as JobError | null)?.message ?? `Job ${id} was cancelled.`);
    const { fileName, bytes } = await workbookOf(context, id);
    await writeFile(out ?? fileName, bytes).catch((error: Error) => {
      throw new Error(`The pack is stored as job ${id}, but could not be written: ${error.message}`);
    });
    for (const warning of textsOf(storedNotices(job))) console.error(`Warning: ${warning}`);
    console.log(`Wrote ${out ?? fileName}. It is stored as job ${id}.`);
  });
}

/** Does the job here, so that no server is needed. If a worker takes it up too, the first to finish stores it. */
async function perform(context: Context, id: string) {
  const work: typeof PACK.work = (own, input, report) =>
    PACK.work(own, input, (share, stage = "Working") => {
      report(share, stage);
      progress.show(stage, share);
    });
  const kind = { ...PACK, work };
  await new JobHandler(context, [kind]).perform(await JOBS.require(context, id), new AbortController().signal);
  return JOBS.require(context, id);
}

async function readSettings(path: string): Promise<Partial<PackRequest>> {
  try {
    const settings: unknown = JSON.parse(await readFile(path, "utf8"));
    if (typeof settings !== "object" || settings === null || Array.isArray(settings))
      throw new Error("It must hold a JSON object.");
    return settings;
  } catch (error) {
    throw badInput(`Cannot read ${path}: ${(error as Error).message}`, {
      reason: "UNREADABLE_FILE",
      path: "settings",
      values: { path },
    });
  }
}

const given = (fields: object) => Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

function inputOf(portfolio: string, flags: PackFlags, { risk, ...settings }: Partial<PackRequest>) {
  const { model: base, portfolioVersion: version, paths, seed, ...rest } = flags;
  if (base === undefined && !risk?.model) {
    throw badInput("Name a stored model with --model, or give risk.model in --settings.", {
      reason: "NO_MODEL",
      path: "risk.model",
    });
  }
  const model = { ...risk?.model, ...given({ base }) };
  const numerics = { ...risk?.numerics, ...given({ paths, seed }) };
  return { ...settings, ...given({ ...rest, portfolio, version }), risk: { ...risk, model, numerics } };
}
