// What migration losses leave out. They count from each position's value under the scenario, had its rating stayed.
import { LONGEST_TIME } from "../../common/checks.ts";
import { sum } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import type { Scenario } from "../../model/spec.ts";
import type { Book } from "../book.ts";
import type { RiskInputs } from "../inputs.ts";
import { bondValues, curveKey, revaluationNetwork } from "../revaluation.ts";
import { noticeFor } from "./conventions.ts";
import { shocksNames } from "./idle-inputs.ts";
import { bondNotices, portionOf, recoveryNotices } from "./positions.ts";
import { amount } from "./sizes.ts";

/** A shock's own loss takes two more valuations of the book, so it is given only where those are quick. */
const MOST_TO_VALUE = { positions: 20_000, curves: 30 };

export function migrationNotices(inputs: RiskInputs, book: Book, scenario: Scenario): Notice[] {
  const { model, revaluation, horizon } = inputs;
  const outlasts = ({ maturity = 0 }: { maturity?: number }) => maturity > horizon;
  const notices = [
    ...bondNotices(book, revaluation ? "revaluation" : "model", revaluation ?? model, horizon),
    ...(revaluation ? recoveryNotices(book, "revaluation", revaluation, outlasts) : []),
  ];
  const undated = portionOf(book, ({ maturity }) => maturity === undefined);
  if (undated) {
    const { count, share } = undated.values;
    notices.push(
      noticeFor(share)(`${count} positions have no maturity, so they end at the horizon and lose only by default.`, {
        reason: "NO_MATURITY",
        path: "positions.maturity",
        values: undated.values,
      }),
    );
  }
  if (!book.network.rated) {
    notices.push(
      serious(
        "The model has no ratings, so nobody migrates and only defaults lose. Give a calibration or a generator.",
        {
          reason: "MIGRATION_WITHOUT_RATINGS",
          path: "input.mode",
        },
      ),
    );
  }
  const guaranteed = book.network.rated && portionOf(book, (holding) => holding.share > 0 && outlasts(holding));
  if (guaranteed) {
    notices.push(
      noticeFor(guaranteed.values.share)(
        `A guarantee pays only on a default, and does not cover a downgrade. So ${guaranteed.text} change in value ` +
          "as if they had no guarantor.",
        { reason: "DOWNGRADES_NOT_GUARANTEED", values: guaranteed.values },
      ),
    );
  }
  if (book.network.rated && shocksNames(scenario, "clockScale")) {
    notices.push(
      caution(
        "A clockScale speeds up upgrades as much as downgrades. For a recession, use downgradeScale or model.stress.",
        {
          reason: "CLOCK_SCALES_UPGRADES",
          path: "scenario.clockScale",
        },
      ),
    );
  }
  return book.holdings.some(({ maturity }) => maturity !== undefined)
    ? [...notices, ...shockNotices(inputs, book, scenario)]
    : notices;
}

function shockNotices(inputs: RiskInputs, book: Book, scenario: Scenario): Notice[] {
  const { rateShift = 0, downgradeScale = 1, factorShocks = [] } = scenario;
  const shocks = [
    ...(["notches", "clockScale", "recoveryShift"] as const).filter((part) => shocksNames(scenario, part)),
    ...(rateShift === 0 ? [] : ["rateShift"]),
    ...(downgradeScale === 1 ? [] : ["downgradeScale"]),
    ...(factorShocks.some(({ scale = 1, shift = 0 }) => scale !== 1 || shift !== 0) ? ["factorShocks"] : []),
  ];
  if (shocks.length === 0) return [];
  const loss = immediateLoss(inputs, book, scenario);
  const size = loss === undefined ? "" : `, which is ${loss < 0 ? "a gain of " : ""}${amount(Math.abs(loss))}`;
  const start = shocks.includes("notches") ? "ratings" : "values";
  return [
    serious(
      `Losses count from the ${start} after ${shocks.map((shock) => `scenario.${shock}`).join(" and ")}, and leave ` +
        `out that move's own loss of value${size}. It is the fall in Portfolio.presentValue under the scenario.`,
      { reason: "SHOCK_LOSS_LEFT_OUT", path: `scenario.${shocks[0]}`, values: { shocks, loss } },
    ),
  ];
}

/** The fall in today's value of the positions whose obligors the scenario leaves alive. */
function immediateLoss(inputs: RiskInputs, book: Book, scenario: Scenario): number | undefined {
  if (book.holdings.length > MOST_TO_VALUE.positions) return undefined;
  const before = revaluationNetwork(inputs, { ...book, network: book.unstressed });
  const after = revaluationNetwork(inputs, book, scenario);
  if (new Set(after.names.map(curveKey)).size > MOST_TO_VALUE.curves) return undefined;
  const holdings = book.holdings.filter(
    ({ name, maturity = 0 }) => after.names[name].rating !== defaultRating(after) && maturity <= LONGEST_TIME,
  );
  const valueIn = (network: Network, held: Book["holdings"]) =>
    sum(bondValues(network, held, 0).map((values, place) => values?.[network.names[held[place].name].rating] ?? 0));
  const unshifted = holdings.map((holding) => ({ ...holding, recovery: holding.position.recovery }));
  return valueIn(before, unshifted) - valueIn(after, holdings);
}
