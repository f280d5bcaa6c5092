// Reads an obligor table: its rows, searched and sorted, and their totals.
import { groupBy, range, sum } from "../../common/lists.ts";
import { once } from "../../common/once.ts";
import { clientLabels, UNASSIGNED } from "../groups.ts";
import { STAGES, type Labels, type ObligorTable, type Sum, type SumColumns } from "./table.ts";

/** A figure is missing if the book cannot give it, or if it would divide by 0. */
export interface Figures {
  positionCount: number;
  exposureAtDefault: number;
  pd?: number;
  lgd?: number;
  expectedLoss?: number;
  shortfall?: number;
  shortfallShare?: number;
  riskWeightedAssets?: number;
  allowance?: number;
}

export interface ObligorRow extends Figures {
  id: string;
  name?: string;
  group?: string;
  sector?: string;
  rating?: string;
  stage?: number;
  shortfallError: number;
}

export interface ObligorTotal extends Figures {
  name: string;
  obligorCount: number;
}

export interface ObligorFilter {
  search?: string;
  sector?: string;
  rating?: string;
  group?: string;
  stage?: number;
}

export type TotalsBy = "SECTOR" | "RATING" | "GROUP" | "STAGE";

export const OBLIGOR_COLUMNS = {
  ID: "id",
  NAME: "name",
  GROUP: "group",
  SECTOR: "sector",
  RATING: "rating",
  STAGE: "stage",
  EXPOSURE_AT_DEFAULT: "exposureAtDefault",
  PD: "pd",
  LGD: "lgd",
  EXPECTED_LOSS: "expectedLoss",
  SHORTFALL: "shortfall",
  RISK_WEIGHTED_ASSETS: "riskWeightedAssets",
  ALLOWANCE: "allowance",
} as const satisfies Record<string, keyof ObligorRow>;
export type ObligorColumn = keyof typeof OBLIGOR_COLUMNS;

export interface Selection {
  filter?: ObligorFilter;
  sortBy: ObligorColumn;
  descending: boolean;
}

export interface NamedTable {
  table: ObligorTable;
  /** Pairs of id and stored name. */
  namesJson: string;
}

const { compare: inReadingOrder } = new Intl.Collator("en", { numeric: true });

/** Without case or accents. */
const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

const ratio = (part: number | undefined, whole: number) =>
  part === undefined || whole === 0 ? undefined : part / whole;

export class ObligorView {
  private readonly table: ObligorTable;
  private readonly labels: Labels;
  private readonly names: Map<string, string>;
  private readonly shortfall: number;
  private readonly clients = once(() =>
    clientLabels(this.labels.id.filter((_, row) => this.labels.group[row] === null)),
  );

  constructor({ table, namesJson }: NamedTable) {
    this.table = table;
    this.labels = JSON.parse(table.labelsJson) as Labels;
    this.names = new Map(JSON.parse(namesJson) as [string, string][]);
    this.shortfall = sum(table.shortfall);
  }

  /** The places of the rows that match. */
  matching({ search = "", sector, rating, group, stage }: ObligorFilter = {}): number[] {
    const { id, group: groups } = this.labels;
    const words = plain(search).split(/\s+/).filter(Boolean);
    const isFound = (row: number) => {
      const text = plain(`${id[row]} ${this.names.get(id[row]) ?? ""} ${groups[row] ?? ""}`);
      return words.every((word) => text.includes(word));
    };
    return range(id.length).filter(
      (row) =>
        (sector === undefined || this.labelOf("SECTOR", row) === sector) &&
        (rating === undefined || this.labelOf("RATING", row) === rating) &&
        (group === undefined || this.labelOf("GROUP", row) === group) &&
        (stage === undefined || this.table.stages?.worst[row] === stage) &&
        (words.length === 0 || isFound(row)),
    );
  }

  /** Empty cells come last either way, and ties in order of id, so that pages never overlap. */
  select({ filter, sortBy, descending }: Selection): number[] {
    const { id } = this.labels;
    const keyed = this.matching(filter).map((row) => ({ row, key: this.sortKey(this.row(row), sortBy) }));
    const direction = descending ? -1 : 1;
    const compare = (a?: string | number, b?: string | number) => {
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return direction * (typeof a === "number" ? a - Number(b) : inReadingOrder(a, String(b)));
    };
    return keyed.sort((a, b) => compare(a.key, b.key) || (id[a.row] < id[b.row] ? -1 : 1)).map(({ row }) => row);
  }

  row(row: number): ObligorRow {
    const { labels, table } = this;
    return {
      id: labels.id[row],
      name: this.names.get(labels.id[row]),
      group: labels.group[row] ?? undefined,
      sector: labels.sector[row] ?? undefined,
      rating: labels.rating[row] ?? undefined,
      stage: table.stages?.worst[row],
      shortfallError: table.shortfallError[row],
      ...this.figures(table.sums, [row], table.shortfall[row]),
    };
  }

  total(rows = this.matching(), name = "Total"): ObligorTotal {
    const { sums, shortfall } = this.table;
    return { name, obligorCount: rows.length, ...this.figures(sums, rows, sumOver(shortfall, rows)) };
  }

  /** Stages and the model's ratings come in their own order, and the rest by exposure, largest first. */
  totals(by: TotalsBy): ObligorTotal[] {
    const { stages, ratings } = this.table;
    if (by === "STAGE") {
      if (!stages) return [];
      const { obligorCounts, sums } = stages;
      return STAGES.map((stage, at) => ({
        name: String(stage),
        obligorCount: obligorCounts[at],
        ...this.figures(sums, [at]),
      }));
    }
    const rank = ({ name }: ObligorTotal) => (by === "RATING" ? ratings.indexOf(name) : 0);
    return [...groupBy(this.matching(), (row) => this.labelOf(by, row))]
      .map(([name, rows]) => this.total(rows, name))
      .sort((a, b) => rank(a) - rank(b) || b.exposureAtDefault - a.exposureAtDefault || (a.name < b.name ? -1 : 1));
  }

  /** The stored name, or else the id. */
  nameOf(id: string): string {
    return this.names.get(id) ?? id;
  }

  /** Whether any obligor has one. */
  has(trait: "SECTOR" | "RATING"): boolean {
    return (trait === "SECTOR" ? this.labels.sector : this.labels.rating).some((label) => label !== null);
  }

  /** As in `Risk.contributions`: an obligor in no group is its own. */
  private labelOf(by: Exclude<TotalsBy, "STAGE">, row: number): string {
    const { id, group, sector, rating } = this.labels;
    if (by === "GROUP") return this.clients()(id[row], group[row]);
    return (by === "SECTOR" ? sector : rating)[row] ?? UNASSIGNED;
  }

  private sortKey(row: ObligorRow, column: ObligorColumn): string | number | undefined {
    const { ratings } = this.table;
    if (column === "RATING" && ratings.length > 0) return ratings.indexOf(row.rating!);
    return column === "NAME" ? (row.name ?? row.id) : row[OBLIGOR_COLUMNS[column]];
  }

  private figures(sums: SumColumns, rows: number[], shortfall?: number): Figures {
    const { hasCapital, stages } = this.table;
    const total = (column: Sum) => sumOver(sums[column], rows);
    const basel = (column: Sum) => (hasCapital ? total(column) : undefined);
    const exposureAtDefault = total("exposureAtDefault");
    return {
      positionCount: total("positionCount"),
      exposureAtDefault,
      pd: ratio(basel("weightedPd"), exposureAtDefault),
      lgd: ratio(basel("weightedLgd"), exposureAtDefault),
      expectedLoss: basel("expectedLoss"),
      shortfall,
      shortfallShare: ratio(shortfall, this.shortfall),
      riskWeightedAssets: basel("riskWeightedAssets"),
      allowance: stages && total("allowance"),
    };
  }
}

const sumOver = (column: Float64Array, rows: number[]) => rows.reduce((total, row) => total + column[row], 0);
