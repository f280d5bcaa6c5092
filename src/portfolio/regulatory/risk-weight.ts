// Basel's risk-weight functions of the internal-ratings approach (Basel Framework, CRE31 and CRE32), without the
// scaling factor of 1.06.
import { clamp } from "../../common/numbers.ts";
import type { AssetClass } from "../../model/position-fields.ts";
import { normalCdf, normalQuantile } from "../../numerics/normal.ts";

/** Whose risk a position, or its guaranteed share, carries. */
export interface Party {
  /** Over one year, and floored. */
  pd: number;
  assetClass: AssetClass;
  /** Millions of euros. */
  sales?: number;
}

/** The maturity factor has a pole near a PD of 0.0003%, so its slope is never worked out below this. */
export const LOWEST_PD_OF_SLOPE = 1e-5;
/** Years, for a position without a maturity. */
export const USUAL_MATURITY = 2.5;
const STRESS = normalQuantile(0.999);

/** From `highest` at a PD of 0 down to `lowest` at a PD of 1. */
function falling(pd: number, decay: number, lowest: number, highest: number): number {
  const weight = Math.expm1(-decay * pd) / Math.expm1(-decay);
  return lowest * weight + highest * (1 - weight);
}

const corporate = ({ pd }: Party) => falling(pd, 50, 0.12, 0.24);
const smallFirm = ({ sales = 50 }: Party) => 0.04 * (1 - (clamp(sales, 5, 50) - 5) / 45);

const CLASSES: Record<AssetClass, { floor: number; isRetail: boolean; correlation: (party: Party) => number }> = {
  CORPORATE: { floor: 0.0005, isRetail: false, correlation: (party) => corporate(party) - smallFirm(party) },
  SOVEREIGN: { floor: 0, isRetail: false, correlation: corporate },
  FINANCIAL: { floor: 0.0005, isRetail: false, correlation: (party) => 1.25 * corporate(party) },
  MORTGAGE: { floor: 0.0005, isRetail: true, correlation: () => 0.15 },
  REVOLVING_RETAIL: { floor: 0.001, isRetail: true, correlation: () => 0.04 },
  OTHER_RETAIL: { floor: 0.0005, isRetail: true, correlation: ({ pd }) => falling(pd, 35, 0.03, 0.16) },
};

export const isRetail = (assetClass: AssetClass = "CORPORATE") => CLASSES[assetClass].isRetail;

export function partyOf(pd: number, { assetClass = "CORPORATE", sales }: Partial<Omit<Party, "pd">>): Party {
  return { pd: Math.max(pd, CLASSES[assetClass].floor), assetClass, sales };
}

/** 12.5 K, as a fraction. `maturity` is in years. */
export function riskWeight(party: Party, lgd: number, maturity = USUAL_MATURITY): number {
  const { pd, assetClass } = party;
  if (pd === 0) return 0;
  const correlation = CLASSES[assetClass].correlation(party);
  const stressed = normalCdf((normalQuantile(pd) + Math.sqrt(correlation) * STRESS) / Math.sqrt(1 - correlation));
  const slope = (0.11852 - 0.05478 * Math.log(Math.max(pd, LOWEST_PD_OF_SLOPE))) ** 2;
  const maturityFactor = isRetail(assetClass) ? 1 : (1 + (clamp(maturity, 1, 5) - 2.5) * slope) / (1 - 1.5 * slope);
  return 12.5 * lgd * Math.max(0, stressed - pd) * maturityFactor;
}
