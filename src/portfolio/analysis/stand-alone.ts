// Exact figures that take each obligor by itself.
import { dayFromNumber, dayNumber, DAYS_PER_YEAR, type Day } from "../../common/days.ts";
import { groupBy, range, sum } from "../../common/lists.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import { NO_EFFECT } from "../../model/effects.ts";
import { exposureAtDefault, lossAtDefault, lossGivenDefault } from "../../model/exposure.ts";
import { defaultRating, type Name, type Network } from "../../model/network.ts";
import type { Scenario } from "../../model/spec.ts";
import { noDiscounting } from "../../pricing/discounting.ts";
import { defaultLegs } from "../../pricing/single-name.ts";
import { hasEffects } from "../assumptions/idle-inputs.ts";
import { overriddenRateNotices } from "../assumptions/idle-inputs.ts";
import { amortizationNotices, bondNotices } from "../assumptions/positions.ts";
import { lossAssumptions } from "../assumptions/risk.ts";
import { bindBook, recoveryOf, type Book, type Holding } from "../book.ts";
import type { BookInputs } from "../inputs.ts";
import { bondValues, curveKey } from "../revaluation.ts";

export interface StandAloneInputs {
  inputs: BookInputs;
  scenario?: Scenario;
}

export interface LossYear {
  year: number;
  end: Day;
  exposure: number;
  expectedLoss: number;
  cumulativeLoss: number;
  guaranteedLoss: number;
}

export interface PositionValue {
  id?: string;
  obligor: string;
  rating?: string;
  maturity?: Day;
  exposure: number;
  value: number;
}

export function expectedLossByYear({ inputs, scenario, years }: StandAloneInputs & { years: number }) {
  const book = bindBook(inputs, scenario);
  const { network, holdings } = book;
  const rows = range(years).map((before): LossYear => {
    const end = dayFromNumber(dayNumber(inputs.asOf) + Math.round((before + 1) * DAYS_PER_YEAR));
    return { year: before + 1, end, exposure: 0, expectedLoss: 0, cumulativeLoss: 0, guaranteedLoss: 0 };
  });
  const keys = network.names.map((name) => `${name.rating} ${name.lastLiveRating} ${curveKey(name)}`);
  for (const alike of groupBy(holdings, ({ name }) => keys[name]).values()) {
    const lossBy = lossCurve(network, network.names[alike[0].name], years);
    for (const holding of alike) {
      const { position, share, maturity = years } = holding;
      for (let year = 0, before = 0; year < Math.min(maturity, years); year++) {
        const loss = lossAtDefault(position, 0) * lossBy(holding, Math.min(maturity, year + 1));
        rows[year].exposure += exposureAtDefault(position);
        rows[year].expectedLoss += loss - before;
        rows[year].guaranteedLoss += share * (loss - before);
        before = loss;
      }
    }
  }
  rows.forEach((row, year) => (row.cumulativeLoss = (rows[year - 1]?.cumulativeLoss ?? 0) + row.expectedLoss));
  return { years: rows, warnings: standAloneWarnings(book, { inputs, scenario }, years) };
}

/** The expected loss by any time up to `longest`, per unit of unsecured exposure, of a position of `name` or of its like. */
function lossCurve(network: Network, name: Name, longest: number): (holding: Holding, time: number) => number {
  if (name.rating === defaultRating(network)) return (holding) => 1 - recoveryOf(network, holding, name.lastLiveRating);
  const curves = defaultLegs(network, name, longest, noDiscounting(network));
  return ({ recovery }, time) => {
    const { payout, trigger } = curves.legs([time]);
    return recovery === undefined ? payout : (1 - recovery) * trigger;
  };
}

export function presentValues({
  inputs,
  scenario,
  offset,
  first,
}: StandAloneInputs & { offset: number; first: number }) {
  const book = bindBook(inputs, scenario);
  const { network, holdings } = book;
  const byRating = bondValues(network, holdings, 0);
  const positions = holdings.map((holding, place): PositionValue => {
    const { id, obligor, maturity, exposure } = holding.position;
    const { rating, lastLiveRating } = network.names[holding.name];
    const recovered = exposure * (1 - lossGivenDefault(holding.position, recoveryOf(network, holding, lastLiveRating)));
    const value = rating === defaultRating(network) ? recovered : (byRating[place]?.[rating] ?? exposure);
    return { id, obligor, maturity, exposure, value, rating: network.rated ? network.ratings[rating] : undefined };
  });
  const longest = holdings.reduce((most, { maturity = 0 }) => Math.max(most, maturity), 0);
  const undated = holdings.filter(({ maturity }) => maturity === undefined).length;
  return {
    value: sum(positions.map(({ value }) => value)),
    exposure: sum(positions.map(({ exposure }) => exposure)),
    positionCount: positions.length,
    positions: positions.slice(offset, offset + first),
    warnings: [
      ...standAloneWarnings(book, { inputs, scenario }, longest || 1),
      ...bondNotices(book, "model", inputs.model, 0),
      ...overriddenRateNotices(inputs.model),
      ...(undated > 0
        ? [
            caution(`${undated} positions have no maturity, and count as repayable now.`, {
              reason: "NO_MATURITY",
              path: "positions.maturity",
              values: { count: undated },
            }),
          ]
        : []),
    ],
  };
}

function standAloneWarnings(book: Book, { inputs, scenario }: StandAloneInputs, horizon: number): Notice[] {
  const { network, holdings, warnings } = book;
  const guarantees = holdings.filter(({ share }) => share > 0);
  const acting = guarantees.length > 0 ? network : { ...network, guaranteeEffect: NO_EFFECT };
  return [
    ...warnings,
    ...lossAssumptions(inputs.model, book, horizon, scenario),
    ...amortizationNotices(book, horizon),
    ...(network.copula?.commonFactor === undefined
      ? []
      : [
          caution(
            "These figures are means over all years, so scenario.commonFactor does nothing. Portfolio.risk takes it.",
            {
              reason: "COMMON_FACTOR_LEFT_OUT",
              path: "scenario.commonFactor",
            },
          ),
        ]),
    ...(hasEffects(acting)
      ? [
          caution("These figures leave out the model's effects. Portfolio.risk includes them.", {
            reason: "EFFECTS_LEFT_OUT",
            path: "model",
          }),
        ]
      : []),
    ...(guarantees.length > 0
      ? [
          info(`These figures are before the guarantees on ${guarantees.length} positions.`, {
            reason: "GUARANTEES_LEFT_OUT",
            values: { count: guarantees.length },
          }),
        ]
      : []),
  ];
}
