import { groupBy, sum } from "../../common/lists.ts";
import { exposureAtDefault, isLive } from "../../model/exposure.ts";
import { parsePositions, type Position } from "../../model/positions.ts";
import { clientLabels, UNASSIGNED, type Grouping } from "../groups.ts";
import type { BookInputs } from "../inputs.ts";
import { completeTraits, guaranteedShare } from "../roster.ts";

export type ExposureGrouping = Grouping | "GUARANTOR";

export interface ExposureGroup {
  name: string;
  exposure: number;
  share: number;
  positionCount: number;
  obligorCount: number;
}

export interface Concentration {
  exposure: number;
  exposureAtDefault: number;
  groupCount: number;
  /** Of the groups other than Unassigned. Missing if they have no exposure. */
  herfindahlIndex?: number;
  effectiveCount?: number;
  groups: ExposureGroup[];
}

/** The exposure that is live on `asOf`, largest group first. */
export function concentration(input: { inputs: BookInputs; by: ExposureGrouping; first: number }): Concentration {
  const { inputs, by, first } = input;
  const all = parsePositions(inputs.positionsJson);
  const live = all.filter((position) => isLive(position, inputs.asOf));
  const { traits } = completeTraits(inputs, all);
  const obligors = by === "GROUP" ? live.map(({ obligor }) => obligor) : [];
  const clientOf = clientLabels(obligors.filter((id) => traits.get(id)!.group === undefined));
  const partsOf = (position: Position) => {
    const { obligor, exposure, guarantor } = position;
    if (by !== "GUARANTOR") {
      const { sector, rating, group } = traits.get(obligor)!;
      const label = { OBLIGOR: obligor, SECTOR: sector, RATING: rating, GROUP: clientOf(obligor, group) }[by];
      return [{ label, obligor, exposure }];
    }
    const share = guaranteedShare(position);
    return [
      ...(share > 0 ? [{ label: guarantor, obligor, exposure: exposure * share }] : []),
      ...(share < 1 ? [{ label: undefined, obligor, exposure: exposure * (1 - share) }] : []),
    ];
  };
  const total = sum(live.map(({ exposure }) => exposure));
  const groups = [...groupBy(live.flatMap(partsOf), ({ label }) => label)].map(([label, parts]) => {
    const exposure = sum(parts.map((part) => part.exposure));
    const obligorCount = new Set(parts.map(({ obligor }) => obligor)).size;
    const share = total > 0 ? exposure / total : 0;
    return { label, name: label ?? UNASSIGNED, exposure, share, positionCount: parts.length, obligorCount };
  });
  const assigned = groups.filter(({ label }) => label !== undefined).map(({ share }) => share);
  const herfindahlIndex = sum(assigned.map((share) => share * share)) / sum(assigned) ** 2;
  return {
    exposure: total,
    exposureAtDefault: sum(live.map((position) => exposureAtDefault(position))),
    groupCount: groups.length,
    ...(herfindahlIndex > 0 && { herfindahlIndex, effectiveCount: 1 / herfindahlIndex }),
    groups: groups.sort((a, b) => b.exposure - a.exposure).slice(0, first),
  };
}
