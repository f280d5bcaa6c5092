import type { ObligorTotal, ObligorView } from "../../portfolio/obligors/view.ts";
import { CAPITAL_RATIO } from "../../portfolio/regulatory/capital.ts";
import type { PackContents } from "./contents.ts";
import { ALLOWANCE, BASEL_LOSS, EXPOSURE, LGD, NAME, PD, RISK_WEIGHTED, subtotals } from "./exposure-sheets.ts";
import { section } from "./section.ts";
import { BARS, column, heading, note, percent, shareOf, table, type Column, type Sheet } from "./sheet.ts";

export function capitalSheet(pack: PackContents, view: ObligorView): Sheet {
  const columns: Column<ObligorTotal>[] = [
    NAME,
    EXPOSURE,
    PD,
    LGD,
    column("Risk weight", "share", (row) => shareOf(row.riskWeightedAssets, row.exposureAtDefault), BARS),
    RISK_WEIGHTED,
    column("Capital", "amount", (row) => CAPITAL_RATIO * row.riskWeightedAssets!),
    BASEL_LOSS,
  ];
  const layout = { title: "Basel capital, by internal ratings", widths: [26, 20, 11, 10, 18, 22, 17, 21] };
  return section(pack, "capital", layout, () => [
    table(columns, [], { total: view.total(undefined, "Whole book") }),
    ...subtotals(view, columns),
    note(
      "PD and LGD are weighted by exposure. A position in default has a PD of 100%, and its whole loss is expected. A guaranteed share takes the guarantor’s risk weight if that is lower.",
    ),
  ]);
}

const STAGE_NAMES = ["Stage 1: one year’s losses", "Stage 2: lifetime losses", "Stage 3: impaired"];

export function allowanceSheet(pack: PackContents, view: ObligorView): Sheet {
  const total = view.total(undefined, "Whole book");
  const columns: Column<ObligorTotal>[] = [
    NAME,
    column("Positions", "count", ({ positionCount }) => positionCount),
    EXPOSURE,
    ALLOWANCE,
    column("Allowance over exposure", "probability", (row) => shareOf(row.allowance, row.exposureAtDefault)),
    column("Share of the allowance", "share", (row) => shareOf(row.allowance, total.allowance), BARS),
  ];
  const layout = { title: "The allowance under IFRS 9", widths: [36, 13, 22, 19, 27, 27] };
  return section(pack, "allowance", layout, ({ scenarios }) => {
    const stages = view.totals("STAGE").map((stage, place) => ({ ...stage, name: STAGE_NAMES[place] }));
    const alone = scenarios.map(({ name, weight, allowance }) => ({
      ...total,
      name: `${name}, weight ${percent(weight)}`,
      allowance,
    }));
    const byScenario = table(columns.slice(0, -1), alone, { isHeadless: true });
    return [
      table(columns, stages, { total }),
      ...subtotals(view, columns),
      ...(scenarios.length > 1 ? [heading("If one scenario had all the weight"), byScenario] : []),
    ];
  });
}
