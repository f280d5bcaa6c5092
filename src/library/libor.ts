import type { Notice } from "../common/notices.ts";
import type { Estimate, Numerics } from "../numerics/estimate.ts";
import type { LiborSpec } from "../libor/spec.ts";
import { checkLiborModel } from "../services/libor/checked-model.ts";
import { LiborPricer as Engine } from "../services/libor/pricer.ts";
import { fullNumerics, inProcess } from "./computing.ts";
import { warnedLater } from "./warnings.ts";

export interface LiborBondTerms {
  rating: string;
  maturity: number;
}

export interface LiborOptionTerms {
  /** If omitted, the contract is on the default-free rate. */
  rating?: string;
  strike: number;
  start: number;
  end: number;
}

/** Prices that are asked for together, as with `Promise.all`, share one simulation. */
export interface LiborPricer {
  simulatedBond(terms: LiborBondTerms): Promise<Estimate>;
  survival(terms: LiborBondTerms): Promise<Estimate>;
  cdsPremium(terms: LiborBondTerms): Promise<Estimate>;
  cap(terms: LiborOptionTerms): Promise<Estimate>;
  floor(terms: LiborOptionTerms): Promise<Estimate>;
  swap(terms: LiborOptionTerms): Promise<Estimate>;
  warnings(): Promise<string[]>;
  notices(): Promise<Notice[]>;
}

export async function liborPricer(options: { model: LiborSpec; numerics?: Partial<Numerics> }): Promise<LiborPricer> {
  const context = inProcess();
  const engine = new Engine(context, await checkLiborModel(context, options.model), fullNumerics(options.numerics));
  return {
    simulatedBond: (terms) => engine.simulatedBond(terms),
    survival: (terms) => engine.survival(terms),
    cdsPremium: (terms) => engine.cdsPremium(terms),
    cap: (terms) => engine.price("CAP", terms),
    floor: (terms) => engine.price("FLOOR", terms),
    swap: (terms) => engine.price("SWAP", terms),
    ...warnedLater(() => engine.warnings()),
  };
}
