import { Catalogue } from "../../common/buckets.ts";
import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { unnamed, type Notice } from "../../common/notices.ts";
import { isInert } from "../../model/effects.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import type { Book } from "../book.ts";
import type { Copula } from "../inputs.ts";
import type { LossTable } from "../loss-table.ts";
import { aimAtTail, type Tilt } from "./importance.ts";
import { buildLadders, type Ladders } from "./ladders.ts";
import { Thresholds } from "./thresholds.ts";

/** In the units of `Compute.charge`. */
const WORK_PER_PATH = 60;
const WORK_PER_BAND = 4;
const WORK_PER_SECTOR = 4;

export interface CopulaPlan {
  copula: Copula;
  /** 1 if all sectors share one factor. Obligors without a sector make up one more. */
  sectorCount: number;
  ladders: Ladders;
  tilt?: Tilt;
  /** A rough cost per path, in the units of `Compute.charge`. */
  work: number;
}

export function planCopula(book: Book, table: LossTable, copula: Copula, horizon: number): CopulaPlan {
  const { unstressed, network } = book;
  const sectors = new Catalogue<string | undefined>();
  const sectorOf = network.names.map(({ sector }) =>
    sectors.placeOf(copula.sectorCorrelation < 1 ? sector : undefined),
  );
  // A name's random numbers follow from its slot, so no scenario may change the order.
  const before = unstressed.names;
  const order = range(before.length).sort(
    (a, b) =>
      sectorOf[a] - sectorOf[b] ||
      before[a].rating - before[b].rating ||
      before[a].clock.constant - before[b].clock.constant,
  );
  const thresholds = new Thresholds(network, copula.degreesOfFreedom);
  const ladders = buildLadders({ names: network.names, order, sectorOf, table, thresholds, horizon });
  const sectorCount = sectors.values.length;
  return {
    copula,
    sectorCount,
    ladders,
    tilt: aimAtTail(book, copula, horizon, sectorOf, sectorCount),
    work: WORK_PER_PATH + WORK_PER_BAND * ladders.bandCount + WORK_PER_SECTOR * sectorCount + ladders.moves,
  };
}

/** Refuses a model that a copula cannot stand for, and warns of what it reads in a way of its own. */
export function checkCopulaModel(network: Network, copula: Copula): Notice[] {
  const { factors, links, sectorEffects, guaranteeEffect, names } = network;
  const effects = [guaranteeEffect, ...[...links, ...sectorEffects].map(({ effect }) => effect)];
  if (factors.length > 0 || !effects.every(isInert)) {
    throw badInput(
      `A copula needs a model with no factors or effects, but this one has ${factors.length > 0 ? "factors" : "effects"}. ` +
        "Leave out the copula, so that they make the dependence, or take them out of the model.",
    );
  }
  const warnings: Notice[] = [];
  if (names[0].recovery.some((recovery) => recovery !== names[0].recovery[defaultRating(network) - 1])) {
    warnings.push(
      unnamed("A copula has no ratings between now and default, so recoveries follow the starting rating."),
    );
  }
  if (copula.sectorCorrelation < 1) {
    const unassigned = names.filter(({ sector }) => sector === undefined).length;
    if (new Set(names.map(({ sector }) => sector)).size === 1) {
      warnings.push(unnamed("All obligors are in one sector, so copula.sectorCorrelation does nothing."));
    } else if (unassigned > 0)
      warnings.push(unnamed(`${unassigned} obligors have no sector, and share one common factor.`));
  }
  return warnings;
}
