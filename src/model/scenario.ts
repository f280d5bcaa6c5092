import { checkBetween, checkInteger, checkRate } from "../common/checks.ts";
import { badInput, listSome, quote } from "../common/errors.ts";
import { groupBy } from "../common/lists.ts";
import { clamp } from "../common/numbers.ts";
import { scaleEffect, type Effect } from "./effects.ts";
import { checkParameter, scaleAffine, type Factor } from "./factors.ts";
import { MOST_RATINGS, scaleDowngrades } from "./generator.ts";
import { defaultRating, nameFinder, refuseUnobservedStarts, type Name, type Network } from "./network.ts";
import type { NameShock, Scenario } from "./spec.ts";

/** The network under a scenario. Scenarios stack: apply another to the result. */
export function applyScenario(network: Network, scenario: Scenario = {}): Network {
  const downgradeScale = checkParameter("scenario.downgradeScale", scenario.downgradeScale ?? 1);
  const contagionScale = checkParameter("scenario.contagionScale", scenario.contagionScale ?? 1);
  const rates = scaleDowngrades(network.rates, downgradeScale);
  const stress = (effect: Effect) => {
    const downgraded = effect.rates ? { ...effect, rates: scaleDowngrades(effect.rates, downgradeScale) } : effect;
    return scaleEffect(downgraded, contagionScale, rates);
  };
  const shockOf = nameShocks(network, scenario);
  const defaulted = new Set(scenario.defaulted);
  const stressed = {
    ...network,
    rates,
    rateShift: network.rateShift + checkRate("scenario.rateShift", scenario.rateShift ?? 0),
    factors: shockFactors(network.factors, scenario),
    names: network.names.map((name) => shockName(name, shockOf(name), defaulted.has(name.id), defaultRating(network))),
    links: network.links.map((link) => ({ ...link, effect: stress(link.effect) })),
    guaranteeEffect: stress(network.guaranteeEffect),
    sectorEffects: network.sectorEffects.map(({ sector, effect }) => ({ sector, effect: stress(effect) })),
  };
  refuseUnobservedStarts(stressed);
  return stressed;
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
      throw badInput(`${field}.sector is ${quote(shock.sector)}, which no name is in. The sectors are: ${held}.`);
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
    throw badInput(`${field}.notches needs a model with ratings. Use clockScale to stress default probabilities.`);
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

function shockName(name: Name, shock: Required<NameShock>, defaults: boolean, defaultPlace: number): Name {
  const { clockScale, notches, recoveryShift } = shock;
  if (!defaults && clockScale === 1 && notches === 0 && recoveryShift === 0) return name;
  const live = name.rating !== defaultPlace;
  const lastLiveRating = live ? clamp(name.rating + notches, 0, defaultPlace - 1) : name.lastLiveRating;
  return {
    ...name,
    rating: live && !defaults ? lastLiveRating : defaultPlace,
    lastLiveRating,
    clock: scaleAffine(name.clock, clockScale),
    recovery: recoveryShift === 0 ? name.recovery : name.recovery.map((value) => shiftRecovery(value, recoveryShift)),
  };
}

function shockFactors(factors: Factor[], { factorShocks = [] }: Scenario): Factor[] {
  const shocked = [...factors];
  factorShocks.forEach(({ factor, scale = 1, shift = 0 }, index) => {
    const field = `scenario.factorShocks[${index}]`;
    const place = factors.findIndex(({ id }) => id === factor);
    if (place < 0) throw badInput(`${field}.factor is ${quote(factor)}, which is not in model.factors.`);
    const initial = shocked[place].initial * checkParameter(`${field}.scale`, scale) + shift;
    shocked[place] = { ...shocked[place], initial: checkParameter(`${field}: the new starting value`, initial) };
  });
  return shocked;
}
