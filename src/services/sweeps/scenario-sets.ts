import { badInput } from "../../common/errors.ts";
import { threadTask } from "../../compute/task.ts";
import type { Scenario } from "../../model/spec.ts";
import { asJson } from "../../store/database.ts";
import type { ScenarioSet } from "../../store/generated/client.ts";
import type { PageRequest } from "../../store/pages.ts";
import { listVersions, type VersionFilter } from "../../store/version-lists.ts";
import { byReference, type VersionReference } from "../../store/versions.ts";
import { type Context } from "../context.ts";
import { deleteVersion, saveVersion } from "../versions.ts";
import { checkScenarioNames, checkScenariosAlone, costOfChecking } from "./check-scenarios.ts";
import { checkScenarioCount } from "./grid.ts";

export const SCENARIO_SET = "scenario set";

const CHECK_ALONE = threadTask("services/sweeps/check-scenarios", checkScenariosAlone);

export function findScenarioSet(context: Context, reference: VersionReference): Promise<ScenarioSet | null> {
  return context.prisma.scenarioSet.findFirst(byReference(reference));
}

export async function listScenarioSets(context: Context, filter: VersionFilter, page: PageRequest) {
  const { prisma } = context;
  return listVersions(prisma, { ...filter, table: "scenario_set" }, page, (selection) =>
    prisma.scenarioSet.findMany(selection),
  );
}

export async function saveScenarioSet(context: Context, key: string, scenarios: Scenario[]): Promise<ScenarioSet> {
  if (scenarios.length === 0)
    throw badInput("scenarios is empty. Give at least one.", { reason: "EMPTY_LIST", path: "scenarios" });
  checkScenarioCount(context.limits, scenarios);
  const warnings = checkScenarioNames(scenarios);
  await context.compute.charge(...costOfChecking(scenarios)).run(CHECK_ALONE, scenarios);
  const names = { action: "saveScenarioSet", kind: SCENARIO_SET, table: "scenario_set" };
  return saveVersion<ScenarioSet>(context, names, key, (transaction, stamp) =>
    transaction.scenarioSet.create({ data: { ...stamp, scenarios: asJson(scenarios), warnings: asJson(warnings) } }),
  );
}

export function deleteScenarioSet(context: Context, reference: Required<VersionReference>): Promise<boolean> {
  const names = { action: "deleteScenarioSet", kind: SCENARIO_SET, usedBy: "a run" };
  return deleteVersion(context, names, reference, (transaction) =>
    transaction.scenarioSet.deleteMany({ where: reference }),
  );
}
