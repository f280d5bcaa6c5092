// The books that lead from one version to a later one, one cause at a time.
import { linksThatReach } from "../../model/links.ts";
import { FIELD_ENTRIES, type PositionField } from "../../model/position-fields.ts";
import type { ObligorTraits, Position } from "../../model/positions.ts";
import type { LinkSpec, NameSpec } from "../../model/spec.ts";
import { guaranteedShare, type Roster } from "../roster.ts";
import type { DatedRoster } from "./compared-books.ts";
import { matchPositions } from "./matching.ts";

export const CHANGE_CAUSES = ["REPAID", "NEW", "EXPOSURE", "RATING", "SECURITY", "OTHER"] as const;
export type ChangeCause = (typeof CHANGE_CAUSES)[number];

const EXPOSURE_FIELDS: PositionField[] = ["exposure", "undrawn", "conversionFactor"];
const SECURITY_FIELDS: PositionField[] = ["recovery", "collateral", "guarantor", "guaranteedShare"];
const OTHER_FIELDS = FIELD_ENTRIES.flatMap(([field, { ofObligor }]) =>
  ofObligor || EXPOSURE_FIELDS.includes(field) || SECURITY_FIELDS.includes(field) ? [] : [field],
);
const OTHER_TRAITS = ["sector", "group", "netWorth"] as const;

export interface Step {
  /** After the step. It is the very object before it, if the step changes nothing. */
  book: DatedRoster;
  /** The positions that the step touches. */
  positionCount: number;
}

const differ = <Item>(a: Item, b: Item, fields: readonly (keyof Item)[]) =>
  fields.some((field) => a[field] !== b[field]);

function withFields(position: Position, later: Position, fields: PositionField[]): Position {
  if (!differ(position, later, fields)) return position;
  const changed: Position = { ...position, ...Object.fromEntries(fields.map((field) => [field, later[field]])) };
  // A guarantor that has taken the debt over becomes its obligor only in the last step.
  if (changed.guarantor !== changed.obligor) return changed;
  return { ...changed, guarantor: position.guarantor, guaranteedShare: position.guaranteedShare };
}

/** One step for each of CHANGE_CAUSES. `links` are all of the model's. */
export function stepsBetween(start: DatedRoster, end: DatedRoster, links: LinkSpec[]): Step[] {
  const [earlier, later] = [start.roster, end.roster];
  const origins = matchPositions(earlier.positions, later.positions, end.asOf);
  const cast = new Cast(earlier, later, links);
  const steps: Step[] = [];
  const step = (positionCount: number, positions: Position[], changes = positionCount > 0) => {
    const book = changes ? { roster: cast.rosterOf(positions), asOf: start.asOf } : (steps.at(-1)?.book ?? start);
    steps.push({ book, positionCount });
  };

  const staying = new Set(origins.values());
  step(
    earlier.positions.length - staying.size,
    earlier.positions.filter((position) => staying.has(position)),
  );
  let positions = later.positions.map((position) => origins.get(position) ?? position);
  step(later.positions.length - origins.size, positions);
  const update = (fields: PositionField[]) => {
    const before = positions;
    positions = before.map((position, place) => withFields(position, later.positions[place], fields));
    step(positions.filter((position, place) => position !== before[place]).length, positions);
  };
  update(EXPOSURE_FIELDS);
  const rerated = cast.takeLaterRatings();
  step(positions.filter(({ obligor }) => rerated.has(obligor)).length, positions, rerated.size > 0);
  update(SECURITY_FIELDS);
  const otherwiseChanged = positions.filter(
    (position, place) => differ(position, later.positions[place], OTHER_FIELDS) || cast.hasMoved(position.obligor),
  );
  return [...steps, { book: end, positionCount: otherwiseChanged.length }];
}

/** The names of both versions. One that was in the earlier version is as it was there, until told otherwise. */
class Cast {
  private readonly names = new Map<string, NameSpec>();
  private readonly traits: Map<string, ObligorTraits>;
  private readonly inBoth: string[] = [];

  constructor(
    earlier: Roster,
    private readonly later: Roster,
    private readonly links: LinkSpec[],
  ) {
    for (const name of later.names) this.names.set(name.id, name);
    for (const name of earlier.names) {
      if (this.names.has(name.id)) this.inBoth.push(name.id);
      this.names.set(name.id, name);
    }
    this.traits = new Map(later.traits);
    for (const [id, traits] of earlier.traits) this.traits.set(id, traits);
  }

  /** Gives the ids whose rating or pd has changed. */
  takeLaterRatings(): Set<string> {
    const rerated = new Set<string>();
    for (const { id, rating, pd } of this.later.names) {
      const name = this.names.get(id)!;
      if (name.rating === rating && name.pd === pd) continue;
      this.names.set(id, { ...name, rating, pd });
      rerated.add(id);
    }
    return rerated;
  }

  hasMoved(id: string): boolean {
    const traits = this.later.traits.get(id);
    return traits !== undefined && differ(this.traits.get(id)!, traits, OTHER_TRAITS);
  }

  /** A name of only one version takes part while these positions need it. */
  rosterOf(positions: Position[]): Roster {
    const present = new Set(this.inBoth);
    for (const position of positions) {
      present.add(position.obligor);
      if (guaranteedShare(position) > 0) present.add(position.guarantor!);
    }
    const { links, sources } = linksThatReach(this.links, present);
    const names = [...present, ...sources].map((id) => this.names.get(id)!);
    return { model: { ...this.later.model, links }, names, positions, traits: this.traits, warnings: [] };
  }
}
