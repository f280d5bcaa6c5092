// Inputs that were given and change nothing. Whoever gave one believes that the figures allow for it.
import { someOf } from "../../common/errors.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { isInert } from "../../model/effects.ts";
import type { Network } from "../../model/network.ts";
import type { ModelSpec, Scenario } from "../../model/spec.ts";

/** `why` completes "`path` does nothing, because". */
export const idle = (path: string, why: string, values?: Notice["values"]) =>
  caution(`${path} does nothing, because ${why}.`, { reason: "IDLE_INPUT", path, values });

export const hasEffects = ({ links, sectorEffects, guaranteeEffect, groupEffect }: Network) =>
  !isInert(guaranteeEffect) ||
  !isInert(groupEffect) ||
  sectorEffects.some(({ effect }) => !isInert(effect)) ||
  links.some(({ effect }) => !isInert(effect));

/** The parts of a model that no calculation can use. `network` is the model's, before any scenario. */
export function idleModelNotices(model: ModelSpec, network: Network): Notice[] {
  return [...idleFactorNotices(network), ...emptyEffectNotices(model, network), ...overriddenRateNotices(model)];
}

function idleFactorNotices({ factors, jumpSources, names, stress, shortRate }: Network): Notice[] {
  const loads = (factor: number) =>
    stress.weights[factor] > 0 || shortRate.weights[factor] > 0 || names.some(({ clock }) => clock.weights[factor] > 0);
  const unloaded = factors.filter((_, place) => !loads(place)).map(({ id }) => id);
  const unheard = jumpSources
    .filter((_, place) => factors.every(({ jumpWeights }) => jumpWeights[place] === 0))
    .map(({ id }) => id);
  const notices: Notice[] = [];
  if (unloaded.length > 0) {
    notices.push(
      caution(
        `These factors do nothing, because no clock, stress or short rate loads on them: ${someOf(unloaded)}. ` +
          "Add them to the loadings of model.clock or model.stress.",
        { reason: "IDLE_INPUT", path: "model.factors", values: { factors: unloaded } },
      ),
    );
  }
  if (unheard.length > 0) {
    notices.push(
      caution(`These jump sources do nothing, because no factor has them in its jumps: ${someOf(unheard)}.`, {
        reason: "IDLE_INPUT",
        path: "model.jumpSources",
        values: { jumpSources: unheard },
      }),
    );
  }
  return notices;
}

function emptyEffectNotices(model: ModelSpec, network: Network): Notice[] {
  const why = "it has no multiplier, addHazard, transfer or generator that changes a rate";
  const notices = (["guaranteeEffect", "groupEffect"] as const)
    .filter((part) => model[part] && isInert(network[part]))
    .map((part) => idle(`model.${part}`, why, { isEmpty: true }));
  for (const part of ["links", "sectorEffects"] as const) {
    const count = network[part].filter(({ effect }) => isInert(effect)).length;
    if (count === 0) continue;
    notices.push(
      caution(`In ${count} of model.${part} the effect does nothing, because ${why}.`, {
        reason: "IDLE_INPUT",
        path: `model.${part}`,
        values: { count },
      }),
    );
  }
  return notices;
}

export function overriddenRateNotices({ shortRate, discountCurve }: ModelSpec): Notice[] {
  if (!shortRate?.constant || !discountCurve?.length) return [];
  return [idle("model.shortRate.constant", "model.discountCurve takes its place")];
}

/** Whether any of a scenario's shocks, to all names, to a sector or to an obligor, sets `part` to do something. */
export function shocksNames(scenario: Scenario, part: "notches" | "clockScale" | "recoveryShift"): boolean {
  const neutral = part === "clockScale" ? 1 : 0;
  const { sectorShocks = [], obligorShocks = [] } = scenario;
  return [scenario, ...sectorShocks, ...obligorShocks].some((shock) => (shock[part] ?? neutral) !== neutral);
}

export function idleContagionNotices({ contagionScale = 1 }: Scenario, modelHasEffects: boolean): Notice[] {
  return contagionScale === 1 || modelHasEffects ? [] : [idle("scenario.contagionScale", "the model has no effects")];
}
