// What a default puts at risk, and what it loses. Every default loss in the product follows from here.
import { MOST_QUOTED, someOf } from "../common/errors.ts";
import { caution, type Notice } from "../common/notices.ts";
import type { Position } from "./position-fields.ts";

type Amounts = Pick<Position, "exposure" | "undrawn" | "conversionFactor" | "collateral">;

/** The part of the undrawn amount that is drawn by the time of a default. */
export const convertedUndrawn = ({ undrawn = 0, conversionFactor = 1 }: Amounts) => conversionFactor * undrawn;

/** EAD = exposure + conversionFactor × undrawn. `outstanding` is the share of the drawn amount that is not yet repaid. */
export const exposureAtDefault = (position: Amounts, outstanding = 1) =>
  outstanding * position.exposure + convertedUndrawn(position);

/** (1 − recovery) × max(EAD − collateral, 0). */
export const lossAtDefault = (position: Amounts, recovery: number, outstanding = 1) =>
  (1 - recovery) * Math.max(exposureAtDefault(position, outstanding) - (position.collateral ?? 0), 0);

/** The loss as a share of EAD. Where nothing is at risk, it is 1 − recovery. */
export function lossGivenDefault(position: Amounts, recovery: number): number {
  if (!position.collateral || exposureAtDefault(position) === 0) return 1 - recovery;
  return lossAtDefault(position, recovery) / exposureAtDefault(position);
}

/** A position that matured by `asOf` counts as repaid. */
export const isLive = ({ maturity }: Position, asOf: string) => maturity === undefined || maturity > asOf;

export function conversionWarnings(positions: readonly Position[]): Notice[] {
  const assumed = positions.filter(({ undrawn, conversionFactor }) => undrawn && conversionFactor === undefined);
  if (assumed.length === 0) return [];
  const undrawn = assumed.reduce((total, position) => total + convertedUndrawn(position), 0);
  const obligors = [...new Set(assumed.map(({ obligor }) => obligor))];
  const values = { count: assumed.length, undrawn, names: obligors.slice(0, MOST_QUOTED) };
  return [
    caution(
      `There is no conversionFactor for the undrawn amounts of ${someOf(obligors)}, so all ` +
        `${undrawn.toLocaleString("en-US")} of them counts as drawn at default. Give one to count less.`,
      { reason: "CONVERSION_FACTOR_ASSUMED", path: "positions", values },
    ),
  ];
}
