// What a run started with. Positions and stored links are not copied into it, since their versions never change.
import { dayOf } from "../../common/days.ts";
import { readyToSend } from "../../compute/long-lists.ts";
import type { ModelSpec } from "../../model/spec.ts";
import type { Copula, LossMode, RiskInputs } from "../../portfolio/inputs.ts";
import type { Context } from "../context.ts";
import { storedFields } from "../models/stored-fields.ts";
import type { RiskRequest } from "../risk/inputs.ts";
import { positionsOf } from "../risk/loaded-books.ts";
import { noSuchRun } from "./runs.ts";

type Models = Pick<RiskInputs, "model" | "revaluation">;

/** Only the model's links act, and only those that the request gave are written. */
export function modelsAsJson({ model, revaluation }: Models, request: RiskRequest): string {
  return JSON.stringify({
    model: { ...model, links: request.model.links },
    revaluation: revaluation && { ...revaluation, links: undefined },
  });
}

export async function loadPinnedInputs(
  context: Context,
  id: number,
): Promise<{ inputs: RiskInputs; modelsJson: string }> {
  const run = await context.prisma.run.findUnique({ where: { id } });
  if (!run) throw noSuchRun(String(id));
  const { horizon, paths, seed, modelsJson, obligorsJson } = run;
  const { model, revaluation } = JSON.parse(modelsJson) as Models;
  const inputs = {
    model: await withLinks(context, model, run.modelId),
    revaluation,
    positionsJson: await positionsOf(context, run.portfolioId),
    obligorsJson,
    asOf: dayOf(run.asOf),
    copula: (run.copula as Copula | null) ?? undefined,
    mode: run.mode as LossMode,
    horizon,
    paths,
    seed,
  };
  return { inputs, modelsJson };
}

async function withLinks(context: Context, model: ModelSpec, baseId: number | null): Promise<ModelSpec> {
  if (!model.links && baseId !== null) return { ...model, links: (await storedFields(context, baseId)).links };
  await readyToSend(model.links);
  return model;
}
