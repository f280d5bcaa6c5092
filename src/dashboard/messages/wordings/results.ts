import { brief, counted } from "../../format.ts";
import { number, percent, positions, type Wording } from "./phrases.ts";

export const OF_RESULTS: Record<string, Wording> = {
  RARE_EVENTS: () =>
    "Some figures here depend on events that few paths show, so their standard errors are widened. More paths " +
    "would sharpen them.",
  FEW_PATHS_IN_TAIL: ({ count, paths, level }) =>
    `Only ${number(count)} of ${number(paths)} paths lie beyond the confidence of ${percent(level)}, ` +
    "so the figures there and their errors are rough. More paths would sharpen them.",
  FEW_PATHS_WITH_LOSS: ({ count, paths, loss }) =>
    loss === 0 && `Only ${number(count)} of ${number(paths)} paths have a loss, so the figures are rough.`,
  STAGE_1_ASSUMED: (values) =>
    `Stage 1 is assumed for ${positions(values)}, however much the risk has risen. The book gives no stage for ` +
    "them, and no rating at origination that the model can compare with.",
  NOTCHES_STOP_SHORT_OF_DEFAULT: (values) =>
    `The downgrade stops at the worst rating above default for ${positions(values)}.`,
  DEFAULT_RECOVERY: (values) =>
    `No recovery is given for ${"exposure" in values ? positions(values) : counted(Number(values.count), "name")}, ` +
    `so ${percent(values.recovery)} is assumed.`,
  CONVERSION_FACTOR_ASSUMED: ({ count, undrawn }) =>
    `No conversion factor is given for ${counted(Number(count), "position")}, so the whole undrawn amount of ` +
    `${brief(Math.round(Number(undrawn)))} counts as drawn at default. To count less, set it as you import the book: ` +
    "under “Work out” choose “Conversion factor”, and give a formula such as 0.75.",
  NO_INTEREST: () => "No interest rate is given, so cash flows are discounted at 0%. Give one, or 0 if none is meant.",
  NO_SECTOR: ({ count }) =>
    `No sector is given for ${counted(Number(count), "obligor")}. All without one count as one sector.`,
  EFFECTS_LEFT_OUT: () => "Basel’s figures and the allowance leave out contagion and random recoveries.",
  ASSET_CLASS_ASSUMED: (values) => `No asset class is given for ${positions(values)}, so they count as corporate.`,
  ZERO_PD: (values) =>
    `With a PD of 0, these never default: ${String(values.obligors)}. They owe or guarantee ${positions(values)}. ` +
    "Give each a small PD instead.",
  IMPAIRED_BUT_LIVE: (values) =>
    `In stage 3 or more than 90 days past due: ${positions(values)}. They are simulated at their obligors’ ratings ` +
    "or PDs, whereas IRB capital and the allowance take them as defaulted. To count their loss here too, give those " +
    "obligors the default rating or a PD of 100% in the book.",
  CLOCK_SCALES_UPGRADES: () =>
    "“Speed of all migration” speeds up upgrades as much as downgrades. For a recession, raise “Downgrade and " +
    "default rates”.",
  SHOCK_LOSS_LEFT_OUT: ({ loss }) =>
    "Losses count from the book’s value just after the shock, and leave out the value that the shock itself takes" +
    (typeof loss === "number" ? `, which is ${brief(Math.round(loss))}.` : "."),
  MEASURE_NOT_MONOTONE: () => "The loss does not rise steadily with the shock, so other sizes may reach it too.",
  CONTAGION_ON_FEWER_PATHS: ({ stride }) =>
    `So many guarantees are called that “Contagion added” comes from one path in ${number(stride)}. Its errors allow for that.`,
};
