import DataLoader from "dataloader";
import { Catalogue } from "../../common/buckets.ts";
import { checkPositive, checkRate } from "../../common/checks.ts";
import { badInput, limitExceeded } from "../../common/errors.ts";
import type { Notice } from "../../common/notices.ts";
import { threadTask } from "../../compute/task.ts";
import { exact, type Estimate, type Numerics } from "../../numerics/estimate.ts";
import { allowForRareEvents } from "../../numerics/rare-events.ts";
import { impliedVolatility, outOfTheMoney } from "../../libor/black.ts";
import { curveRows, type CurveRow } from "../../libor/curve-rows.ts";
import { findClass, findDate, parSwapRate, periodsOf, swapValue, type Strip } from "../../libor/curves.ts";
import type { LiborModel } from "../../libor/model.ts";
import { safeguardWarnings, type Safeguards } from "../../libor/safeguards.ts";
import { LiborSample } from "../../libor/sample.ts";
import { pathWork, planTasks, simulateBatches, type Payment, type Payoff } from "../../libor/simulate.ts";
import { swingOf } from "../../libor/swing.ts";
import type { Computing } from "../context.ts";
import { RareEventWatch } from "../rare-event-watch.ts";
import type { CheckedLiborModel } from "./checked-model.ts";

const SIMULATE = threadTask("libor/simulate", simulateBatches);
/** Each is a column of every batch, so this bounds the memory of one pricer. */
const MOST_PAYMENTS = 20_000;

export interface BondTerms {
  rating: string;
  maturity: number;
}

export interface StripTerms {
  rating?: string;
  start: number;
  end: number;
}

export interface OptionTerms extends StripTerms {
  strike: number;
}

/** The shared simulation, as one field sees it. */
interface Simulated {
  sample: LiborSample;
  /** The value of the payments that the field asked for. */
  price: () => Estimate;
}

/** Gathers what the fields of one `liborPricer` ask for, and answers them all from one simulation. */
export class LiborPricer {
  private readonly model: LiborModel;
  private readonly watch = new RareEventWatch();
  private readonly simulation = new DataLoader((wanted: readonly Payment[][]) => this.simulate(wanted));

  constructor(
    private readonly context: Computing,
    private readonly checked: CheckedLiborModel,
    private readonly numerics: Numerics,
  ) {
    this.model = checked.model;
  }

  async simulatedBond({ rating, maturity }: BondTerms): Promise<Estimate> {
    const [place, date] = [findClass(this.model, rating), findDate(this.model, "maturity", maturity, 1)];
    return (await this.sample()).bond(place, date);
  }

  async survival({ rating, maturity }: BondTerms): Promise<Estimate> {
    const [place, date] = [findClass(this.model, rating), findDate(this.model, "maturity", maturity, 1)];
    return (await this.sample()).survival(place, date);
  }

  async cdsPremium({ rating, maturity }: BondTerms): Promise<Estimate> {
    const [place, date] = [findClass(this.model, rating), findDate(this.model, "maturity", maturity, 2)];
    return (await this.sample()).cdsPremium(place, date);
  }

  async price(payoff: Payoff, terms: OptionTerms): Promise<Estimate> {
    const [strip, strike] = [this.strip(terms), checkRate("strike", terms.strike)];
    if (payoff === "SWAP" && this.numerics.method !== "MONTE_CARLO") return exact(swapValue(this.model, strip, strike));
    const payments = periodsOf(strip).map((period) => ({ payoff, rating: strip.rating, strike, period }));
    return this.priceOf(payoff.toLowerCase(), payments);
  }

  parSwapRate(terms: StripTerms): number {
    return parSwapRate(this.model, this.strip(terms));
  }

  async impliedVolatility(terms: OptionTerms): Promise<Estimate | undefined> {
    const strike = checkRate("strike", checkPositive("strike", terms.strike));
    const options = outOfTheMoney(this.model, this.strip(terms), strike);
    return impliedVolatility(this.model, options, await this.priceOf("impliedVolatility", options));
  }

  curves(): CurveRow[] {
    return curveRows(this.model, this.checked.intensities);
  }

  async safeguards(): Promise<Safeguards> {
    return (await this.sample()).safeguards();
  }

  async warnings(): Promise<Notice[]> {
    if (this.numerics.method === "EXACT") return this.model.warnings;
    const safeguards = await this.safeguards();
    return [...this.model.warnings, ...safeguardWarnings(safeguards), ...(await this.watch.warnings())];
  }

  private priceOf(field: string, payments: Payment[]): Promise<Estimate> {
    const swing = () => swingOf(this.model, payments, this.numerics.paths);
    const estimate = this.simulation.load(payments).then(({ price }) => allowForRareEvents(price(), swing()));
    return this.watch.over(field, estimate);
  }

  private strip({ rating, start, end }: StripTerms): Strip {
    const first = findDate(this.model, "start", start, 0);
    return {
      rating: rating === undefined ? undefined : findClass(this.model, rating),
      first,
      end: findDate(this.model, "end", end, first + 1),
    };
  }

  private async sample(): Promise<LiborSample> {
    return (await this.simulation.load([])).sample;
  }

  private async simulate(wanted: readonly Payment[][]): Promise<Simulated[]> {
    const { model, context } = this;
    const { method, paths, seed } = this.numerics;
    if (method === "EXACT") {
      throw badInput("Only swap, parSwapRate and curves are exact in the Libor model. Leave out numerics.method.", {
        reason: "NO_EXACT_ENGINE",
        path: "numerics.method",
      });
    }
    const { payments, places } = distinctPayments(wanted);
    const work = paths * (pathWork(model) + payments.length * (2 + model.classes.length));
    const charged = context.compute.charge(
      work,
      `${paths} paths of a Libor model with ${model.drivers.length} periods`,
    );
    const tasks = planTasks(model, payments, paths, seed);
    const batches = await charged.runEach(SIMULATE, tasks);
    const sample = new LiborSample(model, batches.flat());
    return places.map((ofField) => ({ sample, price: () => sample.payments(ofField) }));
  }
}

/** Each payment once, and for each field the places of its own. Caps of growing length share their caplets. */
function distinctPayments(wanted: readonly Payment[][]) {
  const known = new Catalogue<Payment>(
    ({ payoff, rating, strike, period }) => `${payoff} ${rating} ${strike} ${period}`,
  );
  const locate = (payment: Payment) => ({ place: known.placeOf(payment), period: payment.period });
  const places = wanted.map((ofField) => ofField.map(locate));
  const payments = known.values;
  if (payments.length <= MOST_PAYMENTS) return { payments, places };
  throw limitExceeded(
    `One liborPricer has ${payments.length} different caplets and floorlets, over the limit of ${MOST_PAYMENTS}. ` +
      "Split the request: the same seed gives the same paths.",
    { reason: "TOO_MANY", values: { count: payments.length, limit: MOST_PAYMENTS } },
  );
}
