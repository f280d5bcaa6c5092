// The sheets that set one simulation against another, on the same random numbers.
import { dateOf } from "../../common/days.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { ChangeCause } from "../../portfolio/changes/steps.ts";
import type { GuaranteeValue } from "../../portfolio/guarantees/values.ts";
import type { ObligorView } from "../../portfolio/obligors/view.ts";
import { isOmitted, tailAt, unlessOmitted, type PackContents, type RiskFigures, type Stress } from "./contents.ts";
import { scenarioInWords } from "./model-in-words.ts";
import { lossesInWords, section } from "./section.ts";
import {
  BARS,
  capitalised,
  column,
  counted,
  note,
  percent,
  table,
  type Column,
  type Format,
  type Sheet,
} from "./sheet.ts";

const withError = <Row>(
  header: string,
  of: (row: Row) => Estimate | undefined,
  format: Format = "amount",
): Column<Row>[] => [
  column(header, format, (row) => of(row)?.value),
  column("Standard error", "error", (row) => of(row)?.standardError),
];

export function guaranteeSheet(pack: PackContents, view: ObligorView): Sheet {
  const layout = { title: "What each guarantee is worth", widths: [26, 26, 16, 14, 14, 14, 14, 13, 14] };
  return section(pack, "guarantees", layout, ({ rows, totalCount }) => {
    const each = table<GuaranteeValue>(
      [
        column("Debtor", "label", ({ debtor }) => view.nameOf(debtor)),
        column("Guarantor", "label", ({ guarantor }) => view.nameOf(guarantor)),
        column("Guaranteed amount", "amount", ({ guaranteedAmount }) => guaranteedAmount),
        column("Last maturity", "count", ({ maturity }) => (maturity ? dateOf(maturity) : "None")),
        column("Loss saved", "amount", ({ lossSaved }) => lossSaved.value),
        column("Contagion added", "amount", ({ contagionAdded }) => contagionAdded.value),
        ...withError<GuaranteeValue>("Net saving", ({ netSaving }) => netSaving),
        column("Break-even fee a year", "probability", ({ breakEvenFee }) => breakEvenFee?.value, BARS),
      ],
      rows,
      { isList: true },
    );
    const shown = rows.length < totalCount ? `, of which the largest ${rows.length} are listed` : "";
    return [
      each,
      note(
        `The book has ${counted(totalCount, "guarantee")}${shown}. Each row gives expected default losses over ${counted(pack.horizon, "year")}. Contagion is what the debtor’s default adds to other losses by weakening the guarantor.`,
      ),
    ];
  });
}

const FIXED_FACTOR =
  "A stress that fixes the common factor rules out every worse year, so its shortfall can be below the unstressed " +
  "one. Judge it by its expected loss.";

const AFTER_SHOCK =
  "Simulated losses count from the values after the shock, so they can fall under a stress. Add the immediate loss of " +
  "value to them. It is left blank for a book that is too large or varied to value quickly.";

export function stressSheet(pack: PackContents): Sheet {
  const level = percent(pack.level);
  const base = { ...tailAt(pack, pack.level), expectedLoss: pack.losses.expectedLoss };
  const unstressed = { name: "Unstressed", scenario: {}, figures: base };
  const figuresOf = ({ figures }: Stress) => unlessOmitted(figures);
  const changeIn = (measure: "expectedLoss" | "expectedShortfall", header: string) =>
    column<Stress>(
      header,
      "change",
      (row) => figuresOf(row) && figuresOf(row)![measure].value - base[measure].value,
      BARS,
    );
  const columns: Column<Stress>[] = [
    column("Stress", "prose", ({ name }) => name),
    column("What it assumes", "prose", ({ scenario, figures }) =>
      isOmitted(figures)
        ? { value: `This could not be worked out. ${figures.omitted}`, isAlarming: true }
        : capitalised(scenarioInWords(scenario) || "no shock"),
    ),
    column("Expected loss", "amount", (row) => figuresOf(row)?.expectedLoss.value),
    changeIn("expectedLoss", "Change in expected loss"),
    column(`Value at risk, ${level}`, "amount", (row) => figuresOf(row)?.valueAtRisk.value),
    ...withError<Stress>(`Expected shortfall, ${level}`, (row) => figuresOf(row)?.expectedShortfall),
    changeIn("expectedShortfall", "Change in shortfall"),
  ];
  const widths = [27, 44, 15, 17, 15, 16, 14, 17];
  const revalues = pack.mode === "MIGRATION";
  if (revalues) {
    columns.push(column("Immediate loss of value", "change", (row) => figuresOf(row)?.immediateLoss));
    widths.push(17);
  }
  return section(pack, "stresses", { title: "Stresses", widths }, ({ rows }) => [
    table(columns, rows.some(({ scenario }) => !scenarioInWords(scenario)) ? rows : [unstressed, ...rows]),
    note(
      `These are ${lossesInWords(pack)}. Every row has the same random numbers, so the changes are less noisy than the figures themselves.`,
    ),
    ...(revalues ? [note(AFTER_SHOCK)] : []),
    ...(rows.some(({ scenario }) => scenario.commonFactor !== undefined) ? [note(FIXED_FACTOR)] : []),
  ]);
}

export const CAUSES: Record<ChangeCause, string> = {
  REPAID: "Repaid, sold or written off",
  NEW: "New positions",
  EXPOSURE: "Drawn and undrawn amounts",
  RATING: "Ratings and default probabilities",
  SECURITY: "Recoveries, collateral and guarantees",
  OTHER: "The passing of time, and all else",
};

type Step = RiskFigures & { name: string; positionCount?: number };

export function changeSheet(pack: PackContents): Sheet {
  const columnsIn = (format: Format): Column<Step>[] => [
    column("", "label", ({ name }) => name),
    column("Positions touched", "count", ({ positionCount }) => positionCount),
    column("Exposure at default", format, ({ exposureAtDefault }) => exposureAtDefault),
    ...withError<Step>("Expected loss", ({ expectedLoss }) => expectedLoss, format),
    ...withError<Step>(
      `Expected shortfall, ${percent(pack.level)}`,
      ({ expectedShortfall }) => expectedShortfall,
      format,
    ),
  ];
  const layout = { title: "What has changed, cause by cause", widths: [38, 13, 20, 18, 17, 20, 17] };
  return section(pack, "change", layout, ({ startDate, start, steps, total, end }) => {
    const { since, asOf, portfolio } = pack.source;
    const causes = steps.map((step) => ({ ...step, name: CAUSES[step.cause] }));
    return [
      table(columnsIn("amount"), [], { total: { ...start, name: `${startDate}, version ${since}` } }),
      table(columnsIn("change"), causes, { isHeadless: true, total: { ...total, name: "Whole change" } }),
      table(columnsIn("amount"), [], {
        isHeadless: true,
        total: { ...end, name: `${asOf}, version ${portfolio.version}` },
      }),
      note(
        `These are ${lossesInWords(pack)}. The causes are taken in this order, on the same random numbers. Both versions use this pack’s model, so a change of model is not among them.`,
      ),
    ];
  });
}
