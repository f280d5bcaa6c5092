import { groupBy, sum } from "../../common/lists.ts";
import type { Notice } from "../../common/notices.ts";
import { isLive } from "../../model/exposure.ts";
import { parsePositions, type Position } from "../../model/positions.ts";
import type { LinkSpec } from "../../model/spec.ts";
import type { BookInputs } from "../inputs.ts";
import { completeTraits, guaranteedShare, linksThatMatter } from "../roster.ts";

/** Trouble runs from `source` to `target`. */
export interface Connection {
  kind: "GUARANTEE" | "LINK";
  source: string;
  target: string;
  exposure: number;
  when?: string[];
  multiplier?: number;
  addHazard?: number;
  transfer?: number;
  replacesGenerator?: boolean;
}

export interface ConnectedObligor {
  id: string;
  sector?: string;
  rating?: string;
  exposure: number;
}

/** The `first` guarantees and links with the most exposure, and the obligors at their ends. */
export function connections({ inputs, first, obligor }: { inputs: BookInputs; first: number; obligor?: string }) {
  const all = parsePositions(inputs.positionsJson);
  const live = all.filter((position) => isLive(position, inputs.asOf));
  const { traits, outsiders } = completeTraits(inputs, all);
  const warnings: Notice[] = [];
  const links = linksThatMatter(inputs.model.links ?? [], traits, outsiders, warnings);
  const exposures = new Map<string, number>();
  for (const { obligor: id, exposure } of live) exposures.set(id, (exposures.get(id) ?? 0) + exposure);
  const exposureOf = (id: string) => exposures.get(id) ?? 0;
  const found = [...guaranteeEdges(live), ...links.map((link) => linkEdge(link, exposureOf(link.target)))].filter(
    ({ source, target }) => obligor === undefined || source === obligor || target === obligor,
  );
  const edges = found.sort((a, b) => b.exposure - a.exposure).slice(0, first);
  const nodes = [...new Set(edges.flatMap(({ source, target }) => [source, target]))].map((id): ConnectedObligor => {
    const { sector, rating } = traits.get(id)!;
    return { id, sector, rating, exposure: exposureOf(id) };
  });
  return { edgeCount: found.length, edges, nodes, warnings };
}

function guaranteeEdges(positions: Position[]): Connection[] {
  const guaranteed = positions.filter((position) => guaranteedShare(position) > 0);
  return [...groupBy(guaranteed, ({ obligor, guarantor }) => `${obligor}\n${guarantor}`).values()].map((pair) => ({
    kind: "GUARANTEE",
    source: pair[0].obligor,
    target: pair[0].guarantor!,
    exposure: sum(pair.map((position) => position.exposure * guaranteedShare(position))),
  }));
}

function linkEdge({ source, target, when, effect }: LinkSpec, exposure: number): Connection {
  const { multiplier = 1, addHazard = 0, transfer = 0, generator } = effect;
  return {
    kind: "LINK",
    source,
    target,
    exposure,
    when,
    multiplier,
    addHazard,
    transfer,
    replacesGenerator: !!generator,
  };
}
