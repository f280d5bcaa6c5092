import { checkBetween, checkInteger, checkRate } from "../common/checks.ts";
import { badInput, listSome, inQuotes } from "../common/errors.ts";
import { groupBy } from "../common/lists.ts";
import { clamp } from "../common/numbers.ts";
import { remembered } from "../common/remembered.ts";
import type { Copula } from "./copula.ts";
import { owing } from "./debts.ts";
import { scaleEffect, type Effect } from "./effects.ts";
import { checkParameter, isConstant, scaleAffine, type Affine, type Factor } from "./factors.ts";
import { MOST_RATINGS, scaleDowngrades } from "./generator.ts";
import { defaultRating, nameFinder, refuseUnobservedStarts, type Name, type Network } from "./network.ts";
import type { NameShock, Scenario } from "./spec.ts";
import { inRating, scaleClockSteps } from "./term-structures.ts";

/** In standard deviations. The chance of a year beyond this is below 1e-23. */
export const LARGEST_COMMON_FACTOR = 10;

/** The network under a scenario, sharing whatever that leaves alone. Scenarios stack: apply another to the result. */
export function applyScenario(network: Network, scenario: Scenario = {}): Network {
  const downgradeScale = checkParameter("scenario.downgradeScale", scenario.downgradeScale ?? 1);
  const contagionScale = checkParameter("scenario.contagionScale", scenario.contagionScale ?? 1);
  const changes = {
    names: shockNames(network, scenario),
    rateShift: network.rateShift + checkRate("scenario.rateShift", scenario.rateShift ?? 0),
    factors: shockFactors(network.factors, scenario),
    copula: fixCommonFactor(network.copula, scenario),
  };
  const scaled = scaleRates(network, downgradeScale, contagionScale);
  const parts = Object.keys(changes) as (keyof typeof changes)[];
  if (parts.every((part) => changes[part] === network[part])) return scaled;
  const stressed = { ...scaled, ...changes };
  refuseUnobservedStarts(stressed);
  return stressed;
}

/** The same law of ratings with a stress of 1, if the stress is constant: it then only scales the generators. */
export function foldConstantStress(network: Network): Network {
  const { stress } = network;
  if (!isConstant(stress) || stress.constant === 1) return network;
  return { ...scaleRates(network, stress.constant, 1), stress: { ...stress, constant: 1 } };
}

function scaleRates(network: Network, downgradeScale: number, contagionScale: number): Network {
  if (downgradeScale === 1 && contagionScale === 1) return network;
  const rates = scaleDowngrades(network.rates, downgradeScale);
  const scale = remembered((effect: Effect) => {
    const downgraded = effect.rates ? { ...effect, rates: scaleDowngrades(effect.rates, downgradeScale) } : effect;
    return scaleEffect(downgraded, contagionScale, rates);
  });
  const withScaledEffect = <Part extends { effect: Effect }>(part: Part) => {
    const effect = scale(part.effect);
    return effect === part.effect ? part : { ...part, effect };
  };
  return {
    ...network,
    rates,
    links: network.links.map(withScaledEffect),
    guaranteeEffect: scale(network.guaranteeEffect),
    sectorEffects: network.sectorEffects.map(withScaledEffect),
    groupEffect: scale(network.groupEffect),
  };
}

function fixCommonFactor(copula: Copula | undefined, { commonFactor }: Scenario): Copula | undefined {
  if (commonFactor === undefined) return copula;
  const path = "scenario.commonFactor";
  checkBetween(path, commonFactor, -LARGEST_COMMON_FACTOR, LARGEST_COMMON_FACTOR);
  if (copula) return { ...copula, commonFactor };
  throw badInput(
    `${path} fixes a copula's factor, but there is no copula. Add model.copula, or use factorShocks or downgradeScale.`,
    {
      reason: "NEEDS_COPULA",
      path,
      values: { value: commonFactor },
    },
  );
}

/** A recovery under a shift, kept within 0 and 1. */
export const shiftRecovery = (recovery: number, shift: number) => clamp(recovery + shift, 0, 1);

/**
 * Checks the scenario's shocks to names, and gives the whole shock to any one name: that to all names, to its sector
 * and to itself. Scales multiply and the rest add.
 */
export function nameShocks(network: Network, scenario: Scenario): (name: Name) => Required<NameShock> {
  const { sectorShocks = [], obligorShocks = [], defaulted = [] } = scenario;
  checkShock("scenario", scenario, network);
  if (defaulted.length + obligorShocks.length > 0) {
    const placeOf = nameFinder(network.names);
    defaulted.forEach((id, index) => placeOf(`scenario.defaulted[${index}]`, id));
    obligorShocks.forEach((shock, index) => {
      placeOf(`scenario.obligorShocks[${index}].obligor`, shock.obligor);
      checkShock(`scenario.obligorShocks[${index}]`, shock, network);
    });
  }
  sectorShocks.forEach((shock, index) => {
    const field = `scenario.sectorShocks[${index}]`;
    if (!network.names.some(({ sector }) => sector === shock.sector)) {
      const held = listSome([...new Set(network.names.flatMap(({ sector }) => sector ?? []))]) || "none";
      throw badInput(`${field}.sector is ${inQuotes(shock.sector)}, which no name is in. The sectors are: ${held}.`, {
        reason: "UNKNOWN_SECTOR",
        path: `${field}.sector`,
        values: { sector: shock.sector },
      });
    }
    checkShock(field, shock, network);
  });
  const bySector = groupBy(sectorShocks, ({ sector }): string | undefined => sector);
  const byObligor = groupBy(obligorShocks, ({ obligor }) => obligor);
  const toAll = combine([scenario]);
  return ({ id, sector }) =>
    bySector.has(sector) || byObligor.has(id)
      ? combine([toAll, ...(bySector.get(sector) ?? []), ...(byObligor.get(id) ?? [])])
      : toAll;
}

function checkShock(field: string, { clockScale = 1, notches = 0, recoveryShift = 0 }: NameShock, network: Network) {
  checkParameter(`${field}.clockScale`, clockScale);
  checkBetween(`${field}.recoveryShift`, recoveryShift, -1, 1);
  checkInteger(`${field}.notches`, notches, -MOST_RATINGS, MOST_RATINGS);
  if (notches !== 0 && !network.rated) {
    throw badInput(`${field}.notches needs a model with ratings. Use clockScale to stress default probabilities.`, {
      reason: "NEEDS_RATINGS",
      path: `${field}.notches`,
    });
  }
}

function combine(shocks: NameShock[]): Required<NameShock> {
  const whole = { clockScale: 1, notches: 0, recoveryShift: 0 };
  for (const { clockScale = 1, notches = 0, recoveryShift = 0 } of shocks) {
    whole.clockScale *= clockScale;
    whole.notches += notches;
    whole.recoveryShift += recoveryShift;
  }
  return whole;
}

function shockNames(network: Network, scenario: Scenario): Name[] {
  const shockOf = nameShocks(network, scenario);
  const defaulted = new Set(scenario.defaulted);
  const defaultPlace = defaultRating(network);
  const scaledClock = remembered((scale: number) => remembered((clock: Affine) => scaleAffine(clock, scale)));
  const shiftedRecovery = remembered((shift: number) =>
    remembered((recovery: number[]) => recovery.map((value) => shiftRecovery(value, shift))),
  );
  const names = network.names.map((name): Name => {
    const { clockScale, notches, recoveryShift } = shockOf(name);
    const defaults = defaulted.size > 0 && defaulted.has(name.id);
    if (!defaults && clockScale === 1 && notches === 0 && recoveryShift === 0) return name;
    const live = name.rating !== defaultPlace;
    const lastLiveRating = live ? clamp(name.rating + notches, 0, defaultPlace - 1) : name.lastLiveRating;
    const shocked = {
      ...name,
      rating: live && !defaults ? lastLiveRating : defaultPlace,
      lastLiveRating,
      clock: clockScale === 1 ? name.clock : scaledClock(clockScale)(name.clock),
      recovery: recoveryShift === 0 ? name.recovery : shiftedRecovery(recoveryShift)(name.recovery),
    };
    if (name.debts && recoveryShift !== 0) {
      const shift = shiftedRecovery(recoveryShift);
      Object.assign(shocked, owing(name.debts.map((debt) => ({ ...debt, recovery: shift(debt.recovery) }))));
    }
    if (name.clockSteps) shocked.clockSteps = scaleClockSteps(name.clockSteps, clockScale);
    if (lastLiveRating === name.lastLiveRating) return shocked;
    return { ...inRating(network.termStructures, shocked, lastLiveRating), rating: shocked.rating };
  });
  return names.every((name, place) => name === network.names[place]) ? network.names : names;
}

function shockFactors(factors: Factor[], { factorShocks = [] }: Scenario): Factor[] {
  if (factorShocks.length === 0) return factors;
  const shocked = [...factors];
  factorShocks.forEach(({ factor, scale = 1, shift = 0 }, index) => {
    const field = `scenario.factorShocks[${index}]`;
    const place = factors.findIndex(({ id }) => id === factor);
    if (place < 0) {
      throw badInput(`${field}.factor is ${inQuotes(factor)}, which is not in model.factors.`, {
        reason: "UNKNOWN_FACTOR",
        path: `${field}.factor`,
        values: { factor },
      });
    }
    const initial = shocked[place].initial * checkParameter(`${field}.scale`, scale) + shift;
    shocked[place] = {
      ...shocked[place],
      initial: checkParameter({ label: `${field}: the new starting value`, path: field }, initial),
    };
  });
  return shocked;
}
