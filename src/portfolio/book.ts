import { yearsBetween } from "../common/days.ts";
import type { Notice } from "../common/notices.ts";
import { buildModel } from "../model/credit-model.ts";
import type { Guarantee } from "../model/guarantees.ts";
import { bindNames, type Network } from "../model/network.ts";
import type { Position } from "../model/positions.ts";
import { applyScenario, nameShocks, shiftRecovery } from "../model/scenario.ts";
import type { Scenario } from "../model/spec.ts";
import type { BookInputs } from "./inputs.ts";
import { guaranteedShare, rosterOf, type Roster } from "./roster.ts";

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

export function bindBook(inputs: BookInputs, scenario?: Scenario): Book {
  const roster = rosterOf(inputs);
  const unstressed = bindNames(buildModel(roster.model), roster.names);
  const network = scenario ? applyScenario(unstressed, scenario) : unstressed;
  const shockOf = nameShocks(unstressed, scenario ?? {});
  const places = new Map<string | undefined, number>(network.names.map(({ id }, place) => [id, place]));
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

/** One per guaranteed position. */
export const guaranteesOf = (holdings: Holding[]): Guarantee[] =>
  holdings.filter(({ share }) => share > 0).map(({ name, guarantor, share }) => ({ debtor: name, guarantor, share }));

/** After a default from `rating`. */
export const recoveryOf = ({ names }: Network, holding: Holding, rating: number) =>
  holding.recovery ?? names[holding.name].recovery[rating];
