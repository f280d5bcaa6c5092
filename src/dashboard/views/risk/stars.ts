// Parts a network into stars: a hub, and a ring of those that are tied to it. Unlike a force layout, this is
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
export const MOST_ON_RING = 18;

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

/** At most `most` obligors. Many guarantees must not crowd out the group, which gets up to half of the places. */
export function sharedRing(tied: string[], members: string[], most: number): string[] {
  const untied = members.filter((id) => !tied.includes(id));
  const kept = tied.slice(0, most - Math.min(untied.length, Math.floor(most / 2)));
  return [...kept, ...untied].slice(0, most);
}

/** Each hub gets the rest of its group. Other `groups`, whose largest member comes first, then make stars up to `count`. */
export function withGroups(stars: Star[], groups: string[][], count: number): Star[] {
  const drawn = new Set(stars.flatMap(({ hub, ring }) => [hub, ...ring]));
  function joined({ hub, ring }: Star, members: string[]): Star {
    const free = members.filter((id) => id !== hub && !drawn.has(id));
    const all = sharedRing(ring, free, MOST_ON_RING);
    for (const id of [hub, ...all]) drawn.add(id);
    return { hub, ring: all };
  }
  const whole = stars.map((star) => joined(star, groups.find((members) => members.includes(star.hub)) ?? []));
  for (const members of groups) {
    const isFree = members.length > 1 && !members.some((id) => drawn.has(id));
    if (isFree && whole.length < count) whole.push(joined({ hub: members[0], ring: [] }, members));
  }
  return whole;
}
