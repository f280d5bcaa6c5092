// What a pricer assumes or leaves idle. Most of it matters only to some fields, so it follows from what was asked.
import { someOf } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { isInert } from "../../model/effects.ts";
import type { Factor } from "../../model/factors.ts";
import { withGuaranteeLinks } from "../../model/guarantees.ts";
import type { Network } from "../../model/network.ts";
import type { ModelSpec, NameSpec, Scenario } from "../../model/spec.ts";
import { stressedNetwork, type Setting } from "../../pricing/questions.ts";
import { clockNotices } from "./clocks.ts";
import { assumedRecovery, hasInterest, noInterest, noticeFor } from "./conventions.ts";
import { hasEffects, idle, idleContagionNotices, idleModelNotices } from "./idle-inputs.ts";
import { fallenIn, oldDefaultNotices } from "./old-defaults.ts";
import { runawayNotices } from "./runaway.ts";
import { amount, percent } from "./sizes.ts";

/** Years. Whole calendar years fall this much short of whole years of 365.25 days. */
const GRACE = 1 / 365;

/** What a pricer's fields have asked for. */
export interface Usage {
  /** The longest, in years. */
  horizon: number;
  discounted: boolean;
  /** The places of the names whose recovery counts. */
  recovering: Set<number>;
  /** Per name whose notional counts, the longest time for which it does. */
  owingUntil: Map<number, number>;
  /** The places of the names of which one unit is priced, whatever their notional. */
  perUnit: Set<number>;
  /** Whether a premium on a notional of 1 is set against payments on other notionals. */
  unitPremium: boolean;
  /** Whether guarantees of the request's own are valued. */
  guaranty: boolean;
}

/** What the names of a portfolio's pricer no longer show of its positions, by the names' places. */
export interface BookFacts {
  /** The exposure at default that has no recovery of its own, and that collateral does not cover. */
  withoutRecovery: number[];
  /** The positions that have a maturity: each one's name, its years to run and its exposure at default. */
  maturing: { names: Int32Array; years: Float64Array; amounts: Float64Array };
}

/** What a pricer's network no longer shows of its request. */
export interface Given {
  model: Omit<ModelSpec, "links">;
  names: NameSpec[];
  scenario?: Scenario;
  book?: BookFacts;
  /** Before any scenario. */
  unstressed: { factors: Factor[]; fallen: number[]; hasEffects: boolean };
}

/** What is known when the names are bound: the notices that need no field, and what the others will need. */
export function openingAssumptions(request: Omit<Given, "unstressed">, unstressed: Network) {
  const { factors, copula, recoveryRisk } = unstressed;
  const notices = idleModelNotices(request.model, unstressed);
  if (recoveryRisk) notices.push(idle("model.recoveryRisk", "a pricer takes each recovery at its mean"));
  if (copula?.importanceLevel !== undefined) {
    notices.push(idle("model.copula.importanceLevel", "only a portfolio's risk samples by importance"));
  }
  const facts = { factors, fallen: fallenIn(unstressed), hasEffects: hasEffects(unstressed) };
  return { notices, given: { ...request, model: { ...request.model, links: undefined }, unstressed: facts } };
}

export function pricerAssumptions({ setting, given, usage }: { setting: Setting; given: Given; usage: Usage }) {
  const { model, names, book, unstressed } = given;
  const network = withGuaranteeLinks(stressedNetwork(setting), setting.guarantees);
  const scenarios = [given.scenario ?? {}, ...setting.scenarios];
  const owes = (place: number) => network.names[place].notional > 0;
  const notices = [
    ...clockNotices(model, names, { ...network, factors: unstressed.factors }, usage.horizon || 1),
    ...runawayNotices(network, usage.horizon),
    ...oldDefaultNotices(network, unstressed.fallen, owes),
    ...recoveryNotices(network, given, usage),
    ...(book ? maturityNotices(network, book, usage) : unitNotices(names, usage)),
    ...scenarios.flatMap((scenario) => idleContagionNotices(scenario, unstressed.hasEffects)),
  ];
  if (usage.discounted && !hasInterest(model)) {
    notices.push(noInterest("model", "Present values are then too high, the more so the later they are paid."));
  }
  if (!isInert(network.guaranteeEffect) && setting.guarantees.length === 0 && !usage.guaranty) {
    const why = book ? "no live position has a guarantor" : "it acts only within guaranty. For other fields, use links";
    notices.push(idle("model.guaranteeEffect", why));
  }
  if (usage.unitPremium) {
    notices.push(
      caution(
        "A basket pays on its names' notionals, but its premium is on a notional of 1. So its spread and parSpread " +
          "are amounts a year, and not rates.",
        { reason: "PREMIUM_ON_UNIT_NOTIONAL" },
      ),
    );
  }
  return notices;
}

function recoveryNotices(network: Network, { model, names, book }: Given, { recovering }: Usage): Notice[] {
  if (model.recovery) return [];
  const places = [...recovering];
  const lacking = places
    .filter((place) => network.names[place].quotes?.recovery === undefined)
    .filter((place) =>
      book && network.names[place].notional > 0 ? book.withoutRecovery[place] > 0 : names[place].recovery === undefined,
    );
  if (lacking.length === 0) return [];
  const ids = lacking.map((place) => names[place].id);
  const total = sum(places.map((place) => network.names[place].notional));
  const assumed = sum(lacking.map((place) => book?.withoutRecovery[place] ?? network.names[place].notional));
  const share = assumed > 0 ? assumed / total : 1;
  const whose = book ? `positions of ${someOf(ids)}, with ${percent(share)} of the notional` : someOf(ids);
  return [assumedRecovery("model", whose, share, { count: ids.length })];
}

function maturityNotices({ names }: Network, { maturing }: BookFacts, { owingUntil }: Usage): Notice[] {
  let early = 0;
  maturing.names.forEach((name, place) => {
    if (maturing.years[place] < (owingUntil.get(name) ?? 0) - GRACE) early += maturing.amounts[place];
  });
  if (early === 0) return [];
  const share = early / sum([...owingUntil.keys()].map((place) => names[place].notional));
  return [
    noticeFor(share)(
      `A pricer keeps each notional to the end of its contract, but ${amount(early)} of them (${percent(share)}) ` +
        "matures earlier. For losses that stop at each position's maturity, use risk or expectedLossByYear.",
      { reason: "MATURITIES_IGNORED", values: { amount: early, share } },
    ),
  ];
}

function unitNotices(names: NameSpec[], { perUnit, owingUntil }: Usage): Notice[] {
  const ids = [...perUnit]
    .filter((place) => (names[place].notional ?? 1) !== 1 && !owingUntil.has(place))
    .map((place) => names[place].id);
  if (ids.length === 0) return [];
  return [
    caution(`A bond or a cds is priced for a notional of 1, so the notional of ${someOf(ids)} is not used.`, {
      reason: "IDLE_INPUT",
      path: "names",
      values: { names: ids.slice(0, 5) },
    }),
  ];
}
