// AssemblyScript. What a default does along its links.
import { pointOfAddedDefault } from "./added-hazards";
import { applyLink, isSetOff, planDefault, runScreenings } from "./following";
import { Event, History, Outcome, tables } from "./generated/layout";
import { pointAfter, quarterOf } from "./grid";
import { advance, followedLanes, switchLink } from "./histories";
import { listScreenings, screeningCount, targetOf } from "./hits";
import { UNSCREENED } from "./outcomes";
import { LINK_HAZARD, newEvent, now, schedule } from "./queue";
import { exponentialOf, LINK_HAZARDS, uniform } from "./random";
import { mayAddDefault } from "./screen";

export function passAlongLinks(source: Outcome): void {
  const name = tables.names[source.slot];
  const quarter = quarterOf(now);
  // Targets were screened, or tried, for its own default alone.
  if (source.quarter === UNSCREENED || now !== source.ownPoint) {
    const first = screeningCount;
    listScreenings(source, name.firstQuad, name.endQuad, quarter);
    runScreenings(first);
  }
  for (let place = name.firstQuad; place < name.endQuad; place++) {
    const quad = tables.quads[place];
    for (let lanes = followedLanes(quad); lanes; lanes &= lanes - 1) {
      const target = tables.names[targetOf(quad, ctz(lanes))].outcome as Outcome;
      if (!target.defaulted) applyLink(target, target.history as History, tables.links[4 * place + ctz(lanes)].effect);
    }
    const number = place - name.firstQuad;
    for (let lanes = mayAddDefault(quad, source.slot, number, quarter); lanes; lanes &= lanes - 1) {
      const link = tables.links[4 * place + ctz(lanes)];
      const effect = tables.effects[link.effect];
      if (!isSetOff(effect, now)) continue;
      const wait = exponentialOf(uniform(LINK_HAZARDS, number, 4 * source.slot + ctz(lanes)));
      const point = pointOfAddedDefault(source, effect, wait, pointAfter(now, effect.duration));
      if (point < Infinity) schedule(newEvent(LINK_HAZARD, source, link.target, link.effect), point);
    }
  }
}

export function expireLink(event: Event): void {
  const target = event.subject as Outcome;
  if (target.defaulted) return;
  const history = target.history as History;
  advance(target, history, now);
  switchLink(history, tables.effects[event.effect], -1);
  planDefault(target, history);
}
