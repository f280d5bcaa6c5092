import { indexDistinct } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { badInput, limitExceeded, listSome, quote } from "../../common/errors.ts";
import { groupBy, range } from "../../common/lists.ts";
import { buildModel } from "../../model/credit-model.ts";
import { bindGuarantees } from "../../model/guarantees.ts";
import { bindNames, nameFinder } from "../../model/network.ts";
import { applyScenario } from "../../model/scenario.ts";
import type { GuaranteeSpec, LinkSpec, ModelSpec, NameSpec, Scenario } from "../../model/spec.ts";
import type { Numerics } from "../../numerics/estimate.ts";
import { stressedNetwork, type Question, type Setting } from "../../pricing/questions.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest } from "../models/resolve-model.ts";
import { checkNumerics } from "../numerics.ts";
import { completeNames, storedTraits } from "../ratings/stored-ratings.ts";
import { ask, chargeRows, setupWork } from "./desk.ts";

/** Names and links are copied to a thread for every task, and that holds up the event loop. */
const MOST_NAMES_AND_LINKS = 250_000;
/** It bounds nested `under` to 100,000 pricers at the standard budget. */
const WORK_PER_SCENARIO = 5e5;

export interface PricerRequest {
  model: ModelRequest;
  asOf?: Day;
  scenario?: Scenario;
  numerics?: Numerics;
}

export interface Pricer {
  setting: Setting;
  /** The places of the names that "all names" means. The others are there only for their effects. */
  covered: number[];
  placeOf: (field: string, id: string) => number;
  /** Whether `setting.guarantees` are a stored portfolio's. */
  onPortfolio: boolean;
  scenarioName?: string;
  warnings: string[];
}

export async function openPricer(context: Context, request: PricerRequest, given: NameSpec[]): Promise<Pricer> {
  const { spec, scale } = await resolveModel(context, request.model);
  const asOf = request.asOf ?? context.today;
  const rated = spec.generator !== undefined;
  const storedLinks = request.model.links ? undefined : spec.links;
  const { links, outsiders } = storedLinks ? linksThatReach(storedLinks, given) : { links: spec.links, outsiders: [] };
  await refuseUnknown(context, outsiders, asOf);
  const names = await completeNames(context, [...given, ...outsiders.map((id) => ({ id, notional: 0 }))], {
    rated,
    scale,
    asOf,
  });

  const warnings = rated ? [] : clockWarnings(spec, names, outsiders);
  if (outsiders.length > 0) {
    warnings.push(
      `The stored model links these obligors to the names, so they take part as stored: ${someOf(outsiders)}.`,
    );
  }
  if (request.asOf && !(rated && (outsiders.length > 0 || given.some(({ rating }) => rating === undefined)))) {
    warnings.push("asOf changes nothing, because no name takes a stored rating.");
  }
  const pricer = bindPricer(context, request, { model: { ...spec, links }, names, guarantees: [], warnings });
  return { ...pricer, covered: range(given.length), onPortfolio: false };
}

interface Subject {
  model: ModelSpec;
  names: NameSpec[];
  guarantees: GuaranteeSpec[];
  warnings: string[];
}

export function bindPricer(context: Context, { scenario, numerics }: PricerRequest, subject: Subject) {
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
  const warnings = [...subject.warnings, ...network.warnings];
  return { setting, placeOf: nameFinder(network.names), scenarioName: scenario?.name, warnings };
}

/** The scenarios are applied, and so checked, on the threads that answer the pricers' fields. */
export function pricersUnder(context: Context, pricer: Pricer, scenarios: Scenario[]): Pricer[] {
  context.compute.charge(WORK_PER_SCENARIO * scenarios.length, `${scenarios.length} scenarios`);
  return scenarios.map((scenario) => ({
    ...pricer,
    scenarioName: scenario.name,
    setting: { ...pricer.setting, scenarios: [...pricer.setting.scenarios, scenario] },
  }));
}

export function startingNames(context: Context, { setting, covered }: Pricer) {
  chargeRows(context, covered.length, "names");
  context.compute.charge(10 * setupWork(setting), "a pricer's names");
  const { names, ratings } = stressedNetwork(setting);
  return covered.map((place) => ({ ...names[place], rating: ratings[names[place].rating] }));
}

export const askPricer = (context: Context, { setting }: Pricer, question: Question, patience?: number) =>
  ask(context, { setting, question, patience });

export const idOf = ({ setting }: Pricer, place: number) => setting.network.names[place].id;

/** The places of distinct `ids`, or of all names if they are omitted. */
export function placesOf(pricer: Pricer, field: string, ids?: string[]): number[] {
  if (!ids) return pricer.covered;
  if (ids.length === 0) throw badInput(`${field} is empty. Give at least one name.`);
  indexDistinct(field, ids);
  return ids.map((id, index) => pricer.placeOf(`${field}[${index}]`, id));
}

const someOf = (ids: string[]) => listSome(ids.map(quote), 5);

/** A stored model may link many obligors. Only those with a path of links to the names matter. */
function linksThatReach(links: LinkSpec[], names: NameSpec[]) {
  const byTarget = groupBy(links, ({ target }) => target);
  const needed = new Set(names.map(({ id }) => id));
  const given = needed.size;
  for (const id of needed) for (const { source } of byTarget.get(id) ?? []) needed.add(source);
  return { links: links.filter(({ target }) => needed.has(target)), outsiders: [...needed].slice(given) };
}

async function refuseUnknown(context: Context, outsiders: string[], asOf: Day): Promise<void> {
  const stored = await storedTraits(context, outsiders, { asOf, needRatings: false });
  const unknown = outsiders.filter((id) => !stored.has(id));
  if (unknown.length === 0) return;
  throw badInput(
    `The stored model has links from ${someOf(unknown)}, and no such obligor is stored. Add each to names.`,
  );
}

/** In a model without ratings, a name that no clock is given for has a default intensity of 1. */
function clockWarnings(model: ModelSpec, names: NameSpec[], outsiders: string[]): string[] {
  if (model.clock) return [];
  const clocked = new Set<string | undefined>(model.sectorClocks?.map(({ sector }) => sector));
  const adrift = new Set(names.filter(({ clock, sector }) => !clock && !clocked.has(sector)).map(({ id }) => id));
  const unlisted = outsiders.filter((id) => adrift.has(id));
  if (unlisted.length > 0) {
    throw badInput(
      `The stored model has links from ${someOf(unlisted)}, and no clock for them. Add each to names, with a clock.`,
    );
  }
  return adrift.size > 0
    ? [`With no rating or clock, these default at a rate of 1 a year: ${someOf([...adrift])}.`]
    : [];
}
