import { yearsBetween } from "../common/days.ts";
import { groupBy, sum } from "../common/lists.ts";
import type { Notice } from "../common/notices.ts";
import { buildModel } from "../model/credit-model.ts";
import { exposureAtDefault } from "../model/exposure.ts";
import type { Guarantee } from "../model/guarantees.ts";
import { bindNames, type Network } from "../model/network.ts";
import type { ObligorTraits, Position } from "../model/positions.ts";
import { applyScenario, nameShocks, shiftRecovery } from "../model/scenario.ts";
import type { Scenario } from "../model/spec.ts";
import { fitToQuotes } from "../pricing/quotes/fit.ts";
import type { BookInputs } from "./inputs.ts";
import { guaranteedShare, inOrderOfId, rosterOf, type Roster } from "./roster.ts";

/** A live position, bound to a network's names. */
export interface Holding {
  position: Position;
  name: number;
  /** Years from `asOf`, if it has a maturity. */
  maturity?: number;
  /** The position's own, under the scenario. */
  recovery?: number;
  /** −1 if there is none. */
  guarantor: number;
  share: number;
}

/** A portfolio bound to a model under a scenario. */
export interface Book {
  roster: Roster;
  unstressed: Network;
  /** Without the links of the guarantee effect. */
  network: Network;
  holdings: Holding[];
  warnings: Notice[];
}

/** Names and holdings stand in the order of the book's rows. */
export const bindBook = (inputs: BookInputs, scenario?: Scenario) => bindRoster(rosterOf(inputs), inputs, scenario);

/** Names stand in order of id, and holdings in an order of their own, so that the order of the rows changes nothing. */
export function bindSortedBook(inputs: BookInputs, scenario?: Scenario): Book {
  return bindRoster(inOrderOfId(rosterOf(inputs)), inputs, scenario);
}

export function bindRoster(roster: Roster, inputs: Pick<BookInputs, "asOf" | "copula">, scenario?: Scenario): Book {
  const model = buildModel({ ...roster.model, copula: inputs.copula ?? roster.model.copula });
  const unstressed = fitToQuotes(bindNames(model, roster.names));
  const network = scenario ? applyScenario(unstressed, scenario) : unstressed;
  const shockOf = nameShocks(unstressed, scenario ?? {});
  const places = new Map<string | undefined, number>();
  network.names.forEach(({ id }, place) => places.set(id, place));
  const years = new Map<string, number>();
  const yearsTo = (day: string) => years.get(day) ?? years.set(day, yearsBetween(inputs.asOf, day)).get(day);
  const holdings = roster.positions.map((position): Holding => {
    const name = places.get(position.obligor)!;
    const { recovery, maturity } = position;
    const share = guaranteedShare(position);
    return {
      position,
      name,
      maturity: maturity === undefined ? undefined : yearsTo(maturity),
      recovery:
        recovery === undefined ? undefined : shiftRecovery(recovery, shockOf(network.names[name]).recoveryShift),
      guarantor: share > 0 ? places.get(position.guarantor)! : -1,
      share,
    };
  });
  return { roster, unstressed, network, holdings, warnings: [...roster.warnings, ...network.warnings] };
}

/** One per debtor and guarantor, in their order, with the largest of its shares. Nothing matures beyond `horizon`. */
export function guaranteesOf({ holdings, network, roster }: Book, horizon = Infinity): Guarantee[] {
  const size = network.names.length;
  const guaranteed = holdings.filter(({ share }) => share > 0);
  const pairs = [...groupBy(guaranteed, ({ name, guarantor }) => name * size + guarantor)].sort(([a], [b]) => a - b);
  return pairs.map(([, covered]) => {
    const { name: debtor, guarantor } = covered[0];
    const share = covered.reduce((largest, holding) => Math.max(largest, holding.share), 0);
    return { debtor, guarantor, share, ...strainOf(covered, roster.traits.get(network.names[guarantor].id), horizon) };
  });
}

/** For how long, and how strongly, a debtor's default sets off `guaranteeEffect` on the guarantor of these holdings. */
export function strainOf(covered: Holding[], guarantor?: ObligorTraits, horizon = Infinity) {
  const until = covered.reduce((last, { maturity = Infinity }) => Math.max(last, maturity), 0);
  const guaranteed = sum(covered.map(({ share, position }) => share * exposureAtDefault(position)));
  const netWorth = guarantor?.netWorth;
  return {
    until: until < horizon ? until : undefined,
    scale: netWorth === undefined || guaranteed >= netWorth ? undefined : guaranteed / netWorth,
  };
}

/** After a default from `rating`. */
export const recoveryOf = ({ names }: Network, holding: Holding, rating: number) =>
  holding.recovery ?? names[holding.name].recovery[rating];
