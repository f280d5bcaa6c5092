// Who owes what: every obligor, the totals, and the clients that are large beside the bank's capital.
import type { Figures, ObligorRow, ObligorTotal, ObligorView } from "../../portfolio/obligors/view.ts";
import type { LargeExposure } from "../../portfolio/regulatory/large-exposures.ts";
import type { PackContents } from "./contents.ts";
import { MOST_ROWS, section } from "./section.ts";
import {
  BARS,
  column,
  counted,
  heading,
  note,
  paragraph,
  percent,
  shareOf,
  table,
  type Block,
  type Column,
  type Sheet,
} from "./sheet.ts";

/** An obligor, or the sum of several. */
type Listed = Omit<ObligorRow, "shortfallError">;

const LARGEST_GROUPS = 20;

export const EXPOSURE = column<Pick<Figures, "exposureAtDefault">>(
  "Exposure at default",
  "amount",
  (row) => row.exposureAtDefault,
);
export const PD = column<Figures>("PD", "probability", ({ pd }) => pd);
export const LGD = column<Figures>("LGD", "share", ({ lgd }) => lgd);
export const BASEL_LOSS = column<Figures>("Basel expected loss", "amount", ({ expectedLoss }) => expectedLoss);
export const RISK_WEIGHTED = column<Figures>("Risk-weighted assets", "amount", (row) => row.riskWeightedAssets);
export const ALLOWANCE = column<Pick<Figures, "allowance">>("Allowance", "amount", ({ allowance }) => allowance);
export const NAME = column<{ name: string }>("", "label", ({ name }) => name);
export const OBLIGORS = column<ObligorTotal>("Obligors", "count", ({ obligorCount }) => obligorCount);
const SHORTFALL = column<Figures>("Expected shortfall", "amount", ({ shortfall }) => shortfall);
const SHORTFALL_SHARE = column<Figures>("Share of shortfall", "share", ({ shortfallShare }) => shortfallShare, BARS);

const shortfallNote = ({ level }: PackContents) =>
  `An obligor’s expected shortfall is its mean simulated loss in the book’s worst ${percent(1 - level)} of outcomes.`;

export function obligorSheet(pack: PackContents, view: ObligorView): Sheet {
  const order = view.select({ sortBy: "EXPOSURE_AT_DEFAULT", descending: true });
  const rows: Listed[] = order.slice(0, MOST_ROWS).map((row) => view.row(row));
  const summed = (id: string, places?: number[]) => {
    const total = view.total(places);
    return { ...total, id, name: counted(total.obligorCount, "obligor") };
  };
  if (order.length > MOST_ROWS) rows.push(summed("All others", order.slice(MOST_ROWS)));
  const list = table<Listed>(
    [
      column("Obligor", "label", ({ id }) => id),
      column("Name", "label", ({ name }) => name),
      column("Group", "label", ({ group }) => group),
      column("Sector", "label", ({ sector }) => sector),
      column("Rating", "label", ({ rating }) => rating),
      column("Stage", "whole", ({ stage }) => stage),
      EXPOSURE,
      PD,
      LGD,
      BASEL_LOSS,
      SHORTFALL,
      SHORTFALL_SHARE,
      RISK_WEIGHTED,
      ALLOWANCE,
    ],
    rows,
    { total: summed("Total"), isList: true },
  );
  const meanings =
    "PD, LGD and expected loss are Basel’s, over one year and without contagion. The stage is the worst of the obligor’s positions.";
  return {
    name: "Obligors",
    title: "Obligors, largest first",
    widths: [17, 24, 27, 17, 10, 10, 17, 11, 10, 15, 15, 13, 17, 15],
    blocks: [list, note(`${meanings} ${shortfallNote(pack)}`)],
  };
}

/** Totals by rating and by sector, under the header of the table above. */
export function subtotals(view: ObligorView, columns: Column<ObligorTotal>[]): Block[] {
  return (["RATING", "SECTOR"] as const).flatMap((by) => [
    heading(`By ${by.toLowerCase()}`),
    view.has(by)
      ? table(columns, view.totals(by).slice(0, MOST_ROWS), { isHeadless: true })
      : note(`The book has no ${by.toLowerCase()}s.`),
  ]);
}

export function concentrationSheet(pack: PackContents, view: ObligorView): Sheet {
  const total = view.total(undefined, "Whole book");
  const share = column<Figures>(
    "Share of exposure",
    "share",
    (row) => shareOf(row.exposureAtDefault, total.exposureAtDefault),
    BARS,
  );
  const columns: Column<ObligorTotal>[] = [NAME, OBLIGORS, EXPOSURE, share, SHORTFALL, SHORTFALL_SHARE, BASEL_LOSS];
  const groups = view
    .totals("GROUP")
    .slice(0, LARGEST_GROUPS)
    .map((group) => ({ ...group, name: view.nameOf(group.name) }));
  return {
    name: "Concentration",
    title: "Where the exposure and the risk lie",
    widths: [34, 11, 20, 21, 19, 21, 21],
    blocks: [
      table(columns, [], { total }),
      ...subtotals(view, columns),
      heading("The largest groups and single clients"),
      table(columns, groups, { isHeadless: true }),
      note(shortfallNote(pack)),
    ],
  };
}

export function largeExposureSheet(pack: PackContents, view: ObligorView): Sheet {
  const layout = { title: "Large exposures", widths: [34, 18, 18, 20, 18, 20, 16] };
  return section(pack, "largeExposures", layout, ({ tier1, threshold, rows }) => {
    const list = table<LargeExposure>(
      [
        column("Group or client", "label", ({ name, isGroup }) => (isGroup ? name : view.nameOf(name))),
        column("Direct", "amount", ({ direct }) => direct),
        column("Guaranteed for others", "amount", ({ indirect }) => indirect),
        column("Both, as a share of Tier 1", "share", ({ share }) => share, BARS),
        column("After collateral and guarantees", "amount", ({ net }) => net),
        column("That, as a share of Tier 1", "share", ({ netShare }) => netShare),
        column("Limit of 25%", "label", ({ exceedsLimit }) => ({
          value: exceedsLimit ? "Over" : "Within",
          isAlarming: exceedsLimit,
        })),
      ],
      rows,
    );
    const capital = `Tier 1 capital is ${tier1.toLocaleString("en-US")}.`;
    if (rows.length === 0) return [paragraph(`${capital} No group or client reaches ${percent(threshold)} of it.`)];
    return [
      list,
      note(
        `${capital} These groups and clients reach ${percent(threshold)} of it. The limit applies after collateral and guarantees.`,
      ),
    ];
  });
}
