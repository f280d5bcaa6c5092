import { gravestFirst, type Notice } from "../common/notices.ts";
import type { Scenario } from "../model/spec.ts";
import { riskAssumptions } from "./assumptions/risk.ts";
import { bindSortedBook, type Book } from "./book.ts";
import { groupNames, type Grouping, type Groups } from "./groups.ts";
import { checkRiskSettings, type RiskInputs, type Variant } from "./inputs.ts";
import { nameStakes, stakesOf, type Stakes } from "./measures/stakes.ts";
import { planLosses } from "./plan-losses.ts";
import { bondValues, forModel, revaluationNetwork } from "./revaluation.ts";
import type { LossSimulation } from "./simulate.ts";

export interface PreparedBook {
  simulation: LossSimulation;
  groups: Record<Grouping, Groups>;
  /** Whether taking each away can change a loss. */
  hasContagion: boolean;
  hasGuarantees: boolean;
  stakes: Stakes;
  /** What each name's default would lose, in the order of `Groups.groupOf`. */
  nameStakes: Float64Array;
  warnings: Notice[];
}

/** Checks everything, and lays the book out for simulation. */
export function prepareBook({ inputs, variant = {} }: { inputs: RiskInputs; variant?: Variant }): PreparedBook {
  checkRiskSettings(inputs);
  const { horizon, paths, seed } = inputs;
  const book = bindVariant(inputs, variant);
  const warnings = [...book.warnings];
  const values = inputs.mode === "MIGRATION" ? revalue(inputs, book, variant.scenario, warnings) : undefined;
  const { plan, table, hasContagion } = planLosses({ book, horizon, values });
  warnings.push(...riskAssumptions(inputs, book, variant.scenario));
  return {
    simulation: { id: crypto.randomUUID(), plan, table, paths, seed },
    groups: groupNames(book),
    hasContagion,
    hasGuarantees: table.guaranteed,
    stakes: stakesOf(book, table),
    nameStakes: nameStakes(book, book.network).loss,
    warnings: gravestFirst(warnings),
  };
}

export function bindVariant(inputs: RiskInputs, { scenario, withoutGuarantees }: Variant): Book {
  const other = inputs.mode === "MIGRATION" ? inputs.revaluation : undefined;
  const book = bindSortedBook(inputs, scenario && forModel(scenario, inputs.model, other));
  if (!withoutGuarantees) return book;
  return { ...book, holdings: book.holdings.map((holding) => ({ ...holding, guarantor: -1, share: 0 })) };
}

/** The bond values of migration losses. It adds to `warnings`. */
export function revalue(inputs: RiskInputs, book: Book, scenario: Scenario | undefined, warnings: Notice[]) {
  const network = revaluationNetwork(inputs, book, scenario);
  warnings.push(...network.warnings);
  return bondValues(network, book.holdings, inputs.horizon);
}
