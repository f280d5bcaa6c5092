import type { Network } from "../model/network.ts";
import type { DefaultPayment } from "./situation.ts";

/** An amount that is at risk on a name. */
export interface Loan {
  name: number;
  exposure: number;
  /** The part of the exposure that no collateral covers. All of it if omitted. */
  unsecured?: number;
  /** It is at risk until then. */
  maturity?: number;
  recovery?: number;
  guarantee?: { guarantor: number; share: number };
}

export const notionalLoans = ({ names }: Network): Loan[] =>
  names.map(({ notional }, name) => ({ name, exposure: notional }));

/** The losses up to `by`. A guarantor that is alive then pays its share. */
export const lossClaims = (loans: Loan[], by: number): DefaultPayment[] =>
  loans.map(({ name, exposure, unsecured = exposure, maturity = by, recovery, guarantee }) => ({
    name,
    by: Math.min(by, maturity),
    amount: unsecured,
    isLoss: true,
    recovery,
    guarantee: guarantee && { ...guarantee, at: by },
  }));
