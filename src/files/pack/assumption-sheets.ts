import { inQuotes } from "../../common/errors.ts";
import type { Notice, Severity } from "../../common/notices.ts";
import type { ObligorView } from "../../portfolio/obligors/view.ts";
import type { WeightedScenario } from "../../portfolio/regulatory/allowance.ts";
import { isOmitted, type PackContents, type PackWarning } from "./contents.ts";
import { modelInWords, scenarioInWords } from "./model-in-words.ts";
import { lossesInWords } from "./section.ts";
import {
  capitalised,
  column,
  counted,
  heading,
  note,
  paragraph,
  percent,
  table,
  type Entry,
  type Sheet,
} from "./sheet.ts";

type Pair = [subject: string, value: Entry];

const pairs = (rows: Pair[]) =>
  table<Pair>(
    [column("Subject", "prose", ([subject]) => subject), column("Value", "prose", ([, value]) => value)],
    rows,
    {
      isHeadless: true,
    },
  );

const versionOf = (stored?: { key: string; version: number }) => stored && `${stored.key}, version ${stored.version}`;

function weightedInWords({ weight, cycle = [], scenario = {} }: WeightedScenario): string {
  const years = cycle.length > 0 && `common factor in the coming years: ${cycle.join(", ")}`;
  return [`Weight ${percent(weight)}`, years, scenarioInWords(scenario)].filter(Boolean).join("; ");
}

export function assumptionSheet(pack: PackContents): Sheet {
  const { source, rules } = pack;
  const { notches, lowRiskRating, scenarios = [] } = rules;
  const fall = `${counted(notches, "rating")} or more below origination${lowRiskRating ? ` and worse than ${lowRiskRating}` : ""}`;
  const stored: Pair[] = [
    ["Portfolio", versionOf(source.portfolio)],
    ["Compared with", isOmitted(pack.change) ? undefined : `Version ${source.since}`],
    ["Model", versionOf(source.model) ?? "Given in the request"],
    ["Calibration", versionOf(source.calibration)],
    ["Stresses", versionOf(source.scenarioSet)],
    ["Simulated", capitalised(lossesInWords(pack))],
    ["Paths", { value: source.paths, format: "count" }],
    ["Seed", { value: source.seed, format: "whole" }],
    ["Made", `By ${pack.madeBy} on ${pack.madeOn}, with Obligo ${source.programVersion}`],
  ];
  return {
    name: "Assumptions",
    title: "Sources and assumptions",
    widths: [42, 101],
    blocks: [
      heading("What this pack was made from"),
      pairs(stored.filter(([, value]) => value !== undefined)),
      heading("The model, with any changes that the request made"),
      pairs(modelInWords(pack.model)),
      heading("The allowance"),
      pairs([
        ["Stage 2, unless the book gives a stage", `More than 30 days past due, or ${fall}`],
        ["Stage 3, unless the book gives a stage", "In default, or more than 90 days past due"],
        ...scenarios.map((scenario): Pair => [`Scenario: ${scenario.name}`, weightedInWords(scenario)]),
      ]),
      note(
        "Capital, the allowance and the limits follow the standards’ formulas, and are not a regulatory return. They leave out national options, the floors on output and on LGD, and the standardised approach.",
      ),
    ],
  };
}

const SEVERITY_NAMES: Record<Severity, string> = { SERIOUS: "Serious", CAUTION: "Caution", INFO: "Note" };

/** A committee knows obligors by their names, so each id that a warning lists gets its name. */
function withNames({ message, values }: Notice, view: ObligorView): string {
  const ids = [values?.names].flat().filter((id) => typeof id === "string");
  const named = new Map(ids.filter((id) => view.nameOf(id) !== id).map((id) => [inQuotes(id), view.nameOf(id)]));
  return message.replace(/"(?:[^"\\]|\\.)*"/g, (id) => (named.has(id) ? `${named.get(id)} (${id})` : id));
}

export function warningSheet({ warnings }: PackContents, view: ObligorView): Sheet {
  const list = table<PackWarning>(
    [
      column("Severity", "label", ({ notice: { severity } }) => ({
        value: SEVERITY_NAMES[severity],
        isAlarming: severity === "SERIOUS",
      })),
      column("About", "prose", ({ about }) => about),
      column("Warning", "prose", ({ notice }) => withNames(notice, view)),
    ],
    warnings,
  );
  const key = note(
    "Serious: a figure may be materially wrong. Caution: something was assumed, repaired or left unused. A note needs no action.",
  );
  return {
    name: "Warnings",
    title: "Warnings",
    widths: [12, 28, 105],
    blocks: warnings.length > 0 ? [list, key] : [paragraph("There are none.")],
  };
}
