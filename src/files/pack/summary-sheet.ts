import { listSome } from "../../common/errors.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { ObligorView } from "../../portfolio/obligors/view.ts";
import {
  isOmitted,
  omissionsOf,
  tailAt,
  unlessOmitted,
  type PackContents,
  type RiskFigures,
  type Tail,
} from "./contents.ts";
import { CAUSES } from "./risk-sheets.ts";
import { lossesInWords } from "./section.ts";
import {
  alert,
  column,
  counted,
  heading,
  note,
  paragraph,
  percent,
  shareOf,
  table,
  type Block,
  type Sheet,
} from "./sheet.ts";

interface KeyFigure {
  name: string;
  meaning: string;
  now?: number | Estimate;
  before?: number | Estimate;
  /** Of a simulated figure, with its standard error. */
  difference?: Estimate;
}

const valueOf = (figure?: number | Estimate) => (typeof figure === "object" ? figure.value : figure);
const rounded = (share: number) => `${(100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;

const LARGEST_CONTRIBUTORS = 10;

function keyFigures(pack: PackContents, view: ObligorView): KeyFigure[] {
  const [capital, allowance, change] = [
    unlessOmitted(pack.capital),
    unlessOmitted(pack.allowance),
    unlessOmitted(pack.change),
  ];
  const { exposureAtDefault, obligorCount, positionCount } = view.total();
  const [tail, level, worst] = [tailAt(pack, pack.level), percent(pack.level), percent(1 - pack.level)];
  return [
    {
      name: "Exposure at default",
      meaning: `${counted(positionCount, "position")} of ${counted(obligorCount, "obligor")}`,
      now: exposureAtDefault,
      before: change?.start.exposureAtDefault,
    },
    {
      name: "Expected loss",
      meaning: "The mean simulated loss",
      now: pack.losses.expectedLoss,
      before: change?.start.expectedLoss,
      difference: change?.total.expectedLoss,
    },
    {
      name: `Value at risk, ${level}`,
      meaning: `Exceeded in at most ${worst} of outcomes`,
      now: tail.valueAtRisk,
      before: change?.valueAtRisk.baseline,
      difference: change?.valueAtRisk.difference,
    },
    {
      name: `Expected shortfall, ${level}`,
      meaning: `The mean of the worst ${worst} of outcomes`,
      now: tail.expectedShortfall,
      before: change?.start.expectedShortfall,
      difference: change?.total.expectedShortfall,
    },
    {
      name: `Economic capital, ${percent(pack.capitalLevel)}`,
      meaning: "Value at risk less expected loss",
      now: tailAt(pack, pack.capitalLevel).economicCapital,
      before: change?.economicCapital.baseline,
      difference: change?.economicCapital.difference,
    },
    {
      name: "Basel capital",
      meaning: "8% of the risk-weighted assets",
      now: capital?.capital,
      before: change?.capital?.capital,
    },
    {
      name: "Risk-weighted assets",
      meaning: "By the internal-ratings formulas",
      now: capital?.riskWeightedAssets,
      before: change?.capital?.riskWeightedAssets,
    },
    {
      name: "Allowance",
      meaning: "Expected credit losses under IFRS 9",
      now: allowance?.allowance,
      before: change?.allowance,
    },
  ];
}

function keyTable(pack: PackContents, view: ObligorView): Block {
  const startDate = unlessOmitted(pack.change)?.startDate;
  const changeOf = ({ now, before }: KeyFigure) =>
    now === undefined || before === undefined ? undefined : valueOf(now)! - valueOf(before)!;
  const comparison = [
    column<KeyFigure>(`${startDate}, version ${pack.source.since}`, "amount", ({ before }) => valueOf(before)),
    column("Change", "change", changeOf),
    column<KeyFigure>("Standard error", "error", ({ difference }) => difference?.standardError),
  ];
  return table<KeyFigure>(
    [
      column("Figure", "label", ({ name }) => name),
      column(pack.source.asOf, "amount", ({ now }) => valueOf(now) ?? "Left out"),
      column("Standard error", "error", ({ now }) => (typeof now === "object" ? now.standardError : undefined)),
      ...(startDate ? comparison : []),
      column("What it is", "prose", ({ meaning }) => meaning, { span: startDate ? 1 : 4 }),
    ],
    keyFigures(pack, view),
  );
}

function limitFindings(pack: PackContents, view: ObligorView): Block[] {
  const large = unlessOmitted(pack.largeExposures);
  if (!large) return [];
  const over = large.rows
    .filter(({ exceedsLimit }) => exceedsLimit)
    .map(({ name, isGroup }) => (isGroup ? name : view.nameOf(name)));
  if (over.length > 0) return [alert(`Over the limit of 25% of Tier 1: ${listSome(over)}.`)];
  const clients = `Clients and groups with at least ${percent(large.threshold)} of Tier 1: ${large.rows.length}.`;
  return [paragraph(`${clients} None of them is over the limit of 25%.`)];
}

function tailFindings(pack: PackContents, view: ObligorView): Block[] {
  const shortfall = tailAt(pack, pack.level).expectedShortfall.value;
  if (!(shortfall > 0)) return [];
  const findings: string[] = [];
  if (view.total().obligorCount > LARGEST_CONTRIBUTORS) {
    const riskiest = view.select({ sortBy: "SHORTFALL", descending: true }).slice(0, LARGEST_CONTRIBUTORS);
    const [top, first] = [view.total(riskiest), view.row(riskiest[0])];
    const exposure = rounded(top.exposureAtDefault / view.total().exposureAtDefault);
    findings.push(
      `The ${LARGEST_CONTRIBUTORS} riskiest obligors make ${rounded(top.shortfallShare!)} of the expected shortfall, with ${exposure} of the exposure. ${first.name ?? first.id} alone makes ${rounded(first.shortfallShare!)}.`,
    );
  }
  const contagion = pack.losses.contagion?.share;
  if (contagion) findings.push(`Contagion makes ${rounded(contagion.value)} of the expected shortfall.`);
  const saved = pack.losses.guaranteeSavings?.share?.value;
  if (saved)
    findings.push(`Guarantees ${saved > 0 ? "lower" : "raise"} the expected shortfall by ${rounded(Math.abs(saved))}.`);
  return findings.map(paragraph);
}

/** By expected loss, since a stress that fixes the common factor narrows the tail. */
function stressFindings(pack: PackContents): Block[] {
  const rows = unlessOmitted(pack.stresses)?.rows ?? [];
  const base = { ...tailAt(pack, pack.level), expectedLoss: pack.losses.expectedLoss };
  const worked = rows.flatMap(({ name, figures }) => (isOmitted(figures) ? [] : [{ name, ...figures }]));
  const worst = worked.sort((a, b) => b.expectedLoss.value - a.expectedLoss.value).at(0);
  const findings: Block[] = [];
  if (worst && worst.expectedLoss.value > base.expectedLoss.value && base.expectedLoss.value > 0) {
    const [loss, shortfall] = (["expectedLoss", "expectedShortfall"] as const).map(
      (measure) => worst[measure].value / base[measure].value - 1,
    );
    findings.push(
      paragraph(
        `The stress with the largest expected loss, “${worst.name}”, raises it by ${rounded(loss)}, and ` +
          `${shortfall < 0 ? "lowers" : "raises"} the expected shortfall by ${rounded(Math.abs(shortfall))}.`,
      ),
    );
  }
  const failed = rows.filter(({ figures }) => isOmitted(figures)).map(({ name }) => `“${name}”`);
  if (failed.length > 0) findings.push(alert(`Stresses that could not be worked out: ${listSome(failed)}.`));
  return findings;
}

/** A simulated change within this many standard errors of zero may be noise. */
const NOISE = 2;

function changeFindings(pack: PackContents): Block[] {
  const change = unlessOmitted(pack.change);
  const relative = shareOf(change?.total.expectedShortfall.value, change?.start.expectedShortfall.value);
  if (!change || !relative) return [];
  const { value, standardError } = change.total.expectedShortfall;
  if (Math.abs(value) < NOISE * standardError) {
    return [
      paragraph(`Since ${change.startDate}, the expected shortfall has changed by less than the simulation’s noise.`),
    ];
  }
  const push = ({ expectedShortfall }: RiskFigures) => Math.sign(relative) * expectedShortfall.value;
  const [{ cause }] = change.steps.toSorted((a, b) => push(b) - push(a));
  const movement = `${relative > 0 ? "risen" : "fallen"} by ${rounded(Math.abs(relative))} since ${change.startDate}`;
  return [paragraph(`The expected shortfall has ${movement}. The largest cause: ${CAUSES[cause].toLowerCase()}.`)];
}

function caveats(pack: PackContents): Block[] {
  const serious = pack.warnings.filter(({ notice }) => notice.severity === "SERIOUS").length;
  return [
    ...(serious > 0
      ? [alert(`${counted(serious, "serious warning")}: a figure may be materially wrong. Read the sheet Warnings.`)]
      : []),
    ...omissionsOf(pack).map(({ section, message }) => note(`Left out: ${section}. ${message}`)),
  ];
}

function tailTable(pack: PackContents, exposure: number): Block {
  return table<Tail>(
    [
      column("Confidence level", "label", ({ level }) => ({ value: level, format: "probability" })),
      column("Value at risk", "amount", ({ valueAtRisk }) => valueAtRisk.value),
      column("Standard error", "error", ({ valueAtRisk }) => valueAtRisk.standardError),
      column("Expected shortfall", "amount", ({ expectedShortfall }) => expectedShortfall.value),
      column("Standard error", "error", ({ expectedShortfall }) => expectedShortfall.standardError),
      column("Economic capital", "amount", ({ economicCapital }) => economicCapital.value),
      column("Expected shortfall over exposure", "share", (tail) => shareOf(tail.expectedShortfall.value, exposure), {
        hasBars: true,
      }),
    ],
    pack.losses.tails,
  );
}

export function summarySheet(pack: PackContents, view: ObligorView): Sheet {
  const findings = [
    ...limitFindings(pack, view),
    ...changeFindings(pack),
    ...tailFindings(pack, view),
    ...stressFindings(pack),
    ...caveats(pack),
  ];
  const restated = unlessOmitted(pack.change)
    ? " The earlier figures are worked out again, on this pack’s model and random numbers. A change of less than twice its standard error may be noise."
    : "";
  return {
    name: "Summary",
    title: pack.title,
    widths: [27, 17, 16, 23, 16, 18, 41],
    blocks: [
      keyTable(pack, view),
      ...(findings.length > 0 ? [heading("For the committee’s attention"), ...findings] : []),
      heading("How large the loss could be"),
      tailTable(pack, view.total().exposureAtDefault),
      note(
        `Simulated figures are ${lossesInWords(pack)}. A standard error measures the simulation’s noise, and not the model’s error.${restated}`,
      ),
    ],
  };
}
