import { checkChoice } from "../common/checks.ts";
import { range } from "../common/lists.ts";
import { gravestFirst, textsOf, type Notice } from "../common/notices.ts";
import type { GuaranteeSpec, ModelSpec, NameSpec, Scenario } from "../model/spec.ts";
import type { Estimate, NameEstimate, Numerics } from "../numerics/estimate.ts";
import type { NameSensitivity } from "../services/market/sensitivities.ts";
import { clockWarnings } from "../services/pricing/clockless.ts";
import * as contracts from "../services/pricing/contracts.ts";
import { guarantyOf } from "../services/pricing/guaranty.ts";
import { bindPricerNow, warningsSoFar } from "../services/pricing/pricer.ts";
import * as probabilities from "../services/pricing/probabilities.ts";
import { fullNumerics, inProcess } from "./computing.ts";
import { MODEL, NAME, NUMERICS, SCENARIO, unknownFieldNotices, type FieldsOf } from "./unknown-fields.ts";
import { warned } from "./warnings.ts";

export interface PricerOptions {
  model: ModelSpec;
  names: NameSpec[];
  scenario?: Scenario;
  numerics?: Partial<Numerics>;
}

export interface BondTerms {
  maturity: number;
  coupon?: number;
  frequency?: number;
  recoveryOf?: "PAR" | "TREASURY";
}

export interface SwapTerms {
  maturity: number;
  frequency?: number;
  spread?: number;
  accrued?: boolean;
}

export interface BasketOptions {
  names?: string[];
  nth?: number;
  seller?: string;
}

/** Each part is computed when it is read. */
export interface Swap {
  readonly protectionLeg: Promise<Estimate>;
  readonly annuity: Promise<Estimate>;
  readonly parSpread: Promise<Estimate>;
  readonly value: Promise<Estimate>;
  readonly triggeredBy: Promise<NameEstimate[]>;
  readonly sensitivities: Promise<NameSensitivity[]>;
  /** The copula's correlation at which `value` equals `upfront`, which is 0 if omitted. */
  impliedCorrelation(upfront?: number): Promise<ImpliedCorrelation>;
}

export type { NameSensitivity };

export interface ImpliedCorrelation {
  /** Null if there is none, or more than one. */
  correlation: Estimate | null;
  /** All of them, in ascending order. */
  solutions: Estimate[];
  warnings: string[];
  notices: Notice[];
}

/** Each part is computed when it is read. */
export interface Guaranty {
  readonly value: Promise<Estimate>;
  readonly mitigation: Promise<Estimate>;
  readonly contagionCost: Promise<Estimate>;
  readonly breakEvenScale: Promise<Estimate | null>;
}

export interface Pricer {
  /** About the inputs, and about the figures asked for so far. */
  readonly warnings: string[];
  readonly notices: Notice[];
  defaultProbability(name: string, horizon: number): Promise<Estimate>;
  ratingDistribution(name: string, horizon: number): Promise<Estimate[]>;
  jointDefaultProbability(names: string[], horizon: number): Promise<Estimate>;
  defaultCount(horizon: number): Promise<Estimate[]>;
  bond(name: string, terms: BondTerms): Promise<Estimate>;
  cds(name: string, terms: SwapTerms, seller?: string): Swap;
  basket(trigger: "DEFAULT" | "JUMP" | "DOWNGRADE", terms: SwapTerms, options?: BasketOptions): Swap;
  tranche(attach: number, detach: number, terms: SwapTerms, options?: { names?: string[] }): Swap;
  guaranty(guarantees: GuaranteeSpec[], maturity: number): Guaranty;
}

const swapTerms = ({ maturity, frequency = 4, spread = 0, accrued = true }: SwapTerms) => ({
  maturity,
  frequency,
  spread,
  accrued,
});

/** It changes the swap itself, since a copy would read every part and so compute it. */
function asSwap(swap: contracts.PricedSwap): Swap {
  const imply = swap.impliedCorrelation;
  const impliedCorrelation = async (upfront?: number) => {
    const implied = await imply(upfront);
    return { ...implied, ...warned(implied.warnings) };
  };
  return Object.assign(swap, { impliedCorrelation });
}

const FIELDS = { model: MODEL, names: NAME, scenario: SCENARIO, numerics: NUMERICS } satisfies FieldsOf<PricerOptions>;

export function pricer(options: PricerOptions): Pricer {
  const { model, names, scenario, numerics } = options;
  const context = inProcess();
  const subject = { model, names, warnings: [...clockWarnings(model, names), ...unknownFieldNotices(options, FIELDS)] };
  const bound = {
    ...bindPricerNow(context, { scenario, numerics: fullNumerics(numerics) }, subject),
    covered: range(names.length),
    onPortfolio: false,
  };
  return {
    get warnings() {
      return textsOf(warningsSoFar(bound));
    },
    get notices() {
      return gravestFirst(warningsSoFar(bound));
    },
    defaultProbability: (name, horizon) => probabilities.defaultProbability(context, bound, name, horizon),
    ratingDistribution: (name, horizon) => probabilities.ratingDistribution(context, bound, name, horizon),
    jointDefaultProbability: (ids, horizon) => probabilities.jointDefaultProbability(context, bound, ids, horizon),
    defaultCount: (horizon) => probabilities.defaultCount(context, bound, horizon),
    bond: (name, { maturity, coupon = 0, frequency = 2, recoveryOf = "PAR" }) =>
      contracts.bond(context, bound, name, {
        maturity,
        coupon,
        frequency,
        recoveryOf: checkChoice("recoveryOf", recoveryOf, ["PAR", "TREASURY"]),
      }),
    cds: (name, terms, seller) => asSwap(contracts.cds(context, bound, name, swapTerms(terms), seller)),
    basket: (trigger, terms, { nth = 1, ...options } = {}) =>
      asSwap(
        contracts.basket(context, bound, {
          ...options,
          trigger: checkChoice("trigger", trigger, ["DEFAULT", "JUMP", "DOWNGRADE"]),
          nth,
          terms: swapTerms(terms),
        }),
      ),
    tranche: (attach, detach, terms, { names } = {}) =>
      asSwap(contracts.tranche(context, bound, { attach, detach, names, terms: swapTerms(terms) })),
    guaranty: (guarantees, maturity) => guarantyOf(context, bound, guarantees, maturity),
  };
}
