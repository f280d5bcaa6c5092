import { badInput, listSome, quote } from "../common/errors.ts";
import { gravestFirst, unnamed, type Notice } from "../common/notices.ts";
import { buildModel } from "../model/credit-model.ts";
import { isInert } from "../model/effects.ts";
import { isConstant } from "../model/factors.ts";
import { withGuaranteeLinks } from "../model/guarantees.ts";
import { bindNames, defaultRating, type Network } from "../model/network.ts";
import { applyScenario } from "../model/scenario.ts";
import type { ModelSpec, Scenario } from "../model/spec.ts";
import { planChain } from "../simulation/chain/chain-plan.ts";
import { bindBook, guaranteesOf, type Book } from "./book.ts";
import { checkCopulaModel, planCopula } from "./copula/plan.ts";
import { groupNames, type Grouping, type Groups } from "./groups.ts";
import { checkRiskSettings, type RiskInputs, type Variant } from "./inputs.ts";
import { atRiskUntil, lossTable } from "./loss-table.ts";
import { bondValues } from "./revaluation.ts";
import type { LossSimulation } from "./simulate.ts";

export interface PreparedBook {
  simulation: LossSimulation;
  groups: Record<Grouping, Groups>;
  /** Whether taking each away can change a loss. */
  hasContagion: boolean;
  hasGuarantees: boolean;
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
  warnings.push(...bookWarnings(inputs, book), ...idleShockWarnings(inputs, variant.scenario ?? {}, book));
  if (!copula && !hasContagion && network.names.length > 1 && network.names.every(({ clock }) => isConstant(clock))) {
    warnings.push(unnamed("With no copula, factors or effects, obligors default independently, so the tail is thin."));
  }
  const plan = copula ? planCopula(book, table, copula, horizon) : planChain(network, horizon, atRiskUntil(table));
  return {
    simulation: { id: crypto.randomUUID(), plan, table, paths, seed },
    groups: groupNames(book),
    hasContagion,
    hasGuarantees: table.guaranteed,
    warnings: gravestFirst(warnings),
  };
}

export function bindVariant(inputs: RiskInputs, { scenario, withoutGuarantees }: Variant): Book {
  const other = inputs.mode === "MIGRATION" ? inputs.revaluation : undefined;
  const book = bindBook(inputs, scenario && forModel(scenario, inputs.model, other));
  if (!withoutGuarantees) return book;
  return { ...book, holdings: book.holdings.map((holding) => ({ ...holding, guarantor: -1, share: 0 })) };
}

/** The scenario without its shocks to factors that only the `other` model has. */
function forModel(scenario: Scenario, model: ModelSpec, other?: ModelSpec): Scenario {
  const has = (spec: ModelSpec | undefined, factor: string) => spec?.factors?.some(({ id }) => id === factor);
  const factorShocks = scenario.factorShocks?.filter(({ factor }) => has(model, factor) || !has(other, factor));
  return { ...scenario, factorShocks };
}

function revalue(inputs: RiskInputs, book: Book, scenario: Scenario | undefined, warnings: Notice[]) {
  const network = revaluationNetwork(inputs, book, scenario);
  warnings.push(...network.warnings);
  const undated = book.holdings.filter(({ maturity }) => maturity === undefined).length;
  if (undated > 0) {
    warnings.push(
      unnamed(`${undated} positions have no maturity, so they end at the horizon and lose only by default.`),
    );
  }
  return bondValues(network, book.holdings, inputs.horizon);
}

function revaluationNetwork({ model, revaluation }: RiskInputs, book: Book, scenario?: Scenario): Network {
  if (!revaluation) return book.network;
  const pricing = buildModel({ ...revaluation, links: undefined });
  const { ratings } = book.network;
  if (pricing.ratings.join("\n") !== ratings.join("\n")) {
    throw badInput(
      `revaluation must have the model's ratings in their order (${ratings.join(", ")}), but has ` +
        `${pricing.ratings.join(", ")}. It inherits nothing from model: give it a calibration or generator of its own.`,
    );
  }
  const network = bindNames(pricing, book.roster.names);
  return scenario ? applyScenario(network, forModel(scenario, revaluation, model)) : network;
}

function bookWarnings({ mode, revaluation, asOf }: RiskInputs, { unstressed, holdings }: Book): Notice[] {
  const warnings: Notice[] = [];
  if (revaluation && mode === "DEFAULT") warnings.push(unnamed("revaluation is not used, because mode is DEFAULT."));
  const fallen = holdings.filter(({ name }) => unstressed.names[name].rating === defaultRating(unstressed));
  if (fallen.length > 0) {
    const ids = listSome([...new Set(fallen.map(({ position }) => quote(position.obligor)))], 5);
    const effect = mode === "DEFAULT" ? "a loss on every path" : "no further loss of value";
    warnings.push(unnamed(`Already in default on ${asOf}, with ${effect}: ${ids}.`));
  }
  return warnings;
}

function idleShockWarnings({ mode }: RiskInputs, scenario: Scenario, { unstressed }: Book): Notice[] {
  const { rateShift = 0, contagionScale = 1, notches = 0 } = scenario;
  const { links, sectorEffects, guaranteeEffect } = unstressed;
  const warnings: Notice[] = [];
  if (mode === "DEFAULT" && rateShift !== 0) {
    warnings.push(unnamed("scenario.rateShift does nothing, because default losses are not discounted."));
  }
  if (contagionScale !== 1 && links.length + sectorEffects.length === 0 && isInert(guaranteeEffect)) {
    warnings.push(unnamed("scenario.contagionScale does nothing, because the model has no effects."));
  }
  if (mode === "MIGRATION" && notches !== 0) {
    warnings.push(
      unnamed("Losses count from the ratings after scenario.notches, and leave out that move's own loss of value."),
    );
  }
  return warnings;
}
