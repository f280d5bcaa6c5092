import { gravestFirst, type Notice } from "../common/notices.ts";
import { isInert } from "../model/effects.ts";
import { withGuaranteeLinks } from "../model/guarantees.ts";
import type { Scenario } from "../model/spec.ts";
import { planChain } from "../simulation/chain/chain-plan.ts";
import { riskAssumptions } from "./assumptions/risk.ts";
import { bindBook, guaranteesOf, type Book } from "./book.ts";
import { checkCopulaModel, planCopula } from "./copula/plan.ts";
import { groupNames, type Grouping, type Groups } from "./groups.ts";
import { checkRiskSettings, type RiskInputs, type Variant } from "./inputs.ts";
import { atRiskUntil, lossTable } from "./loss-table.ts";
import { nameStakes, stakesOf, type Stakes } from "./measures/stakes.ts";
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
  const { copula, horizon, paths, seed } = inputs;
  const book = bindVariant(inputs, variant);
  const warnings = [...book.warnings, ...(copula ? checkCopulaModel(book.unstressed, copula) : [])];
  const values = inputs.mode === "MIGRATION" ? revalue(inputs, book, variant.scenario, warnings) : undefined;
  const table = lossTable(book, horizon, values);
  const network = withGuaranteeLinks(book.network, guaranteesOf(book.holdings));
  const hasContagion = [...network.links, ...network.sectorEffects].some(({ effect }) => !isInert(effect));
  warnings.push(...riskAssumptions(inputs, book, variant.scenario));
  const plan = copula ? planCopula(book, table, copula, horizon) : planChain(network, horizon, atRiskUntil(table));
  return {
    simulation: { id: crypto.randomUUID(), plan, table, paths, seed },
    groups: groupNames(book),
    hasContagion,
    hasGuarantees: table.guaranteed,
    stakes: stakesOf(book),
    nameStakes: nameStakes(book, book.network).loss,
    warnings: gravestFirst(warnings),
  };
}

export function bindVariant(inputs: RiskInputs, { scenario, withoutGuarantees }: Variant): Book {
  const other = inputs.mode === "MIGRATION" ? inputs.revaluation : undefined;
  const book = bindBook(inputs, scenario && forModel(scenario, inputs.model, other));
  if (!withoutGuarantees) return book;
  return { ...book, holdings: book.holdings.map((holding) => ({ ...holding, guarantor: -1, share: 0 })) };
}

function revalue(inputs: RiskInputs, book: Book, scenario: Scenario | undefined, warnings: Notice[]) {
  const network = revaluationNetwork(inputs, book, scenario);
  warnings.push(...network.warnings);
  return bondValues(network, book.holdings, inputs.horizon);
}
