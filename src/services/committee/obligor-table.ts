// The table of a book's obligors. The latest tables are kept, so that paging and sorting simulate nothing.
import { checkInteger, checkNonNegative } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { once } from "../../common/once.ts";
import { WORK_PER } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import { isOmitted } from "../../files/pack/contents.ts";
import { STAGES, SUMS, type ObligorTable } from "../../portfolio/obligors/table.ts";
import type { NamedTable, Selection, TotalsBy } from "../../portfolio/obligors/view.ts";
import type { Database } from "../../store/database.ts";
import { readNamesInBook } from "../../store/obligor-lookups.ts";
import type { Context } from "../context.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { Recent } from "../recent.ts";
import { linksKey } from "../risk/links-key.ts";
import { storedObligorsOf } from "../risk/loaded-books.ts";
import { analyseBook, pinAnalysis, type AnalysisRequest, type PinnedAnalysis } from "./analysis.ts";
import { grandTotal, obligorCsv, obligorPage, obligorTotals, type Window } from "./obligor-tasks.ts";

interface Kept {
  table: ObligorTable;
  warnings: Notice[];
  /** What it took from the stored obligors, which may change. */
  obligorsJson: string;
}

const MOST_BYTES = 100_000_000;
/** Charged for each entry, since its key may hold thousands of links. */
const LEAST_BYTES = 250_000;

const PAGE = threadTask("services/committee/obligor-tasks", obligorPage);
const TOTAL = threadTask("services/committee/obligor-tasks", grandTotal);
const TOTALS = threadTask("services/committee/obligor-tasks", obligorTotals);
const CSV = threadTask("services/committee/obligor-tasks", obligorCsv);

const recent = new WeakMap<Database, Recent<string, Kept>>();

const bytesOf = ({ table, obligorsJson }: Kept) =>
  LEAST_BYTES + obligorsJson.length + table.labelsJson.length + (SUMS.length + 2) * table.shortfall.byteLength;

/** Pairs of id and name. Names are read apart from the figures, so that renaming an obligor simulates nothing. */
export const namesInBook = (context: Context, { id }: Portfolio) =>
  storedObligorsOf(context, { model: {} }, { namesIn: id }, () => readNamesInBook(context.prisma, id));

/** Refuses bad input at once, and works the table out when a field needs it. */
export async function obligorTable(context: Context, portfolio: Portfolio, request: AnalysisRequest) {
  return new ObligorTableReader(context, portfolio, await pinAnalysis(context, portfolio, request));
}

export class ObligorTableReader {
  readonly asOf: Day;

  private readonly kept = once(() => keptOrMade(this.context, this.portfolio, this.pinned));

  private readonly named = once(async (): Promise<NamedTable> => {
    const [{ table }, namesJson] = await Promise.all([this.kept(), namesInBook(this.context, this.portfolio)]);
    return { table, namesJson };
  });

  constructor(
    private readonly context: Context,
    private readonly portfolio: Portfolio,
    private readonly pinned: PinnedAnalysis,
  ) {
    this.asOf = pinned.inputs.asOf;
  }

  async total() {
    return this.chargeReading().run(TOTAL, await this.named());
  }

  async page(request: Selection & Window) {
    this.checkWindow(request);
    checkFilter(request);
    return this.chargeReading().run(PAGE, { ...(await this.named()), ...request });
  }

  async totals(request: Window & { by: TotalsBy }) {
    this.checkWindow(request);
    return this.chargeReading().run(TOTALS, { ...(await this.named()), ...request });
  }

  async csv(request: Selection) {
    checkFilter(request);
    return this.chargeReading(WORK_PER.exportedRow).run(CSV, { ...(await this.named()), ...request });
  }

  async warnings() {
    return (await this.kept()).warnings;
  }

  private checkWindow({ first, offset }: Window): void {
    checkLimit(this.context.limits, "pageSize", "first", checkNonNegative("first", first), "Ask for fewer.");
    checkNonNegative("offset", offset);
  }

  private chargeReading(workPerRow: number = WORK_PER.tableRow) {
    const { obligorCount } = this.portfolio;
    return this.context.compute.charge(workPerRow * obligorCount, `a table of ${obligorCount} obligors`);
  }
}

function checkFilter({ filter }: Selection): void {
  if (filter?.stage !== undefined) checkInteger("filter.stage", filter.stage, 1, STAGES.length);
}

/** Only finished tables are shared, since a request's work ends when its client leaves. */
async function keptOrMade(context: Context, portfolio: Portfolio, pinned: PinnedAnalysis): Promise<Kept> {
  const { positionsJson, obligorsJson, model, revaluation, ...settings } = pinned.inputs;
  const links = linksKey(model.links);
  if (links === undefined) return makeTable(context, portfolio, pinned);
  const tables = recent.get(context.database) ?? new Recent<string, Kept>(MOST_BYTES, bytesOf);
  recent.set(context.database, tables);
  const { level, allowance } = pinned.request;
  const models = [model, revaluation].map((spec) => spec && { ...spec, links: undefined });
  const key = JSON.stringify([portfolio.id, positionsJson.length, links, models, settings, level, allowance]);
  const found = await tables.find(key);
  return found?.obligorsJson === obligorsJson ? found : tables.keep(key, await makeTable(context, portfolio, pinned));
}

async function makeTable(context: Context, portfolio: Portfolio, pinned: PinnedAnalysis): Promise<Kept> {
  const { risk, capital, allowance, table } = await analyseBook(context, portfolio, pinned);
  const parts = [
    { part: capital, columns: ["pd", "lgd", "expectedLoss", "riskWeightedAssets"] },
    { part: allowance, columns: ["stage", "allowance"] },
  ];
  const ofParts = parts.flatMap(({ part, columns }) => {
    if (!isOmitted(part)) return part.warnings.map(aboutFormulas);
    const message = `The columns ${columns.join(", ")} are empty. ${part.omitted}`;
    return [caution(message, { reason: "COLUMNS_LEFT_OUT", path: "positions", values: { columns } })];
  });
  return { table, warnings: [...(await risk.warnings()), ...ofParts], obligorsJson: pinned.inputs.obligorsJson };
}

/** Beside simulated figures, "these figures" would say too much. */
export function aboutFormulas(notice: Notice): Notice {
  if (notice.reason !== "EFFECTS_LEFT_OUT") return notice;
  const message =
    "Basel's figures and the allowance leave out contagion and random recoveries. Simulated losses include them.";
  return { ...notice, message };
}
