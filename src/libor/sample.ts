import { badInput } from "../common/errors.ts";
import { range, sum } from "../common/lists.ts";
import { simulated, type Estimate } from "../numerics/estimate.ts";
import { dot } from "../numerics/matrix.ts";
import { periodCount, type LiborModel } from "./model.ts";
import { readSafeguards, type Safeguards } from "./safeguards.ts";
import type { Batch } from "./simulate.ts";

/** A number, and what each batch adds to its error, to first order. */
interface Measurement {
  value: number;
  errors: number[];
}

type Column = (batch: Batch) => number;

/** Prices from the batches of one simulation. Classes and dates are given by their places. */
export class LiborSample {
  constructor(
    private readonly model: LiborModel,
    private readonly batches: Batch[],
  ) {}

  survival(rating: number, date: number): Estimate {
    return estimateOf(this.atDate("survival", rating, date));
  }

  bond(rating: number, date: number): Estimate {
    const parts = [this.atDate("survival", rating, date), this.atDate("recovery", rating, date)];
    return estimateOf(this.presentValue(parts, [date, date]));
  }

  /** Per period. Premiums are paid in advance from date 1, and each loss at the end of its period. */
  cdsPremium(rating: number, maturity: number): Estimate {
    const leg = (column: "survival" | "loss", firstDate: number) => {
      const dates = range(maturity - 1).map((offset) => firstDate + offset);
      const amounts = dates.map((date) => this.atDate(column, rating, date));
      return this.presentValue(amounts, dates);
    };
    const [protection, annuity] = [leg("loss", 2), leg("survival", 1)];
    const value = protection.value / annuity.value;
    const errors = protection.errors.map((error, batch) => (error - value * annuity.errors[batch]) / annuity.value);
    return estimateOf({ value, errors });
  }

  /** The value of some of the simulated payments, each given by its place among them and its period. */
  payments(payments: { place: number; period: number }[]): Estimate {
    const amounts = payments.map(({ place, period }) =>
      this.mean(
        (batch) => batch.payments[place],
        (batch) => batch.fixingDensity[period],
      ),
    );
    const dates = payments.map(({ period }) => period + 1);
    return estimateOf(this.presentValue(amounts, dates));
  }

  safeguards(): Safeguards {
    const paths = this.total((batch) => batch.paths);
    const means = range(this.batches[0].safeguards.length).map((at) => this.total((of) => of.safeguards[at]) / paths);
    const effectiveShares = range(periodCount(this.model)).map((period) => {
      // A density has a mean of 1. A sample mean far below that has missed the paths that carry the weight.
      const mean = this.total((batch) => batch.endDensity[period]) / paths;
      const meanSquare = this.total((batch) => batch.endDensitySquared[period]) / paths;
      return Math.min(mean, mean ** 2 / meanSquare) || 0;
    });
    return readSafeguards(this.model, means, Math.min(...effectiveShares));
  }

  private total(column: Column): number {
    return sum(this.batches.map(column));
  }

  /** Under a forward measure. Dividing by the summed density, and not the count, makes a sure amount exact. */
  private mean(amount: Column, density: Column): Measurement {
    const weight = this.total(density);
    const value = this.total(amount) / weight;
    return { value, errors: this.batches.map((batch) => (amount(batch) - value * density(batch)) / weight) };
  }

  private atDate(column: "survival" | "recovery" | "loss", rating: number, date: number): Measurement {
    const at = (date - 1) * this.model.classes.length + rating;
    return this.mean(
      (batch) => batch[column][at],
      (batch) => batch.endDensity[date - 1],
    );
  }

  private presentValue(amounts: Measurement[], dates: number[]): Measurement {
    const discounted = (part: (amount: Measurement) => number) =>
      sum(amounts.map((amount, place) => this.model.discountFactors[dates[place]] * part(amount)));
    return {
      value: discounted(({ value }) => value),
      errors: this.batches.map((_, batch) => discounted(({ errors }) => errors[batch])),
    };
  }
}

function estimateOf({ value, errors }: Measurement): Estimate {
  const standardError = Math.sqrt((dot(errors, errors) * errors.length) / (errors.length - 1));
  if (Number.isFinite(value + standardError)) return simulated(value, standardError);
  throw badInput("The simulated rates left the range of numbers. Lower the volatilities or shorten model.tenor.", {
    reason: "RESULT_OVERFLOWS",
    path: "model.volatility",
  });
}
