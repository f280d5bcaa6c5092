import type { Day } from "../common/days.ts";
import { gravestFirst, textsOf, type Notice } from "../common/notices.ts";
import { survivalTo, valueStandardCds, type StandardCdsFigures } from "../pricing/standard-cds/standard-cds.ts";
import type { CdsMarket, CdsQuote, StandardCdsTrade } from "../pricing/standard-cds/terms.ts";

export type { CdsMarket, CdsQuote, StandardCdsTrade };

export interface StandardCds extends StandardCdsFigures {
  /** The probability of no default from the trade date to `date`. */
  survival(date: Day): number;
  warnings: string[];
  notices: Notice[];
}

/** A single-name CDS under the ISDA standard model. Values are to the buyer of protection, at settlement. */
export function standardCds(trade: StandardCdsTrade, market: CdsMarket): StandardCds {
  const { tradeDate, hazards, warnings, ...figures } = valueStandardCds({ trade, market });
  return {
    ...figures,
    survival: (date) => survivalTo({ tradeDate, hazards }, date),
    warnings: textsOf(warnings),
    notices: gravestFirst(warnings),
  };
}
