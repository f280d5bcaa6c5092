// A book's capital under Basel's internal-ratings approach. A guarantee counts by substitution (CRE32).
import { badInput, inQuotes } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import { exposureAtDefault, lossAtDefault, lossGivenDefault } from "../../model/exposure.ts";
import { defaultRating } from "../../model/network.ts";
import { isImpaired, parsePositions, type Position } from "../../model/positions.ts";
import type { Scenario } from "../../model/spec.ts";
import { portionOf } from "../assumptions/positions.ts";
import { bindRoster, recoveryOf, type Book, type Holding } from "../book.ts";
import type { BookInputs } from "../inputs.ts";
import { rosterOf } from "../roster.ts";
import { sharedNotices } from "./assumptions.ts";
import { yearlyHazards } from "./default-curves.ts";
import { isRetail, LOWEST_PD_OF_SLOPE, partyOf, riskWeight, USUAL_MATURITY } from "./risk-weight.ts";

/** One entry for each live position, in the book's order. */
export interface CapitalColumns {
  exposureAtDefault: Float64Array;
  /** The obligor's own over one year, after the floor. 1 for a position that counts as in default. */
  pd: Float64Array;
  lgd: Float64Array;
  /** As a fraction, with any guarantee. */
  riskWeight: Float64Array;
  riskWeightedAssets: Float64Array;
  expectedLoss: Float64Array;
}

export interface Capital {
  exposureAtDefault: number;
  riskWeightedAssets: number;
  capital: number;
  expectedLoss: number;
  columns: CapitalColumns;
  warnings: Notice[];
}

export const CAPITAL_RATIO = 0.08;

export function irbCapital({ inputs, scenario }: { inputs: BookInputs; scenario?: Scenario }): Capital {
  const positions = parsePositions(inputs.positionsJson);
  const book = bindRoster(rosterOf(inputs, positions), inputs, scenario);
  const { network, holdings } = book;
  const hazardsOf = yearlyHazards(network, 1);
  const inDefault = (place: number) => network.names[place].rating === defaultRating(network);
  const pdOf = (place: number) => -Math.expm1(-hazardsOf(network.names[place])[0]);
  const guarantors = guarantorTraits(positions, holdings);
  const column = () => new Float64Array(holdings.length);
  const columns: CapitalColumns = {
    exposureAtDefault: column(),
    pd: column(),
    lgd: column(),
    riskWeight: column(),
    riskWeightedAssets: column(),
    expectedLoss: column(),
  };
  const nearPole = new Set<Holding>();

  holdings.forEach((holding, row) => {
    const { position, name, maturity, share } = holding;
    const recovery = recoveryOf(network, holding, network.names[name].lastLiveRating);
    const [exposure, lgd] = [exposureAtDefault(position), lossGivenDefault(position, recovery)];
    const hasDefaulted = inDefault(name) || isImpaired(position);
    const debtor = partyOf(hasDefaulted ? 1 : pdOf(name), position);
    const own = { pd: debtor.pd, weight: hasDefaulted ? 0 : riskWeight(debtor, lgd, maturity) };
    let covered = own;
    if (share > 0 && !inDefault(holding.guarantor)) {
      const guarantor = partyOf(pdOf(holding.guarantor), guarantors.get(position.guarantor!)!);
      const weight = riskWeight(guarantor, lgd, maturity);
      if (hasDefaulted || (guarantor.pd < own.pd && weight < own.weight)) covered = { pd: guarantor.pd, weight };
    }
    if ([own, covered].some(({ pd }) => pd > 0 && pd < LOWEST_PD_OF_SLOPE)) nearPole.add(holding);
    columns.exposureAtDefault[row] = exposure;
    columns.pd[row] = own.pd;
    columns.lgd[row] = lgd;
    columns.riskWeight[row] = exposure > 0 ? (1 - share) * own.weight + share * covered.weight : 0;
    columns.riskWeightedAssets[row] = exposure * columns.riskWeight[row];
    columns.expectedLoss[row] = ((1 - share) * own.pd + share * covered.pd) * lossAtDefault(position, recovery);
  });

  const riskWeightedAssets = sum(columns.riskWeightedAssets);
  return {
    exposureAtDefault: sum(columns.exposureAtDefault),
    riskWeightedAssets,
    capital: CAPITAL_RATIO * riskWeightedAssets,
    expectedLoss: sum(columns.expectedLoss),
    columns,
    warnings: [...sharedNotices(inputs.model, book, 1, scenario), ...capitalNotices(book, nearPole)],
  };
}

type Traits = Pick<Position, "assetClass" | "sales">;

/** By id, what each guarantor's own positions say of it, whether or not they have matured. */
function guarantorTraits(positions: Position[], holdings: Holding[]): Map<string, Traits> {
  const rowsOf = new Map<string, Position[]>();
  for (const { share, position } of holdings) if (share > 0) rowsOf.set(position.guarantor!, []);
  for (const position of positions) rowsOf.get(position.obligor)?.push(position);
  return new Map(
    [...rowsOf].map(([guarantor, rows]) => {
      const agreed = <Field extends keyof Traits>(field: Field) => {
        const given = [...new Set(rows.map((row) => row[field]))].filter((value) => value !== undefined);
        if (given.length <= 1) return given.at(0);
        throw badInput(
          `The guarantor ${inQuotes(guarantor)} has the ${field} ${given[0]} on one position and ${given[1]} on another. ` +
            "Give it one, for the shares that it guarantees.",
          { reason: "CONFLICTING_TRAITS", path: `positions.${field}`, values: { obligor: guarantor } },
        );
      };
      const assetClass = agreed("assetClass") ?? "CORPORATE";
      return [guarantor, { assetClass, sales: assetClass === "CORPORATE" ? agreed("sales") : undefined }];
    }),
  );
}

function capitalNotices(book: Book, nearPole: Set<Holding>): Notice[] {
  const { network, holdings } = book;
  const notices: Notice[] = [];
  const note = (
    severity: typeof caution,
    reason: string,
    holds: (holding: Holding) => boolean,
    say: (text: string) => string,
  ) => {
    const portion = portionOf(book, holds);
    if (portion) notices.push(severity(say(portion.text), { reason, path: "positions", values: portion.values }));
  };
  const hasDefaulted = ({ name, position }: Holding) =>
    network.names[name].rating === defaultRating(network) || isImpaired(position);
  const impaired = new Set(holdings.filter(({ position }) => isImpaired(position)).map(({ name }) => name));
  note(
    caution,
    "MATURITY_FACTOR_CAPPED",
    (holding) => nearPole.has(holding),
    (text) =>
      `For ${text}, the PD is below 0.001%, where the maturity factor breaks down. It was worked out at 0.001%.`,
  );
  note(
    info,
    "DEFAULTED_WITHOUT_WEIGHT",
    hasDefaulted,
    (text) => `The whole loss is expected, and has no risk weight, on the unguaranteed part of ${text} in default.`,
  );
  note(
    caution,
    "USUAL_MATURITY",
    (holding) => holding.maturity === undefined && !isRetail(holding.position.assetClass) && !hasDefaulted(holding),
    (text) => `A maturity of ${USUAL_MATURITY} years is assumed for ${text}.`,
  );
  note(
    caution,
    "ASSET_CLASS_ASSUMED",
    ({ position }) => position.assetClass === undefined,
    (text) => `The asset class CORPORATE is assumed for ${text}.`,
  );
  const withSales = new Set(holdings.filter(({ position }) => position.sales !== undefined).map(({ name }) => name));
  note(
    caution,
    "SALES_ON_OTHER_ROWS",
    ({ name, position: { sales, assetClass = "CORPORATE" } }) =>
      sales === undefined && assetClass === "CORPORATE" && withSales.has(name),
    (text) => `Sales count only on their own row, so the small-firm adjustment leaves out ${text}. Give them on each.`,
  );
  note(
    caution,
    "IMPAIRED_GUARANTOR",
    ({ share, guarantor }) =>
      share > 0 && impaired.has(guarantor) && network.names[guarantor].rating !== defaultRating(network),
    (text) =>
      `The guarantors of ${text} count as live, though a loan of their own is in stage 3 or long overdue. ` +
      "If they are in default, give them the default rating or a pd of 1.",
  );
  return notices;
}
