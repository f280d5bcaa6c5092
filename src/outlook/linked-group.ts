// A group of names that effects tie together: its joint states, and its evidence as steps in time.
import { limitExceeded, listSome, inQuotes } from "../common/errors.ts";
import { defaultRating, type Network } from "../model/network.ts";
import { scopeOf } from "../pricing/influence.ts";
import type { Speeds } from "../pricing/joint/active-effects.ts";
import { jointSpace, MOST_MOVES, MOST_STATES, type JointSpace } from "../pricing/joint/space.ts";
import type { Evidence } from "./evidence.ts";

/** A set of members is a word with one bit for each. A member has two states or more, so MOST_STATES keeps them few. */
export type Members = number;

/** One fact. Up to its time, `alive` must not default, and exactly `unnamed` of the `candidates` have. */
export interface Step {
  time: number;
  alive: Members;
  /** The members without a sighting, or none after now. */
  candidates: Members;
  unnamed: number;
  /** One of these defaults at this very time. */
  defaulting?: Members;
  /** These have defaulted by this time. */
  defaulted?: Members;
  label: string;
}

export interface LinkedGroup {
  /** Places in the whole network. They are the first names of `space`, and the rest start in default. */
  members: number[];
  space: JointSpace;
  steps: Step[];
}

/** `valued` says which names' defaults must be told apart by their recoveries. */
export function linkedGroup(whole: Network, evidence: Evidence, members: number[], valued: Set<number>): LinkedGroup {
  const { network, places } = scopeOf(whole, members);
  const distinguish = (place: number, last: number) =>
    valued.has(places[place]) ? network.names[place].recovery[last] : 0;
  const space = jointSpace(network, { distinguish });
  const ids = members.map((place) => inQuotes(whole.names[place].id));
  if (!space) {
    throw limitExceeded(
      `Effects or unnamed defaults tie ${members.length} names together (${listSome(ids, 5)}). Their joint chain is ` +
        `over the limit of ${MOST_STATES} states or ${MOST_MOVES} moves. Use fewer linked names or fewer ratings.`,
      { reason: "TOO_MANY_JOINT_STATES", path: "model", values: { names: members.length } },
    );
  }
  return { members, space, steps: stepsOf(evidence, members, ids) };
}

function stepsOf(evidence: Evidence, members: number[], ids: string[]): Step[] {
  const candidates = members.reduce((set, place, bit) => (evidence.sightings.has(place) ? set : set | (1 << bit)), 0);
  const facts: (Omit<Step, "alive" | "candidates" | "unnamed"> & { lasting?: Members; isUnnamed?: boolean })[] = [];
  members.forEach((place, bit) => {
    const sighting = evidence.sightings.get(place);
    if (!sighting) return;
    const { aliveAt, defaultedAt, defaultedBy } = sighting;
    const [own, label] = [1 << bit, `The sighting of ${ids[bit]}`];
    facts.push({ time: aliveAt, lasting: own, defaulting: defaultedAt === undefined ? undefined : own, label });
    if (defaultedBy !== undefined) facts.push({ time: defaultedBy, defaulted: own, label });
  });
  if (candidates !== 0) {
    const label = "evidence.unnamedDefaults";
    for (const time of evidence.unnamedDefaults) facts.push({ time, defaulting: candidates, isUnnamed: true, label });
    facts.push({ time: evidence.now, label: "The survival of the names without a sighting" });
  }
  facts.sort((a, b) => a.time - b.time);
  return facts.map(({ time, defaulting, defaulted, label }, index) => ({
    time,
    alive: facts.slice(index).reduce((set, { lasting = 0 }) => set | lasting, 0),
    candidates: time > evidence.now ? 0 : candidates,
    unnamed: time > evidence.now ? 0 : facts.slice(0, index).filter(({ isUnnamed }) => isUnnamed).length,
    defaulting,
    defaulted,
    label,
  }));
}

export const speedsAt = ({ network }: JointSpace, scale: number): Speeds => ({
  clocks: network.names.map(({ clock }) => scale * clock.constant),
  calendar: 1,
});

/** With no stop rule, a state's number has one digit for each name. */
export function nameStateIn({ nameStates, counts }: JointSpace, state: number, member: number) {
  const { list } = nameStates[member];
  return list[Math.floor(state / counts[member + 1][0]) % list.length];
}

/** By state, the members that are in default. */
export function defaultedMembers({ members, space }: LinkedGroup): Int32Array {
  const defaultPlace = defaultRating(space.network);
  return new Int32Array(space.states).map((_, state) =>
    members.reduce(
      (set, _, bit) => (nameStateIn(space, state, bit).rating === defaultPlace ? set | (1 << bit) : set),
      0,
    ),
  );
}

export function sizeOf(set: Members): number {
  let size = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) size++;
  return size;
}
