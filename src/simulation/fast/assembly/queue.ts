// AssemblyScript. The event queue: a binary heap in which an event knows its place, so that it can be moved.
import { Event, Outcome, tables } from "./generated/layout";

/** An Outcome's kind is zero. */
export const DEFAULT: u8 = 0;
export const LINK_EXPIRY: u8 = 1;
export const LINK_HAZARD: u8 = 2;
export const CLUSTER_EXPIRY: u8 = 3;
export const CLUSTER_HAZARD: u8 = 4;

/** The point of the event that was taken last. */
export let now: f64 = 0;
/** Places count from 1, and 0 is out of the queue. */
let size = 0;
let eventCount = 0;

export function clearQueue(): void {
  now = 0;
  size = 0;
  eventCount = 0;
}

export function newEvent(kind: u8, subject: Outcome | null, target: i32, effect: i32): Event {
  const event = tables.events[eventCount++];
  event.queuePlace = 0;
  event.kind = kind;
  event.subject = subject;
  event.target = target;
  event.effect = effect;
  event.draws = 0;
  return event;
}

/** Adds or moves an event. A point of Infinity takes it out. */
export function schedule(event: Event, point: f64): void {
  const place = event.queuePlace;
  if (point < Infinity) return sift(place ? place : ++size, event, point);
  if (place === 0) return;
  event.queuePlace = 0;
  const last = tables.queue[size--];
  if (place <= size) sift(place, last.event, last.point);
}

export function takeNext(): Event | null {
  if (size === 0) return null;
  const event = tables.queue[1].event;
  now = tables.queue[1].point;
  schedule(event, Infinity);
  return event;
}

function put(place: i32, event: Event, point: f64): void {
  const entry = tables.queue[place];
  entry.point = point;
  entry.event = event;
  event.queuePlace = place;
}

/** Fills the gap at `place`, moving others up or down as the order requires. */
function sift(place: i32, event: Event, point: f64): void {
  const queue = tables.queue;
  const last = size;
  for (; place > 1 && queue[place >> 1].point > point; place >>= 1) {
    put(place, queue[place >> 1].event, queue[place >> 1].point);
  }
  for (let child = place << 1; child <= last; place = child, child <<= 1) {
    child += (<i32>(child < last)) & (<i32>(queue[child + 1].point < queue[child].point));
    if (queue[child].point >= point) break;
    put(place, queue[child].event, queue[child].point);
  }
  put(place, event, point);
}
