// Fits the constant of a name's clock to its par spreads, one maturity after another, and leaves its loadings on the
// factors alone. This is the deterministic shift of Brigo and Alfonsi (2005), here on a clock that may drive ratings.
import { badInput, inQuotes } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import type { Dynamics } from "../../model/credit-model.ts";
import { isConstant } from "../../model/factors.ts";
import { defaultRating, type ClockStep, type Name, type Network } from "../../model/network.ts";
import { inBasisPoints, type QuotedCurve } from "../../model/quotes.ts";
import { foldConstantStress } from "../../model/scenario.ts";
import { findRisingRoot } from "../../numerics/rising-root.ts";
import { swapPricers, swapsWork, type Issuer, type SwapPricer } from "./quoted-swaps.ts";

/** Whose quotes they are, for refusals. */
export interface QuoteOwner {
  label: string;
  path: string;
}

/** On the par spread. */
const TOLERANCE = 1e-13;
/** A quote that needs a step only just below zero is met by zero, if that misses by less than this. */
const ROUNDING = 1e-10;
/** Per year: the fastest that a fitted clock may move a name. */
const FASTEST_MOVE = 1000;
/** About how many times a swap is valued to fit its step. */
const TRIALS = 8;

/** The network with every quoted name's `clockSteps`. Scenarios must come after it. */
export function fitToQuotes(network: Network): Network {
  if (!network.names.some(({ quotes }) => quotes)) return network;
  const fit = curveFitter(network, longestQuote(network));
  const names = network.names.map((name) => {
    if (!name.quotes) return name;
    const owner = { label: name.id, path: "model.quotes" };
    const issuer = issuerOf(network, name, name.quotes);
    const quotes = { ...name.quotes, fittedRecovery: issuer.recovery };
    return { ...name, quotes, clockSteps: fit(issuer, quotes, owner).steps };
  });
  return { ...network, names };
}

/** Work units to fit one curve. */
export const curveWork = (model: Dynamics, issuer: Issuer, maturities: number[]) =>
  TRIALS * swapsWork(model, issuer, maturities);

export const fitWork = (network: Network) =>
  sum(network.names.map((name) => (name.quotes ? curveWork(network, name, name.quotes.maturities) : 0)));

/** The network with the quotes of the names at `places` higher by `shift`, and fitted again. */
export function withQuotesShifted(network: Network, places: number[], shift: number): Network {
  const shifted = places.map((place): Name => {
    const { quotes, ...name } = network.names[place];
    return { ...name, quotes: quotes && { ...quotes, spreads: quotes.spreads.map((spread) => spread + shift) } };
  });
  const names = [...network.names];
  fitToQuotes({ ...network, names: shifted }).names.forEach((name, at) => (names[places[at]] = name));
  return { ...network, names };
}

/** A function from an issuer and its quotes, of at most `longest` years, to its clock's steps and the spreads that they give. */
export function curveFitter(network: Network, longest: number) {
  if (!isConstant(network.stress)) {
    throw badInput(
      "Quotes cannot be fitted under a model.stress that loads on factors. Put those loadings on the clock, or leave the quotes out.",
      { reason: "QUOTES_WITH_RANDOM_STRESS", path: "model.stress" },
    );
  }
  const model = foldConstantStress({ ...network, links: [] });
  const pricerOf = swapPricers(model, longest);
  const fastestClock = FASTEST_MOVE / Math.max(1e-3, ...model.rates.map((row, rating) => -row[rating]));
  return (issuer: Issuer, curve: QuotedCurve, owner: QuoteOwner) => {
    const price = pricerOf(issuer);
    const lossRate = model.rates[issuer.rating][defaultRating(model)] * (1 - issuer.recovery[issuer.rating]);
    const steps: ClockStep[] = [];
    const spreads = curve.maturities.map((until, place) => {
      const spread = curve.spreads[place];
      const guess = steps.at(-1)?.constant || (lossRate > 0 ? Math.min(10, spread / lossRate) : 1) || 1;
      const root = findRisingRoot(
        (constant) => missOf(price, [...steps, { until, constant }], spread),
        guess,
        fastestClock,
        TOLERANCE,
      );
      if (!root.found && !(Math.abs(root.miss) <= ROUNDING)) {
        const unmet = { ...owner, maturity: until, spread, nearest: spread + root.miss };
        throw root.miss > 0 ? tooLow(unmet, issuer, place) : tooHigh(unmet);
      }
      steps.push({ until, constant: root.x });
      return spread + root.miss;
    });
    return { steps, spreads };
  };
}

const longestQuote = ({ names }: Network) =>
  names.reduce((most, { quotes }) => Math.max(most, quotes?.maturities.at(-1) ?? 0), 0);

/** The name as its quotes see it. Under a copula a name has no path of ratings, so it recovers by its first. */
function issuerOf(network: Network, { clock, lastLiveRating: rating, recovery }: Name, quotes: QuotedCurve): Issuer {
  if (quotes.fittedRecovery) return { clock, rating, recovery: quotes.fittedRecovery };
  const only = quotes.recovery ?? (network.copula && recovery[rating]);
  return { clock, rating, recovery: only === undefined ? recovery : recovery.map(() => only) };
}

function missOf(price: SwapPricer, steps: ClockStep[], spread: number): number {
  const { protection, annuity } = price(steps);
  return protection / annuity - spread;
}

type Unmet = QuoteOwner & { maturity: number; spread: number; nearest: number };

const describe = ({ label, maturity, spread }: Unmet) =>
  `The quote of ${inBasisPoints(spread)} basis points for ${inQuotes(label)} at ${maturity} years`;

const causeOf = (reason: string, { label, path, maturity, spread, nearest }: Unmet) => ({
  reason,
  path,
  values: { name: label, maturity, spread, nearest: Number.isFinite(nearest) ? nearest : null },
});

function tooLow(unmet: Unmet, { clock }: Issuer, place: number) {
  const sources = [
    ...(place > 0 ? ["its shorter quotes"] : []),
    ...(isConstant(clock) ? [] : ["its clock's loadings on the factors"]),
  ];
  return badInput(
    `${describe(unmet)} needs a negative hazard: ${sources.join(" and ")} already give ${inBasisPoints(unmet.nearest)}. ` +
      `Check the quotes${isConstant(clock) ? "" : ", or lower the loadings"}.`,
    causeOf("NEGATIVE_HAZARD", unmet),
  );
}

function tooHigh(unmet: Unmet) {
  const most = Number.isFinite(unmet.nearest) ? `, and the fastest gives ${inBasisPoints(unmet.nearest)}` : "";
  return badInput(
    `${describe(unmet)} is higher than any clock can give${most}. Check its other quotes and its recovery.`,
    causeOf("QUOTE_OUT_OF_REACH", unmet),
  );
}
