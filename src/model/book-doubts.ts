// Valid books that probably mean something else than what is computed from them.
import type { Day } from "../common/days.ts";
import { MOST_QUOTED, someOf } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { caution, serious, type Notice } from "../common/notices.ts";
import { isLive } from "./exposure.ts";
import type { Position } from "./position-fields.ts";
import { isDefaultSymbol } from "./rating-symbols.ts";

export const MATURED_BUT_UNPAID = "MATURED_BUT_UNPAID";

/** What a row says of its obligor, without a model's ratings. */
export const saysDefault = ({ pd, rating }: Pick<Position, "pd" | "rating">) =>
  pd === 1 || (rating !== undefined && isDefaultSymbol(rating));

/** A position that has matured counts as repaid. One that is overdue or in default was not. */
export function unpaidWarnings(positions: readonly Position[], day: Day): Notice[] {
  const matured = positions.filter((position) => position.exposure > 0 && !isLive(position, day));
  if (matured.length === 0) return [];
  const inDefault = new Set(positions.filter(saysDefault).map(({ obligor }) => obligor));
  const unpaid = matured.filter(
    ({ obligor, stage, daysPastDue = 0 }) => daysPastDue > 0 || stage === 3 || inDefault.has(obligor),
  );
  if (unpaid.length === 0) return [];
  const obligors = [...new Set(unpaid.map(({ obligor }) => obligor))];
  const exposure = sum(unpaid.map((position) => position.exposure));
  return [
    serious(
      `Positions of ${someOf(obligors)} matured by ${day}, but are overdue or in default. Their exposure of ` +
        `${exposure.toLocaleString("en-US")} is left out of the risk, capital, allowance and limits. To count it, ` +
        "give them the day by which you expect to settle them as their maturity.",
      {
        reason: MATURED_BUT_UNPAID,
        path: "positions.maturity",
        values: { count: unpaid.length, exposure, names: obligors.slice(0, MOST_QUOTED) },
      },
    ),
  ];
}

/** Groups and obligors that are both counted from 1 share such ids by chance. */
const SMALL_NUMBER = /^\d{1,4}$/;

/** Exports often name a group after its parent, and leave the parent's own group blank. */
export function groupIdWarnings(positions: readonly Position[]): Notice[] {
  const groups = new Set<string>();
  const members = new Set<string>();
  for (const { obligor, group } of positions) {
    if (group === undefined) continue;
    groups.add(group);
    members.add(obligor);
  }
  const namesakes = new Set<string>();
  for (const { obligor, guarantor = obligor } of groups.size > 0 ? positions : []) {
    for (const id of [obligor, guarantor]) if (groups.has(id) && !members.has(id)) namesakes.add(id);
  }
  const ids = [...namesakes];
  if (ids.length === 0) return [];
  return [
    (ids.every((id) => SMALL_NUMBER.test(id)) ? caution : serious)(
      `These obligors are in no group, but a group has the same id: ${someOf(ids)}. Each counts as unconnected to ` +
        "that group, in large exposures too. If it heads the group, give that group on one of its rows.",
      {
        reason: "OBLIGOR_OUTSIDE_NAMESAKE_GROUP",
        path: "positions.group",
        values: { count: ids.length, names: ids.slice(0, MOST_QUOTED) },
      },
    ),
  ];
}
