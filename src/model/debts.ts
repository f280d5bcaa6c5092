// A name that stands for several positions. A shift of recoveries stops at 0 and 1 for each, and leaves collateral
// alone, so the name's one recovery must be worked out again from theirs.

/** Those of a name's positions that share a recovery. */
export interface Debt {
  /** The share of the name's notional that they make up, less what their collateral covers. */
  unsecured: number;
  /** By the rating held just before default. */
  recovery: number[];
}

/** Per rating, the loss at default as a share of the notional. With `shares`, only that much of each debt counts. */
export function lossRates(debts: readonly Debt[], shares?: readonly number[]): number[] {
  return debts[0].recovery.map((_, rating) =>
    debts.reduce(
      (loss, debt, place) => loss + (shares?.[place] ?? 1) * debt.unsecured * (1 - debt.recovery[rating]),
      0,
    ),
  );
}

/** A name's `debts`, and the `recovery` that keeps their loss at default. */
export const owing = (debts: Debt[]) => ({ debts, recovery: lossRates(debts).map((loss) => Math.max(0, 1 - loss)) });
