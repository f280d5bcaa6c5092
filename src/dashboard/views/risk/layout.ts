// Where a network's points and names go, in pixels. Every name has room to be written out in full.
import type { Star } from "./stars.ts";

export const LINE_HEIGHT = 14;
/** A generous mean, since lines also break early, between words. */
const LETTER_WIDTH = 7.2;
const LEAST_CELL_WIDTH = 160;
const RADIUS = 48;
/** Between the middle of a point and its name. */
const GAP = 16;

export interface Place {
  x: number;
  y: number;
  /** The hub of its star. */
  hub: string;
  /** `distance` is from the middle of the point. */
  label?: { side: "left" | "right" | "bottom"; distance: number; width: number };
}

export interface Layout {
  places: Map<string, Place>;
  height: number;
}

type NameOf = (id: string) => string;

const heightOf = (name: string, width: number) => LINE_HEIGHT * Math.ceil((name.length * LETTER_WIDTH) / width);

/** Rings in a grid, each with its hub's name under it. */
export function layOutRings(stars: Star[], nameOf: NameOf, width: number): Layout {
  const columns = Math.max(1, Math.min(3, stars.length, Math.floor(width / LEAST_CELL_WIDTH)));
  const label = { side: "bottom", distance: RADIUS + GAP, width: width / columns - GAP } as const;
  const nameHeight = Math.max(...stars.map(({ hub }) => heightOf(nameOf(hub), label.width)));
  const rowHeight = 2 * RADIUS + 3 * GAP + nameHeight;
  const places = new Map<string, Place>();
  stars.forEach(({ hub, ring }, star) => {
    const x = (((star % columns) + 0.5) * width) / columns;
    const y = Math.floor(star / columns) * rowHeight + GAP + RADIUS;
    places.set(hub, { x, y, hub, label });
    ring.forEach((id, place) => {
      const angle = (2 * Math.PI * place) / ring.length;
      places.set(id, { x: x + RADIUS * Math.cos(angle), y: y + RADIUS * Math.sin(angle), hub });
    });
  });
  return { places, height: Math.ceil(stars.length / columns) * rowHeight };
}

/** One hub on the left, and the others in a list on the right, all with their names. */
export function layOutFan({ hub, ring }: Star, nameOf: NameOf, width: number): Layout {
  const [hubX, x] = [0.32 * width, 0.5 * width];
  const hubLabel = { side: "left", distance: GAP, width: hubX - GAP } as const;
  const label = { side: "right", distance: GAP, width: width - x - GAP } as const;
  const rows = ring.map((id) => heightOf(nameOf(id), label.width) + GAP);
  const listHeight = rows.reduce((sum, row) => sum + row, 0);
  const height = Math.max(listHeight, heightOf(nameOf(hub), hubLabel.width) + GAP);
  const places = new Map<string, Place>([[hub, { x: hubX, y: height / 2, hub, label: hubLabel }]]);
  let top = (height - listHeight) / 2;
  ring.forEach((id, place) => {
    places.set(id, { x, y: top + rows[place] / 2, hub, label });
    top += rows[place];
  });
  return { places, height };
}
