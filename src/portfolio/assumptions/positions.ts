// What is assumed about a book's positions, with the amount that each assumption touches.
import { MOST_QUOTED, someOf } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import { defaultRating } from "../../model/network.ts";
import { exposureAtDefault, lossAtDefault } from "../../model/exposure.ts";
import type { ModelSpec } from "../../model/spec.ts";
import type { Book, Holding } from "../book.ts";
import { assumedRecovery, hasInterest, MATERIAL_SHARE, noInterest, noticeFor } from "./conventions.ts";
import { amount, counted, percent } from "./sizes.ts";

/** Some of a book's live positions that have an exposure at default. */
export interface Portion {
  /** Such as "3 positions (1,200, or 12% of the exposure)". */
  text: string;
  values: { count: number; exposure: number; share: number };
  holdings: Holding[];
}

/** Undefined if it `holds` for none. */
export function portionOf({ holdings: all }: Book, holds: (holding: Holding) => boolean): Portion | undefined {
  let [exposure, total] = [0, 0];
  const holdings = all.filter((holding) => {
    const own = exposureAtDefault(holding.position);
    total += own;
    if (own === 0 || !holds(holding)) return false;
    exposure += own;
    return true;
  });
  if (holdings.length === 0) return undefined;
  const share = exposure / total;
  const text = `${counted(holdings.length, "position")} (${amount(exposure)}, or ${percent(share)} of the exposure)`;
  return { text, values: { count: holdings.length, exposure, share }, holdings };
}

const idsAt = ({ network }: Book, places: number[]) => [...new Set(places)].map((place) => network.names[place].id);

/** `field` is where `model` was given, and `applies` picks the positions that take their recovery from it. */
export function recoveryNotices(
  book: Book,
  field: string,
  model: ModelSpec,
  applies?: (holding: Holding) => boolean,
): Notice[] {
  if (model.recovery) return [];
  const lacking = portionOf(
    book,
    (holding) =>
      (holding.recovery ?? book.network.names[holding.name].quotes?.recovery) === undefined &&
      lossAtDefault(holding.position, 0) > 0 &&
      (applies?.(holding) ?? true),
  );
  return lacking ? [assumedRecovery(field, lacking.text, lacking.values.share, lacking.values)] : [];
}

/** For the positions that are valued as bonds from `start`, in years, with `model`. */
export function bondNotices(book: Book, field: string, model: ModelSpec, start: number): Notice[] {
  const isBond = ({ maturity = 0 }: Holding) => maturity > start;
  const bonds = portionOf(book, isBond);
  if (!bonds) return [];
  const notices: Notice[] = [];
  if (!hasInterest(model)) {
    notices.push(
      noInterest(field, `That overstates the value of ${bonds.text}, and what they can lose.`, bonds.values),
    );
  }
  const bare = portionOf(book, (holding) => isBond(holding) && holding.position.coupon === undefined);
  if (bare) {
    notices.push(
      noticeFor(bare.values.share)(
        `With no coupon, ${bare.text} count as paying no interest, which understates their value. Give each a ` +
          "coupon, or 0 if it has none.",
        { reason: "NO_COUPON", path: "positions.coupon", values: bare.values },
      ),
    );
  }
  return notices;
}

/** `loses` completes "Already in default on `asOf`, with". */
export function fallenNotices(book: Book, asOf: string, loses: string): Notice[] {
  const { unstressed } = book;
  const hasFallen = (place: number) => unstressed.names[place].rating === defaultRating(unstressed);
  const notices: Notice[] = [];
  const fallen = portionOf(book, ({ name }) => hasFallen(name));
  if (fallen) {
    const ids = idsAt(
      book,
      fallen.holdings.map(({ name }) => name),
    );
    notices.push(
      caution(`Already in default on ${asOf}, with ${loses}: ${someOf(ids)}. They hold ${fallen.text}.`, {
        reason: "ALREADY_IN_DEFAULT",
        values: { ...fallen.values, names: ids.slice(0, MOST_QUOTED) },
      }),
    );
  }
  const uncovered = portionOf(book, ({ share, guarantor }) => share > 0 && hasFallen(guarantor));
  if (uncovered) {
    const ids = idsAt(
      book,
      uncovered.holdings.map(({ guarantor }) => guarantor),
    );
    notices.push(
      caution(`These guarantors are in default, and pay nothing on ${uncovered.text}: ${someOf(ids)}.`, {
        reason: "GUARANTOR_IN_DEFAULT",
        values: { ...uncovered.values, names: ids.slice(0, MOST_QUOTED) },
      }),
    );
  }
  return notices;
}

/** A pd of 0 is more often a blank or a rounded cell than a belief. */
export function risklessNotices(book: Book): Notice[] {
  const isRiskless = (place: number) => book.roster.names[place].pd === 0 && !book.network.names[place].quotes;
  const riskless = portionOf(
    book,
    ({ name, share, guarantor }) => isRiskless(name) || (share > 0 && isRiskless(guarantor)),
  );
  if (!riskless) return [];
  const ids = idsAt(
    book,
    riskless.holdings.map(({ name, guarantor }) => (isRiskless(name) ? name : guarantor)),
  );
  return [
    caution(
      `With a pd of 0, no clock, stress or copula can bring these to default, and they owe or guarantee ` +
        `${riskless.text}: ${someOf(ids)}. Give each a small pd instead.`,
      { reason: "ZERO_PD", path: "positions.pd", values: { ...riskless.values, names: ids.slice(0, MOST_QUOTED) } },
    ),
  ];
}

/** Below this share of its exposure × years, a book's risk is far from that of one that is kept up. */
const MOSTLY_RUN_OFF = 0.5;

export function runOffNotices({ holdings }: Book, horizon: number): Notice[] {
  let [atRisk, total] = [0, 0];
  for (const { position, maturity = horizon } of holdings) {
    total += exposureAtDefault(position);
    atRisk += exposureAtDefault(position) * Math.min(1, maturity / horizon);
  }
  if (!(atRisk < MOSTLY_RUN_OFF * total)) return [];
  const share = atRisk / total;
  return [
    caution(
      `Positions that mature are not replaced, so on average only ${percent(share)} of the exposure is at risk up ` +
        "to the horizon. For loans that will be renewed, leave the maturity out.",
      { reason: "BOOK_RUNS_OFF", path: "input.horizon", values: { share } },
    ),
  ];
}

/** Only the allowance follows a repayment schedule. */
export function amortizationNotices(book: Book, horizon: number): Notice[] {
  const repaying = portionOf(book, ({ position }) => (position.amortization ?? "BULLET") !== "BULLET");
  if (!repaying) return [];
  // In equal instalments, what has been repaid on average by the horizon, or by a maturity before it.
  const repaid = sum(
    repaying.holdings.map(
      ({ position, maturity = Infinity }) => (position.exposure * Math.min(1, horizon / maturity)) / 2,
    ),
  );
  const isMaterial = (repaid / repaying.values.exposure) * repaying.values.share > MATERIAL_SHARE;
  return [
    (isMaterial ? caution : info)(
      `Instalments count in the allowance only. Other figures keep ${repaying.text} at today's balance until ` +
        "maturity, which overstates their losses.",
      { reason: "AMORTIZATION_LEFT_OUT", path: "positions.amortization", values: repaying.values },
    ),
  ];
}
