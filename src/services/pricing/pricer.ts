import { indexDistinct } from "../../common/checks.ts";
import { badInput, limitExceeded } from "../../common/errors.ts";
import type { Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { buildModel } from "../../model/credit-model.ts";
import { bindGuarantees } from "../../model/guarantees.ts";
import { bindNames, nameFinder } from "../../model/network.ts";
import { applyScenario } from "../../model/scenario.ts";
import type { GuaranteeSpec, ModelSpec, NameSpec, Scenario } from "../../model/spec.ts";
import type { Numerics } from "../../numerics/estimate.ts";
import { stressedNetwork, type JobOptions, type Question, type Setting } from "../../pricing/questions.ts";
import type { Results } from "../../pricing/valuer.ts";
import type { Computing } from "../context.ts";
import { checkNumerics } from "../numerics.ts";
import { RareEventWatch } from "../rare-event-watch.ts";
import { ask, chargeRows, required, setupWork } from "./desk.ts";

/** Names and links are copied to a thread for every task, and that holds up the event loop. */
const MOST_NAMES_AND_LINKS = 250_000;

export interface Pricer {
  setting: Setting;
  /** The places of the names that "all names" means. The others are there only for their effects. */
  covered: number[];
  placeOf: (field: string, id: string) => number;
  /** Whether `setting.guarantees` are a stored portfolio's. */
  onPortfolio: boolean;
  scenarioName?: string;
  /** About the model and the names. */
  inputWarnings: Notice[];
  watch: RareEventWatch;
}

export interface PricerOptions {
  scenario?: Scenario;
  numerics?: Numerics;
}

interface Subject {
  model: ModelSpec;
  names: NameSpec[];
  guarantees: GuaranteeSpec[];
  warnings: Notice[];
}

export function bindPricer(context: Computing, { scenario, numerics }: PricerOptions, subject: Subject) {
  const size = subject.names.length + (subject.model.links?.length ?? 0);
  if (size > MOST_NAMES_AND_LINKS) {
    throw limitExceeded(
      `A pricer takes at most ${MOST_NAMES_AND_LINKS} names and links, but this has ${size}. Give fewer.`,
    );
  }
  const unstressed = bindNames(buildModel(subject.model), subject.names);
  const network = scenario ? applyScenario(unstressed, scenario) : unstressed;
  const guarantees = subject.guarantees.length > 0 ? bindGuarantees(network, subject.guarantees) : [];
  const setting = { network, scenarios: [], guarantees, numerics: checkNumerics(context.limits, numerics) };
  const inputWarnings = [...subject.warnings, ...network.warnings];
  return {
    setting,
    placeOf: nameFinder(network.names),
    scenarioName: scenario?.name,
    inputWarnings,
    watch: new RareEventWatch(),
  };
}

/** The scenarios are applied, and so checked, on the threads that answer the pricers' fields. */
export function pricersUnder(context: Computing, pricer: Pricer, scenarios: Scenario[]): Pricer[] {
  context.compute.charge(WORK_PER.stressedPricer * scenarios.length, `${scenarios.length} scenarios`);
  return scenarios.map((scenario) => ({
    ...pricer,
    scenarioName: scenario.name,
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

export const askPricer = (context: Computing, { setting }: Pricer, question: Question, options?: JobOptions) =>
  ask(context, { setting, question, ...options });

export const withNumerics = (pricer: Pricer, changes: Partial<Numerics>): Pricer => ({
  ...pricer,
  setting: { ...pricer.setting, numerics: { ...pricer.setting.numerics, ...changes } },
});

/** It waits for the pricer's other fields. */
export const pricerWarnings = async ({ inputWarnings, watch }: Pricer) => [
  ...inputWarnings,
  ...(await watch.warnings()),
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
  if (ids.length === 0) throw badInput(`${field} is empty. Give at least one name.`);
  indexDistinct(field, ids);
  return ids.map((id, index) => pricer.placeOf(`${field}[${index}]`, id));
}
