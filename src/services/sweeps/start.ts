// Checks a sweep, pins what it depends on, and queues it in the transaction that stores it.
import { createHash } from "node:crypto";
import { checkLabel } from "../../common/checks.ts";
import { dateOf } from "../../common/days.ts";
import { badInput, conflict, inQuotes } from "../../common/errors.ts";
import { caution, gravestFirst, type Notice } from "../../common/notices.ts";
import { threadTask } from "../../compute/task.ts";
import type { Scenario } from "../../model/spec.ts";
import type { RiskInputs } from "../../portfolio/inputs.ts";
import { asJson, breaksReference, type Prisma } from "../../store/database.ts";
import { storedNotices } from "../../store/notices.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { insertScenarios } from "../../store/run-blocks.ts";
import { requireVersion } from "../../store/versions.ts";
import { change, type Context } from "../context.ts";
import { requirePortfolio } from "../portfolios/portfolios.ts";
import { costOfCurves } from "../risk/curve-work.ts";
import { pinRisk, type RiskRequest } from "../risk/inputs.ts";
import { layOutBook } from "../risk/simulation.ts";
import { blocksPerScenario, checkSweepWork, queueBlocks } from "./blocks.ts";
import { checkScenarioNames, checkScenariosOnBook, costOfChecking } from "./check-scenarios.ts";
import { expandGrid, type GridAxis, type GridPoint } from "./grid.ts";
import { loadPinnedInputs, modelsAsJson } from "./pinned-inputs.ts";
import { blockCount, describeRun, requireRun, RUN_SUMMARY, type Run } from "./runs.ts";
import { findScenarioSet, SCENARIO_SET } from "./scenario-sets.ts";
import { changesNothing, NO_CHANGE, shockLabel } from "./shocks.ts";

const CHECK_ON_BOOK = threadTask("services/sweeps/check-scenarios", checkScenariosOnBook);

export interface SweepRequest {
  portfolio: string;
  portfolioVersion?: number;
  risk: RiskRequest;
  scenarios: Scenario[];
  scenarioSet?: string;
  scenarioSetVersion?: number;
  grid?: GridAxis[];
  name?: string;
  idempotencyKey?: string;
}

type Copied = "name" | "axes" | "portfolioId" | "scenarioSetId" | "repeatOf" | "idempotencyKey" | "requestHash";
type ModelIds = "modelId" | "calibrationId" | "revaluationModelId" | "revaluationCalibrationId";

interface Sweep {
  inputs: RiskInputs;
  modelsJson: string;
  points: GridPoint[];
  warnings: Notice[];
  /** Columns of the run that play no part in the simulation. */
  record: Pick<Prisma.RunCreateManyInput, Copied | ModelIds>;
}

export async function startSweep(context: Context, request: SweepRequest): Promise<Run> {
  if (request.idempotencyKey === undefined) return queueSweep(context, "startSweep", await pinSweep(context, request));
  const idempotencyKey = checkLabel("idempotencyKey", request.idempotencyKey);
  const requestHash = createHash("sha256").update(JSON.stringify(request)).digest("hex");
  const findEarlier = async () => {
    const where = { createdBy: context.actor.name, idempotencyKey };
    const run = await context.prisma.run.findFirst({ where, ...RUN_SUMMARY });
    if (!run || run.requestHash === requestHash) return run;
    throw conflict(
      `idempotencyKey ${inQuotes(idempotencyKey)} started ${describeRun(run)} with other arguments. Use a new key.`,
      { reason: "IDEMPOTENCY_KEY_REUSED", path: "idempotencyKey", values: { idempotencyKey, run: run.id } },
    );
  };
  const earlier = await findEarlier();
  if (earlier) return earlier;
  const sweep = await pinSweep(context, request);
  try {
    return await queueSweep(context, "startSweep", {
      ...sweep,
      record: { ...sweep.record, idempotencyKey, requestHash },
    });
  } catch (error) {
    // The same request may have been stored meanwhile.
    const rival = await findEarlier();
    if (rival) return rival;
    throw error;
  }
}

/** A new run on the inputs that an earlier one pinned, whatever has been imported since. */
export async function repeatRun(context: Context, id: string): Promise<Run> {
  const run = await requireRun(context, id);
  const { name, axes, portfolioId, scenarioSetId, modelId, calibrationId } = run;
  const { revaluationModelId, revaluationCalibrationId } = run;
  const rows = await context.prisma.runScenario.findMany({
    where: { runId: run.id, number: { gt: 0 } },
    orderBy: { number: "asc" },
  });
  const otherRelease = caution(
    `The ${describeRun(run)} is from Obligo ${run.programVersion}, so digits may differ from it.`,
    { reason: "OTHER_RELEASE", values: { release: run.programVersion } },
  );
  return queueSweep(context, "repeatRun", {
    ...(await loadPinnedInputs(context, run.id)),
    points: rows.map(({ definition, gridValues }) => ({ definition: definition as Scenario, gridValues })),
    warnings: [...storedNotices(run), ...(run.programVersion === PROGRAM_VERSION ? [] : [otherRelease])],
    record: {
      name,
      axes,
      portfolioId,
      scenarioSetId,
      modelId,
      calibrationId,
      revaluationModelId,
      revaluationCalibrationId,
      repeatOf: run.id,
    },
  });
}

async function pinSweep(context: Context, request: SweepRequest): Promise<Sweep> {
  const { name, grid = [] } = request;
  if (name !== undefined) checkLabel("name", name);
  const set = await requestedSet(context, request);
  const scenarios = [...request.scenarios, ...((set?.scenarios ?? []) as Scenario[])];
  const points = expandGrid(context.limits, scenarios, grid);
  const warnings = checkScenarioNames(scenarios);
  const portfolio = await requirePortfolio(context, { key: request.portfolio, version: request.portfolioVersion });
  const { inputs, model, revaluation } = await pinRisk(context, portfolio, request.risk);
  const record = {
    name,
    axes: grid.map(shockLabel),
    portfolioId: portfolio.id,
    scenarioSetId: set?.id,
    modelId: model.base?.id,
    calibrationId: model.calibration?.id,
    revaluationModelId: revaluation?.base?.id,
    revaluationCalibrationId: revaluation?.calibration?.id,
  };
  return { inputs, modelsJson: modelsAsJson(inputs, request.risk), points, warnings, record };
}

async function requestedSet(context: Context, { scenarioSet: key, scenarioSetVersion: version }: SweepRequest) {
  if (key !== undefined)
    return requireVersion(SCENARIO_SET, { key, version }, await findScenarioSet(context, { key, version }));
  if (version !== undefined)
    throw badInput("scenarioSetVersion needs scenarioSet.", {
      reason: "VERSION_WITHOUT_KEY",
      path: "scenarioSetVersion",
    });
  return undefined;
}

/** Refuses what it can, and decides how the work is cut. */
async function planSweep({ compute, limits }: Context, { inputs, points, warnings }: Sweep) {
  const scenarios = points.map(({ definition }) => definition);
  const [book, [curveWork]] = await Promise.all([
    layOutBook(compute, inputs, {}),
    inputs.mode === "MIGRATION" ? costOfCurves(compute, { inputs }) : [0],
    compute.charge(...costOfChecking(scenarios)).run(CHECK_ON_BOOK, { inputs, scenarios }),
  ]);
  const { work } = book.simulation.plan;
  const baseNumber = scenarios.findIndex(changesNothing) + 1;
  checkSweepWork(limits, scenarios.length + (baseNumber === 0 ? 1 : 0), inputs.paths, work + curveWork / inputs.paths);
  const plan = {
    scenarioCount: scenarios.length,
    baseNumber,
    blocksPerScenario: blocksPerScenario(inputs.paths, work),
  };
  return { ...plan, blocksLeft: blockCount(plan), warnings: asJson(gravestFirst([...warnings, ...book.warnings])) };
}

async function queueSweep(context: Context, action: string, sweep: Sweep): Promise<Run> {
  const plan = await planSweep(context, sweep);
  const { obligorsJson, asOf, copula, mode, horizon, paths, seed } = sweep.inputs;
  const data = {
    ...sweep.record,
    ...plan,
    ...{ obligorsJson, mode, horizon, paths, seed },
    modelsJson: sweep.modelsJson,
    asOf: dateOf(asOf),
    copula: copula && asJson(copula),
    programVersion: PROGRAM_VERSION,
    createdBy: context.actor.name,
  };
  const numbered = [{ definition: NO_CHANGE, gridValues: [] }, ...sweep.points].map((point, number) => ({
    ...point,
    number,
  }));
  const scenariosJson = JSON.stringify(numbered.slice(plan.baseNumber === 0 ? 0 : 1));
  const queued = await change<{ id: number }>(context, action, describeRun, async (transaction) => {
    const run = await transaction.run.create({ data, omit: RUN_SUMMARY.omit });
    await insertScenarios(transaction, run.id, plan.blocksPerScenario, scenariosJson);
    await queueBlocks(context.database, transaction, run.id);
    return run;
  }).catch((error: unknown) => {
    throw breaksReference(error)
      ? conflict("Something that the sweep uses was deleted meanwhile. Try again.", { reason: "DELETED_MEANWHILE" })
      : error;
  });
  // As it was queued, though a worker may have it already.
  return { ...(await requireRun(context, String(queued.id))), ...queued };
}
