import { groupBy, product, range, sum } from "../../common/lists.ts";
import type { Link } from "../../model/credit-model.ts";
import type { Effect } from "../../model/effects.ts";
import { defaultRating } from "../../model/network.ts";
import type { Speeds } from "./active-effects.ts";
import type { JointSpace } from "./space.ts";
import { generatorsOf } from "./name-states.ts";

/** At least the rate of leaving any joint state, without visiting them. It tells beforehand what a chain will cost. */
export function rateBound(space: JointSpace, speeds: Speeds): number {
  const { network, nameStates, allowance } = space;
  const defaultPlace = defaultRating(network);
  const generators = generatorsOf(network);
  const fastest = network.rates.map((_, rating) =>
    generators.reduce((most, rates) => Math.max(most, -rates[rating][rating]), 0),
  );
  const worstDefaultRate = Math.max(...network.rates.map((row) => row[defaultPlace]));
  const hazardOf = ({ addHazard, transfer }: Effect, source: number) =>
    addHazard * speeds.calendar + transfer * speeds.clocks[source] * worstDefaultRate;
  const holdsUntriggered = (place: number, when: (rating: number) => boolean) =>
    nameStates[place].list.some(({ rating }, held) => held < nameStates[place].untriggered && when(rating));

  const sectors = groupBy(range(network.names.length), (place) => network.names[place].sector);
  const sectorBounds = network.sectorEffects.map(({ sector, effect, compounds }) => {
    const members = sectors.get(sector) ?? [];
    const free = members.filter((place) => holdsUntriggered(place, (rating) => rating === defaultPlace)).length;
    const defaults = Math.max(0, Math.min(members.length - 1, compounds ? free + allowance : 1));
    const hazard = members.reduce((most, place) => Math.max(most, hazardOf(effect, place)), 0);
    return { sector, multiplier: Math.max(1, effect.multiplier) ** defaults, hazard: hazard * defaults };
  });

  /** Of the sources that must be triggered before their links act, no more than the allowance can be. */
  const multiplierOf = (links: Link[]) => {
    const free: number[] = [];
    const limited: number[] = [];
    for (const [source, own] of groupBy(links, ({ source }) => source)) {
      const atRating = (rating: number) =>
        product(own.map(({ when, effect }) => (when[rating] ? effect.multiplier : 1)));
      const most = nameStates[source].list.reduce((most, { rating }) => Math.max(most, atRating(rating)), 1);
      (holdsUntriggered(source, (rating) => atRating(rating) > 1) ? free : limited).push(most);
    }
    return product(free) * product(limited.sort((a, b) => b - a).slice(0, allowance));
  };

  const linksTo = groupBy(network.links, ({ target }) => target);
  const bounds = network.names.map(({ sector, rating }, place) => {
    if (rating === defaultPlace) return 0;
    const links = linksTo.get(place) ?? [];
    const ofSector = sectorBounds.filter((bound) => bound.sector === sector);
    const multiplier = multiplierOf(links) * product(ofSector.map((bound) => bound.multiplier));
    const hazard =
      sum(links.map(({ effect, source }) => hazardOf(effect, source))) + sum(ofSector.map((bound) => bound.hazard));
    return (
      speeds.clocks[place] * multiplier * Math.max(...nameStates[place].list.map(({ rating }) => fastest[rating])) +
      hazard
    );
  });
  return Number.isNaN(sum(bounds)) ? Infinity : sum(bounds);
}
