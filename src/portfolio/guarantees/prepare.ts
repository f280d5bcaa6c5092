// A book laid out for valuing each of its guarantees. A guarantee is all that one guarantor covers for one debtor.
import type { Day } from "../../common/days.ts";
import { limitExceeded } from "../../common/errors.ts";
import { groupBy, sum } from "../../common/lists.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import { isInert } from "../../model/effects.ts";
import { exposureAtDefault, lossAtDefault } from "../../model/exposure.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import type { Scenario } from "../../model/spec.ts";
import type { SimulationPlan } from "../../simulation/simulation.ts";
import { riskAssumptions } from "../assumptions/risk.ts";
import { bindSortedBook, guaranteesOf, type Book, type Holding } from "../book.ts";
import type { RiskInputs } from "../inputs.ts";
import { nameStakes } from "../measures/stakes.ts";
import { planLosses, type LossRequest } from "../plan-losses.ts";
import type { LossSimulation } from "../simulate.ts";

/** Guarantees times names, where each guarantee needs a layout of its own. */
const MOST_LAID_OUT_NAMES = 1e6;

/** Guarantees stand in order of debtor, then of guarantor. */
export interface GuaranteeTables {
  /** Per name, the first guarantee of its debts. One more entry ends the last name's. */
  firstOfDebtor: Int32Array;
  guarantors: Int32Array;
  /** Per guarantee, its first loan. One more entry ends the last one's. */
  firstLoan: Int32Array;
  /** Per loan: the guaranteed amount, and the years to its maturity or the horizon. */
  amounts: Float64Array;
  years: Float64Array;
}

export interface GuaranteedBook {
  simulation: LossSimulation;
  tables: GuaranteeTables;
  /** None if guarantees bring no contagion. */
  links?: {
    /** The place of the first guarantee's link in the network. */
    first: number;
    /** Whether a guarantor that survives with its link would survive without it, on the same path. */
    onlyHarm: boolean;
    /** Per guarantee, for a simulation that cannot switch a link off. */
    plansWithout?: Record<number, SimulationPlan>;
  };
}

export interface GuaranteeTerms {
  debtor: string;
  guarantor: string;
  positionCount: number;
  guaranteedAmount: number;
  /** That of its last loan. None if one has no maturity. */
  maturity?: Day;
}

/** With what one path could add to its figures, which paths cannot tell of an event that none of them shows. */
export type DescribedGuarantee = GuaranteeTerms & { amountYears: number; coverStake: number; contagionStake: number };

export interface PreparedGuarantees {
  book: GuaranteedBook;
  /** A `DescribedGuarantee[]`. */
  describedJson: string;
  warnings: Notice[];
}

export function prepareGuarantees(request: { inputs: RiskInputs; scenario?: Scenario }): PreparedGuarantees {
  const { inputs, warnings } = forMeanDefaultLosses(request.inputs);
  const { horizon, paths, seed } = inputs;
  const book = bindSortedBook(inputs, request.scenario);
  const guarantees = guaranteesOf(book, horizon);
  const size = book.network.names.length;
  const byPair = groupBy(
    book.holdings.filter(({ share }) => share > 0),
    ({ name, guarantor }) => name * size + guarantor,
  );
  const covered = guarantees.map(({ debtor, guarantor }) => byPair.get(debtor * size + guarantor)!);
  const lossRequest = { book, horizon, timedNames: guarantees.flatMap(({ debtor, guarantor }) => [debtor, guarantor]) };
  const { plan, table } = planLosses(lossRequest);
  const links = isInert(book.network.guaranteeEffect)
    ? undefined
    : {
        first: book.network.links.length,
        onlyHarm: plan.engine === "FAST" && effectsOnlyHarm(book.network),
        plansWithout: plan.engine === "FAST" ? undefined : plansWithoutEach(lossRequest, guarantees.length),
      };
  const outlasting = covered.filter((own) => own.some(({ maturity = Infinity }) => maturity > horizon)).length;
  if (outlasting > 0) {
    warnings.push(
      info(
        `${outlasting} of ${covered.length} guarantees run beyond the horizon, and count only until then. For their ` +
          "whole lives, ask for a longer one.",
        { reason: "GUARANTEES_OUTLAST_HORIZON", path: "input.horizon", values: { count: outlasting, horizon } },
      ),
    );
  }
  return {
    book: {
      simulation: { id: crypto.randomUUID(), plan, table, paths, seed },
      tables: tablesOf(covered, size, horizon),
      links,
    },
    describedJson: JSON.stringify(describe(book, covered, horizon)),
    warnings: [...warnings, ...book.warnings, ...riskAssumptions(inputs, book, request.scenario)],
  };
}

function forMeanDefaultLosses(given: RiskInputs): { inputs: RiskInputs; warnings: Notice[] } {
  const copula = given.copula ?? given.model.copula;
  const warnings: Notice[] = [];
  if (copula?.importanceLevel !== undefined) {
    const path = "copula.importanceLevel";
    warnings.push(info(`${path} is not used for a mean.`, { reason: "IDLE_INPUT", path }));
  }
  if (given.mode === "MIGRATION") {
    const text =
      "A guarantee pays only at a default, so guarantees are valued on default losses and not by input.mode.";
    warnings.push(caution(text, { reason: "IDLE_INPUT", path: "input.mode" }));
  }
  const untilted = copula && { sectorCorrelation: 1, ...copula, importanceLevel: undefined };
  return { inputs: { ...given, copula: untilted, mode: "DEFAULT" }, warnings };
}

/** Where ratings move, a name that an effect has moved goes on with fresh draws, and may fare better for it. */
function effectsOnlyHarm(network: Network): boolean {
  const { copula, links, sectorEffects, groupEffect, guaranteeEffect } = network;
  const effects = [groupEffect, guaranteeEffect, ...[...links, ...sectorEffects].map(({ effect }) => effect)];
  return (Boolean(copula) || defaultRating(network) === 1) && effects.every(({ multiplier }) => multiplier >= 1);
}

function plansWithoutEach(request: LossRequest, count: number): Record<number, SimulationPlan> {
  const names = request.book.network.names.length;
  if (count * names > MOST_LAID_OUT_NAMES) {
    throw limitExceeded(
      `This model needs the general simulation, which cannot value ${count} guarantees among ${names} obligors. Use ` +
        "a copula, or leave out links on live ratings, effects with a generator and sector effects that compound.",
      { reason: "TOO_MANY_GUARANTEES", path: "input.model", values: { count, names } },
    );
  }
  const plans: Record<number, SimulationPlan> = {};
  for (let unlinked = 0; unlinked < count; unlinked++) plans[unlinked] = planLosses({ ...request, unlinked }).plan;
  return plans;
}

const amountOf = ({ share, position }: Holding) => share * exposureAtDefault(position);
const yearsOf = ({ maturity = Infinity }: Holding, horizon: number) => Math.min(maturity, horizon);

function tablesOf(covered: Holding[][], names: number, horizon: number): GuaranteeTables {
  const firstOfDebtor = new Int32Array(names + 1);
  const firstLoan = new Int32Array(covered.length + 1);
  covered.forEach((own, place) => {
    firstOfDebtor[own[0].name + 1]++;
    firstLoan[place + 1] = firstLoan[place] + own.length;
  });
  for (let name = 0; name < names; name++) firstOfDebtor[name + 1] += firstOfDebtor[name];
  const loans = covered.flat();
  return {
    firstOfDebtor,
    firstLoan,
    guarantors: Int32Array.from(covered, (own) => own[0].guarantor),
    amounts: Float64Array.from(loans, amountOf),
    years: Float64Array.from(loans, (loan) => yearsOf(loan, horizon)),
  };
}

function describe(book: Book, covered: Holding[][], horizon: number): DescribedGuarantee[] {
  const { network } = book;
  const { names } = network;
  const { loss, covered: guaranteed } = nameStakes(book, network);
  const isLiveName = (place: number) => names[place].rating !== defaultRating(network);
  return covered.map((own) => {
    const { name: debtor, guarantor } = own[0];
    const maturities = own.flatMap(({ position }) => position.maturity ?? []);
    const worstRecovery = Math.min(...names[debtor].recovery);
    const cover = sum(
      own.map(({ share, position, recovery }) => share * lossAtDefault(position, recovery ?? worstRecovery)),
    );
    const mayBeCalled = isLiveName(guarantor) && (loss[debtor] > 0 || !isLiveName(debtor));
    const strains = mayBeCalled && !isInert(network.guaranteeEffect);
    return {
      debtor: names[debtor].id,
      guarantor: names[guarantor].id,
      positionCount: own.length,
      guaranteedAmount: sum(own.map(amountOf)),
      maturity: maturities.length === own.length ? maturities.sort().at(-1) : undefined,
      amountYears: sum(own.map((loan) => amountOf(loan) * yearsOf(loan, horizon))),
      coverStake: mayBeCalled ? cover : 0,
      contagionStake: strains ? Math.max(loss[guarantor], guaranteed[guarantor]) : 0,
    };
  });
}
