// What the coming and going of obligors does to a comparison of two books, beyond their own losses.
import { MOST_QUOTED, someOf } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { saysDefault } from "../../model/book-doubts.ts";
import { exposureAtDefault } from "../../model/exposure.ts";
import { isImpaired, type Position } from "../../model/positions.ts";
import type { NameSpec } from "../../model/spec.ts";
import { amount, counted } from "../assumptions/sizes.ts";
import type { Roster } from "../roster.ts";

/** A group or a sector has only the book's names as members, so a name in one book alone spreads only there. */
export function membershipNotices(before: Roster, after: Roster): Notice[] {
  const { groupEffect, sectorEffects = [] } = after.model;
  if (!groupEffect && sectorEffects.length === 0) return [];
  const [earlier, later] = [before, after].map(({ names }) => new Set(names.map(({ id }) => id)));
  const staying = after.names.filter(({ id }) => earlier.has(id));
  const groups = new Set(groupEffect ? staying.map(({ group }) => group) : []);
  const affected = new Set<string | undefined>(sectorEffects.map(({ sector }) => sector));
  const sectors = new Set(staying.map(({ sector }) => sector).filter((sector) => affected.has(sector)));
  const moves = ({ id, group, sector }: NameSpec) =>
    earlier.has(id) !== later.has(id) && ((group !== undefined && groups.has(group)) || sectors.has(sector));
  const ids = [...before.names, ...after.names].filter(moves).map(({ id }) => id);
  if (ids.length === 0) return [];
  return [
    caution(
      `These obligors join or leave the book, and so a group or sector with contagion: ${someOf(ids)}. The change ` +
        "includes what their defaults do to the other members, though they can default whether or not you lend to " +
        "them. To leave that out, keep each in both books, with an exposure of 0.",
      { reason: "MEMBERS_COME_OR_GO", path: "model", values: { count: ids.length, names: ids.slice(0, MOST_QUOTED) } },
    ),
  ];
}

/** `gone` are the positions of `before` that the later book lacks. */
export function writeOffNotices(before: Roster, gone: Position[]): Notice[] {
  const lastRating = before.model.generator?.ratings.at(-1);
  const isBad = (position: Position) => {
    const traits = before.traits.get(position.obligor) ?? {};
    return isImpaired(position) || saysDefault(traits) || (lastRating !== undefined && traits.rating === lastRating);
  };
  const bad = gone.filter((position) => exposureAtDefault(position) > 0 && isBad(position));
  if (bad.length === 0) return [];
  const exposure = sum(bad.map((position) => exposureAtDefault(position)));
  return [
    caution(
      `Of the positions that have left the book, ${counted(bad.length, "position")} of ${amount(exposure)} had been ` +
        "in default or impaired. That counts as a fall in risk, even if the loss was taken in a write-off.",
      { reason: "IMPAIRED_POSITIONS_LEFT", path: "version", values: { count: bad.length, exposure } },
    ),
  ];
}
