// Lays a network out as stars: a hub in the middle, and those tied to it on a ring. Unlike a force layout, this is
// instant and the same every time, and such networks mostly are stars.

interface Tie {
  source: string;
  target: string;
  exposure: number;
}

export interface Star {
  hub: string;
  ring: string[];
}

/** More points than this run into each other on a ring. */
export const MOST_ON_RING = 30;
/** ECharts scales these to fit, after moving level lines by half a unit. So a unit must be small. */
const RADIUS = 1000;
const SPACING = 2.6 * RADIUS;

function tiesByObligor(ties: Tie[]) {
  const byObligor = new Map<string, { other: string; exposure: number }[]>();
  for (const { source, target, exposure } of ties) {
    for (const [id, other] of [
      [source, target],
      [target, source],
    ]) {
      if (!byObligor.has(id)) byObligor.set(id, []);
      byObligor.get(id)!.push({ other, exposure });
    }
  }
  return byObligor;
}

/** Up to `count` stars that share no obligor. Each has the most exposure that the earlier ones left. */
export function largestStars(ties: Tie[], count: number): Star[] {
  const free = tiesByObligor(ties);
  const stars: Star[] = [];
  while (stars.length < count) {
    const candidates = [...free].map(([hub, all]) => {
      const open = all.filter(({ other }) => other !== hub && free.has(other));
      return { hub, open, exposure: open.reduce((total, tie) => total + tie.exposure, 0) };
    });
    const [best] = candidates.filter(({ open }) => open.length > 0).sort((a, b) => b.exposure - a.exposure);
    if (!best) break;
    const ring = [...new Set(best.open.map(({ other }) => other))].slice(0, MOST_ON_RING);
    for (const id of [best.hub, ...ring]) free.delete(id);
    stars.push({ hub: best.hub, ring });
  }
  return stars;
}

export interface Place {
  x: number;
  y: number;
  /** On a ring, clockwise from the right, in radians. A hub has none. */
  angle?: number;
}

export function placeStars(stars: Star[]): Map<string, Place> {
  const columns = Math.ceil(Math.sqrt(stars.length));
  const places = new Map<string, Place>();
  stars.forEach(({ hub, ring }, star) => {
    const [x, y] = [SPACING * (star % columns), SPACING * Math.floor(star / columns)];
    places.set(hub, { x, y });
    ring.forEach((id, place) => {
      const angle = (2 * Math.PI * place) / ring.length;
      places.set(id, { x: x + RADIUS * Math.cos(angle), y: y + RADIUS * Math.sin(angle), angle });
    });
  });
  return places;
}
