import { LONGEST_TIME } from "../common/checks.ts";
import { badInput, quote } from "../common/errors.ts";
import { groupBy } from "../common/lists.ts";
import type { Name, Network } from "../model/network.ts";
import { bondPartsByRating } from "../pricing/single-name.ts";
import type { Holding } from "./book.ts";

/** Names with the same key share their curves of default and loss. */
export const curveKey = ({ clock, recovery }: Name) => [clock.constant, ...clock.weights, ...recovery].join();

/**
 * Per holding, its value in each live rating as a bond that starts `start` years after `asOf`, without contagion or
 * guarantees. Undefined for one that has no maturity beyond then.
 */
export function bondValues(network: Network, holdings: Holding[], start: number): (number[] | undefined)[] {
  const values = new Array<number[] | undefined>(holdings.length).fill(undefined);
  const bonds = holdings.flatMap((holding, place) =>
    holding.maturity !== undefined && holding.maturity > start
      ? [{ holding, place, left: holding.maturity - start }]
      : [],
  );
  const tooLong = bonds.find(({ left }) => left > LONGEST_TIME)?.holding.position;
  if (tooLong) {
    throw badInput(
      `A position of ${quote(tooLong.obligor)} has the maturity ${tooLong.maturity}, and bonds are valued for at most ` +
        `${LONGEST_TIME} years. Give a perpetual an earlier day.`,
    );
  }
  const curveKeys = network.names.map(curveKey);
  for (const alike of groupBy(bonds, ({ holding }) => curveKeys[holding.name]).values()) {
    const longest = alike.reduce((most, { left }) => Math.max(most, left), 0);
    const partsAt = bondPartsByRating(network, network.names[alike[0].holding.name], longest);
    for (const { holding, place, left } of alike) {
      const { exposure, coupon = 0 } = holding.position;
      values[place] = partsAt(left).map(({ principal, coupons, recovery, atDefault }) => {
        const recovered = holding.recovery === undefined ? recovery : holding.recovery * atDefault;
        return exposure * (principal + coupon * coupons + recovered);
      });
    }
  }
  return values;
}
