import { groupBy, range } from "../../common/lists.ts";
import type { Link, SectorEffect } from "../../model/credit-model.ts";
import { LARGEST_MULTIPLIER, type Effect } from "../../model/effects.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import type { StateCursor } from "./space.ts";

/** How fast time passes for a chain's rates. Every rate is linear in these. */
export interface Speeds {
  /** Per name, of its clock. */
  clocks: number[];
  /** For `addHazard`, which is outside the clocks: 1 where the chain's time is the calendar's. */
  calendar: number;
}

interface Sector {
  members: number[];
  effects: SectorEffect[];
  defaults: number;
  /** The sum of the defaulted members' intensities that a transfer passes on. */
  transferred: number;
}

/** The effects that act on one name in one joint state, combined as `model/effects.ts` lays down. */
export class ActiveEffects {
  generator: Matrix;
  multiplier = 1;
  /** Added to the default intensity. */
  hazard = 0;

  private readonly linksTo: Link[][];
  private readonly sectors: Sector[];
  private readonly sectorOf: (Sector | undefined)[];
  private readonly defaultPlace: number;

  constructor(
    private readonly network: Network,
    private readonly speeds: Speeds,
    private readonly cursor: StateCursor,
  ) {
    const { names } = network;
    this.generator = network.rates;
    this.defaultPlace = defaultRating(network);
    this.linksTo = names.map(() => []);
    for (const link of network.links) this.linksTo[link.target].push(link);
    this.sectorOf = names.map(() => undefined);
    this.sectors = [...groupBy(network.sectorEffects, ({ sector }) => sector)].map(([label, entries]) => {
      const members = range(names.length).filter((place) => names[place].sector === label);
      const sector = { members, effects: entries, defaults: 0, transferred: 0 };
      for (const place of members) this.sectorOf[place] = sector;
      return sector;
    });
  }

  /** Call it whenever the cursor has moved. */
  countDefaults(): void {
    for (const sector of this.sectors) {
      sector.defaults = sector.transferred = 0;
      for (const place of sector.members) {
        if (this.cursor.ratings[place] !== this.defaultPlace) continue;
        sector.defaults++;
        sector.transferred += this.intensityOf(place);
      }
    }
  }

  /** Sets the public fields for a live name. */
  gather(place: number): void {
    this.generator = this.network.rates;
    this.multiplier = 1;
    this.hazard = 0;
    const links = this.linksTo[place];
    for (let index = 0; index < links.length; index++) {
      const { source, when, effect } = links[index];
      if (when[this.cursor.ratings[source]]) this.add(effect, 1, effect.transfer > 0 ? this.intensityOf(source) : 0);
    }
    const sector = this.sectorOf[place];
    if (!sector?.defaults) return;
    for (const { effect, compounds } of sector.effects)
      this.add(effect, compounds ? sector.defaults : 1, sector.transferred);
  }

  private add(effect: Effect, times: number, transferred: number): void {
    if (effect.rates) this.generator = effect.rates;
    const multiplier = times === 1 ? effect.multiplier : Math.min(LARGEST_MULTIPLIER, effect.multiplier ** times);
    this.multiplier *= multiplier;
    if (this.multiplier > LARGEST_MULTIPLIER) this.multiplier = LARGEST_MULTIPLIER;
    this.hazard += times * effect.addHazard * this.speeds.calendar + effect.transfer * transferred;
  }

  private intensityOf(source: number): number {
    return this.speeds.clocks[source] * this.network.rates[this.cursor.lastLiveRatings[source]][this.defaultPlace];
  }
}
