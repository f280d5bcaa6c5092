import { checkNonNegative } from "../../common/checks.ts";
import { textsOf, type Notice } from "../../common/notices.ts";
import type { Scenario } from "../../model/spec.ts";
import type { RunScenario } from "../../store/generated/client.ts";
import { storedNotices } from "../../store/notices.ts";
import type { Context } from "../context.ts";
import type { ComparisonReader } from "../risk/reader.ts";
import type { Run, RunStatus } from "./runs.ts";
import { StoredLosses } from "./stored-losses.ts";
import { StoredRisk } from "./stored-risk.ts";

/** Some of a run's scenarios, in order. */
export interface ScenarioRange {
  afterNumber: number;
  first?: number;
}

export interface NumberedScenario {
  number: number;
  name?: string;
  definition: Scenario;
  gridValues: number[];
}

export interface ScenarioState extends NumberedScenario {
  status: RunStatus;
  error: string | null;
}

export interface ScenarioResult extends NumberedScenario {
  risk: StoredRisk;
  /** Those of its risk that the run as a whole does not have. */
  ownWarnings: Notice[];
  /** Missing unless the base has finished. */
  change?: ComparisonReader;
}

export async function scenarioStates(context: Context, run: Run, range: ScenarioRange): Promise<ScenarioState[]> {
  const rows = await findScenarios(context, run, range);
  return rows.map((row) => ({ ...numbered(row), status: statusOf(run, row), error: row.error }));
}

export async function scenarioResults(context: Context, run: Run, range: ScenarioRange): Promise<ScenarioResult[]> {
  const rows = await findScenarios(context, run, range, { blocksLeft: 0 });
  const hasBase = rows.length > 0 && (await baseRisk(context, run)) !== undefined;
  return rows.map((row) => {
    const result = resultOf(context, run, row);
    return { ...result, change: hasBase ? result.risk.changeFromBase() : undefined };
  });
}

export async function baseRisk(context: Context, run: Run): Promise<StoredRisk | undefined> {
  const where = { runId: run.id, number: run.baseNumber, blocksLeft: 0 };
  const row = await context.prisma.runScenario.findFirst({ where });
  return row ? resultOf(context, run, row).risk : undefined;
}

export async function finishedCounts({ prisma }: Context, runIds: readonly number[]): Promise<number[]> {
  const where = { runId: { in: [...runIds] }, number: { gt: 0 }, blocksLeft: 0 };
  const groups = await prisma.runScenario.groupBy({ by: "runId", where, _count: true });
  const counts = new Map(groups.map(({ runId, _count }) => [runId, _count]));
  return runIds.map((id) => counts.get(id) ?? 0);
}

function findScenarios({ prisma }: Context, run: Run, { afterNumber, first }: ScenarioRange, filter = {}) {
  return prisma.runScenario.findMany({
    where: { runId: run.id, number: { gt: checkNonNegative("afterNumber", afterNumber) }, ...filter },
    orderBy: { number: "asc" },
    take: first && checkNonNegative("first", first),
  });
}

function numbered({ number, gridValues, ...row }: RunScenario): NumberedScenario {
  const definition = row.definition as Scenario;
  return { number, name: definition.name, definition, gridValues };
}

function resultOf(context: Context, run: Run, row: RunScenario): ScenarioResult {
  const losses = new StoredLosses(context, run, row.number);
  const warnings = storedNotices(row);
  const ofRun = new Set(textsOf(storedNotices(run)));
  const ownWarnings = warnings.filter(({ message }) => !ofRun.has(message));
  return { ...numbered(row), ownWarnings, risk: new StoredRisk(losses, row.definition as Scenario, warnings) };
}

function statusOf(run: Run, { error, blocksLeft }: RunScenario): RunStatus {
  if (error !== null) return "FAILED";
  if (blocksLeft === 0) return "SUCCEEDED";
  if (run.status === "CANCELLED") return "CANCELLED";
  return blocksLeft < run.blocksPerScenario ? "RUNNING" : "QUEUED";
}
