import { indexDistinct } from "../../common/checks.ts";
import { badInput, limitExceeded } from "../../common/errors.ts";
import type { Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import { buildModel } from "../../model/credit-model.ts";
import { owing, type Debt } from "../../model/debts.ts";
import type { Guarantee } from "../../model/guarantees.ts";
import { bindNames, nameFinder, type Network } from "../../model/network.ts";
import { applyScenario } from "../../model/scenario.ts";
import type { ModelSpec, NameSpec, Scenario } from "../../model/spec.ts";
import type { Numerics } from "../../numerics/estimate.ts";
import {
  openingAssumptions,
  pricerAssumptions,
  type BookFacts,
  type Given,
} from "../../portfolio/assumptions/pricer.ts";
import { stressedNetwork, type JobOptions, type Question, type Setting } from "../../pricing/questions.ts";
import { fitToQuotes } from "../../pricing/quotes/fit.ts";
import type { Results } from "../../pricing/valuer.ts";
import type { Computing } from "../context.ts";
import { fitOnThreads } from "../market/fit-quotes.ts";
import { quoteEffectWarnings, quoteEffectWarningsNow } from "../market/quote-effects.ts";
import { checkNumerics } from "../numerics.ts";
import { RareEventWatch } from "../rare-event-watch.ts";
import { ask, chargeRows, required, setupWork } from "./batching.ts";
import { UsageLog, useOf } from "./usage.ts";

/** Names and links are copied to a thread for every task, and that holds up the event loop. */
const MOST_NAMES_AND_LINKS = 250_000;

const ASSUMPTIONS = threadTask("portfolio/assumptions/pricer", pricerAssumptions);

export interface Pricer {
  setting: Setting;
  /** `setting.network` before the scenario that the pricer was opened with. */
  unstressed: Network;
  /** The places of the names that "all names" means. The others are there only for their effects. */
  covered: number[];
  placeOf: (field: string, id: string) => number;
  /** Whether `setting.guarantees` are a stored portfolio's. */
  onPortfolio: boolean;
  scenarioName?: string;
  /** About the model and the names. */
  inputWarnings: Notice[];
  given: Given;
  log: UsageLog;
  watch: RareEventWatch;
}

export interface PricerOptions {
  scenario?: Scenario;
  numerics?: Numerics;
}

interface Subject {
  model: ModelSpec;
  names: NameSpec[];
  /** These three are a portfolio's. */
  guarantees?: Guarantee[];
  debts?: Map<number, Debt[]>;
  book?: BookFacts;
  warnings: Notice[];
}

/** With the names' quotes fitted on the server's threads. */
export async function bindPricer(context: Computing, options: PricerOptions, subject: Subject) {
  return pricerOn(context, options, subject, await fitOnThreads(context, bindSubject(subject)));
}

/** With them fitted on the calling thread. */
export const bindPricerNow = (context: Computing, options: PricerOptions, subject: Subject) =>
  pricerOn(context, options, subject, fitToQuotes(bindSubject(subject)));

function bindSubject(subject: Subject): Network {
  const size = subject.names.length + (subject.model.links?.length ?? 0);
  if (size > MOST_NAMES_AND_LINKS) {
    throw limitExceeded(
      `A pricer takes at most ${MOST_NAMES_AND_LINKS} names and links, but this has ${size}. Give fewer.`,
      { reason: "TOO_MANY_NAMES", path: "names", values: { count: size, limit: MOST_NAMES_AND_LINKS } },
    );
  }
  return bindNames(buildModel(subject.model), subject.names);
}

function pricerOn(context: Computing, { scenario, numerics }: PricerOptions, subject: Subject, fitted: Network) {
  const { model, names, guarantees = [], debts, book } = subject;
  const unstressed = withDebts(fitted, debts);
  const network = scenario ? applyScenario(unstressed, scenario) : unstressed;
  const setting = { network, scenarios: [], guarantees, numerics: checkNumerics(context.limits, numerics) };
  const { notices, given } = openingAssumptions({ model, names, scenario, book }, unstressed);
  const inputWarnings = [...subject.warnings, ...network.warnings, ...notices];
  return {
    setting,
    unstressed,
    placeOf: nameFinder(network.names),
    scenarioName: scenario?.name,
    inputWarnings,
    given,
    log: new UsageLog(),
    watch: new RareEventWatch(),
  };
}

function withDebts(network: Network, debts?: Map<number, Debt[]>): Network {
  if (!debts?.size) return network;
  const names = network.names.map((name, place) => {
    const own = debts.get(place);
    return own ? { ...name, ...owing(own) } : name;
  });
  return { ...network, names };
}

/** The scenarios are applied, and so checked, on the threads that answer the pricers' fields. */
export function pricersUnder(context: Computing, pricer: Pricer, scenarios: Scenario[]): Pricer[] {
  context.compute.charge(WORK_PER.stressedPricer * scenarios.length, `${scenarios.length} scenarios`);
  return scenarios.map((scenario) => ({
    ...pricer,
    scenarioName: scenario.name,
    log: new UsageLog(pricer.log),
    watch: new RareEventWatch(pricer.watch),
    setting: { ...pricer.setting, scenarios: [...pricer.setting.scenarios, scenario] },
  }));
}

export function startingNames(context: Computing, { setting, covered }: Pricer) {
  chargeRows(context, covered.length, "names");
  context.compute.charge(10 * setupWork(setting), "a pricer's names");
  const { names, ratings } = stressedNetwork(setting);
  return covered.map((place) => ({ ...names[place], rating: ratings[names[place].rating] }));
}

export function askPricer(context: Computing, { setting, log }: Pricer, question: Question, options?: JobOptions) {
  const results = ask(context, { setting, question, ...options });
  log.note(useOf(question));
  return results;
}

export const withNumerics = (pricer: Pricer, changes: Partial<Numerics>): Pricer => ({
  ...pricer,
  setting: { ...pricer.setting, numerics: { ...pricer.setting.numerics, ...changes } },
});

/** It waits for the pricer's other fields. */
export async function pricerWarnings(context: Computing, { inputWarnings, watch, setting, given, log }: Pricer) {
  const charged = context.compute.charge(2 * setupWork(setting), "a pricer's warnings");
  const [rare, effects] = await Promise.all([watch.warnings(), quoteEffectWarnings(context, setting)]);
  return [
    ...inputWarnings,
    ...(await charged.run(ASSUMPTIONS, { setting, given, usage: log.usage })),
    ...effects,
    ...rare,
  ];
}

/** About the fields asked for so far, worked out on the calling thread. */
export const warningsSoFar = ({ inputWarnings, watch, setting, given, log }: Pricer) => [
  ...inputWarnings,
  ...pricerAssumptions({ setting, given, usage: log.usage }),
  ...quoteEffectWarningsNow(setting),
  ...watch.warningsSoFar(),
];

/** The estimate at `place` among `results`, as the pricer's `field`. */
export const figure = (pricer: Pricer, field: string, results: Promise<Results>, place = 0, refusal?: string) =>
  pricer.watch.over(
    field,
    results.then((all) => required(all[place], refusal)),
  );

/** All of `results`, as the pricer's `field`. */
export const figures = async (pricer: Pricer, field: string, results: Promise<Results>, refusal?: string) =>
  (await pricer.watch.over(field, results)).map((estimate) => required(estimate, refusal));

export const idOf = ({ setting }: Pricer, place: number) => setting.network.names[place].id;

/** The places of distinct `ids`, or of all names if they are omitted. */
export function placesOf(pricer: Pricer, field: string, ids?: string[]): number[] {
  if (!ids) return pricer.covered;
  if (ids.length === 0) throw badInput(`${field} is empty. Give at least one name.`, { reason: "EMPTY", path: field });
  indexDistinct(field, ids);
  return ids.map((id, index) => pricer.placeOf(`${field}[${index}]`, id));
}
