// Every default and convention of a portfolio's risk that could mislead someone who did not know it.
import { caution, info, serious, type Notice } from "../../common/notices.ts";
import { isInert, NO_EFFECT } from "../../model/effects.ts";
import { isConstant } from "../../model/factors.ts";
import { withGuaranteeLinks } from "../../model/guarantees.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { conversionWarnings, exposureAtDefault } from "../../model/exposure.ts";
import { DAYS_TO_DEFAULT, isImpaired } from "../../model/positions.ts";
import { marketImpliedWarnings } from "../../model/quote-warnings.ts";
import { nameShocks } from "../../model/scenario.ts";
import type { ModelSpec, Scenario } from "../../model/spec.ts";
import { guaranteesOf, type Book } from "../book.ts";
import type { RiskInputs } from "../inputs.ts";
import { clockNotices } from "./clocks.ts";
import { copulaNotices } from "./copula.ts";
import { hasEffects, idle, idleContagionNotices, idleModelNotices, shocksNames } from "./idle-inputs.ts";
import { migrationNotices } from "./migration.ts";
import { fallenIn, oldDefaultNotices } from "./old-defaults.ts";
import {
  amortizationNotices,
  fallenNotices,
  portionOf,
  recoveryNotices,
  risklessNotices,
  runOffNotices,
} from "./positions.ts";
import { runawayNotices } from "./runaway.ts";

export function riskAssumptions(inputs: RiskInputs, book: Book, scenario: Scenario = {}): Notice[] {
  const { model, mode, horizon, asOf } = inputs;
  const network = withGuaranteeLinks(book.network, guaranteesOf(book));
  const owing = new Uint8Array(network.names.length);
  for (const { name, position } of book.holdings) if (exposureAtDefault(position) > 0) owing[name] = 1;
  return [
    ...lossAssumptions(model, book, horizon, scenario),
    ...runawayNotices(network, horizon),
    ...oldDefaultNotices(network, fallenIn(book.unstressed), (place) => owing[place] > 0),
    ...(mode === "MIGRATION" ? migrationNotices(inputs, book, scenario) : defaultModeNotices(inputs, scenario)),
    ...independenceNotices(network),
    ...copulaNotices(network),
    ...fallenNotices(book, asOf, mode === "DEFAULT" ? "a loss on every path" : "no further loss of value"),
    ...impairedNotices(book),
    ...fixedFactorNotices(scenario),
    ...runOffNotices(book, horizon),
    ...amortizationNotices(book, horizon),
    ...idleModelNotices(model, book.unstressed),
    ...idleContagionNotices(scenario, hasEffects(book.unstressed)),
    ...(!isInert(book.unstressed.guaranteeEffect) && book.holdings.every(({ share }) => share === 0)
      ? [idle("model.guaranteeEffect", "no live position has a guarantor")]
      : []),
  ];
}

/** Those that any figure on a book's default losses rests on, up to `horizon`. */
export function lossAssumptions(model: ModelSpec, book: Book, horizon: number, scenario: Scenario = {}): Notice[] {
  return [
    ...clockNotices(model, book.roster.names, book.unstressed, horizon),
    ...marketImpliedWarnings(book.unstressed.names, hasEffects(book.unstressed)),
    ...recoveryNotices(book, "model", model),
    ...conversionWarnings(book.roster.positions),
    ...risklessNotices(book),
    ...notchNotices(book, scenario),
  ];
}

function defaultModeNotices({ revaluation }: RiskInputs, { rateShift = 0 }: Scenario): Notice[] {
  const unused = caution("revaluation is not used, because mode is DEFAULT.", {
    reason: "IDLE_INPUT",
    path: "input.revaluation",
  });
  return [
    ...(revaluation ? [unused] : []),
    ...(rateShift === 0 ? [] : [idle("scenario.rateShift", "default losses are not discounted")]),
  ];
}

function impairedNotices(book: Book): Notice[] {
  const { network } = book;
  const impaired = portionOf(
    book,
    ({ name, position }) => isImpaired(position) && network.names[name].rating !== defaultRating(network),
  );
  if (!impaired) return [];
  return [
    serious(
      `In stage 3 or more than ${DAYS_TO_DEFAULT} days past due: ${impaired.text}. They are simulated at their ` +
        "obligors' ratings or pds, whereas Basel capital and the allowance take them as defaulted. To count their loss here " +
        "too, give those obligors the default rating or a pd of 1.",
      { reason: "IMPAIRED_BUT_LIVE", path: "positions.stage", values: impaired.values },
    ),
  ];
}

function fixedFactorNotices({ commonFactor }: Scenario): Notice[] {
  if (commonFactor === undefined) return [];
  return [
    info(
      "A fixed common factor rules out every worse year, so the value at risk and the shortfall can be below those " +
        "of the unstressed book. Judge the stress by its expected loss.",
      { reason: "COMMON_FACTOR_FIXED", path: "scenario.commonFactor", values: { commonFactor } },
    ),
  ];
}

function independenceNotices(network: Network): Notice[] {
  const { copula, names, stress } = network;
  const linked = hasEffects({ ...network, guaranteeEffect: NO_EFFECT });
  if (copula || linked || names.length < 2 || !isConstant(stress) || names.some(({ clock }) => !isConstant(clock)))
    return [];
  return [
    serious("With no copula, factors or effects, obligors default independently, so the tail is thin.", {
      reason: "INDEPENDENT_OBLIGORS",
      path: "input.copula",
    }),
  ];
}

function notchNotices(book: Book, scenario: Scenario): Notice[] {
  if (!shocksNames(scenario, "notches")) return [];
  const { unstressed, network } = book;
  const shockOf = nameShocks(unstressed, scenario);
  const inDefault = defaultRating(unstressed);
  const held = portionOf(book, ({ name }) => {
    const before = unstressed.names[name];
    return network.names[name].rating !== inDefault && before.rating + shockOf(before).notches >= inDefault;
  });
  if (!held) return [];
  return [
    caution(
      `A downgrade by notches stops at ${unstressed.ratings[inDefault - 1]}, the worst live rating, for ` +
        `${held.text}. To put an obligor in default, list it among the scenario's defaulted obligors.`,
      { reason: "NOTCHES_STOP_SHORT_OF_DEFAULT", path: "scenario.notches", values: held.values },
    ),
  ];
}
