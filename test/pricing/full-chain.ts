// A reference for constant clocks and rates that shares no code with the engines: every name's whole history in the
// state, no reduction, and Runge-Kutta steps on the forward equation.
import { sum } from "../../src/common/lists.ts";

function ratesOf(network, state, place) {
  const { names, rates } = network;
  const last = rates.length - 1;
  const active = [
    ...network.links.filter(({ source, target, when }) => target === place && when[state[source].rating]),
    ...network.sectorEffects.flatMap(({ sector, effect }) =>
      names.flatMap((name, source) =>
        name.sector === sector && names[place].sector === sector && state[source].rating === last
          ? [{ source, effect }]
          : [],
      ),
    ),
  ];
  const from = state[place].rating;
  const row = (active.findLast(({ effect }) => effect.rates)?.effect.rates ?? rates)[from];
  const multiplier = active.reduce((product, { effect }) => product * effect.multiplier, 1);
  const added = active.map(
    ({ source, effect }) =>
      effect.addHazard + effect.transfer * names[source].clock.constant * rates[state[source].held][last],
  );
  return row.map((rate, to) =>
    to === from || from === last
      ? 0
      : names[place].clock.constant * rate * (to > from ? multiplier : 1) + (to === last ? sum(added) : 0),
  );
}

/** `ends(state, place)` says whether the move of a name into `state` ends the contract. */
function explore(network, triggers = () => false, ends = () => false) {
  const last = network.ratings.length - 1;
  const states = [
    network.names.map(({ rating, lastLiveRating }) => ({ rating, held: lastLiveRating, triggered: false })),
  ];
  const known = new Map([[JSON.stringify(states[0]), 0]]);
  const moves = [];
  for (let from = 0; from < states.length; from++) {
    const state = states[from];
    state.forEach((own, place) => {
      ratesOf(network, state, place).forEach((rate, rating) => {
        if (rate === 0) return;
        const triggered = own.triggered || triggers(place, rating);
        const next = state.with(place, { rating, held: rating === last ? own.rating : rating, triggered });
        const key = JSON.stringify(next);
        if (!ends(next, place) && !known.has(key)) known.set(key, states.push(next) - 1);
        moves.push({ from, to: ends(next, place) ? -1 : known.get(key), rate, place, left: own.rating });
      });
    });
  }
  return { states, moves };
}

/** Carries the law from `start` to `end`, and calls `flow` with quadrature weights on the moves that leave the chain. */
function advance({ moves }, law, start, end, flow = () => undefined) {
  const leaving = law.map(() => 0);
  for (const { from, rate } of moves) leaving[from] += rate;
  const steps = Math.ceil((end - start) * 25 * (1 + Math.max(...leaving)));
  const length = (end - start) / steps;
  const slope = (at, time, weight) => {
    const change = at.map((mass, state) => -mass * leaving[state]);
    for (const move of moves) {
      if (move.to >= 0) change[move.to] += at[move.from] * move.rate;
      else flow(move, time, weight * length * at[move.from] * move.rate);
    }
    return change;
  };
  const along = (change, share) => law.map((mass, state) => mass + share * length * change[state]);
  for (let step = 0; step < steps; step++) {
    const time = start + step * length;
    const a = slope(law, time, 1 / 6);
    const b = slope(along(a, 0.5), time + length / 2, 1 / 3);
    const c = slope(along(b, 0.5), time + length / 2, 1 / 3);
    const d = slope(along(c, 1), time + length, 1 / 6);
    law = along(
      a.map((_, state) => a[state] + 2 * b[state] + 2 * c[state] + d[state]),
      1 / 6,
    );
  }
  return law;
}

const atStart = ({ states }) => states.map((_, state) => (state === 0 ? 1 : 0));

/** A function that gives the mean at the horizon of any function of the state. */
export function meansAt(network, horizon) {
  const chain = explore(network);
  const law = advance(chain, atStart(chain), 0, horizon);
  return (payoff) => sum(chain.states.map((state, index) => law[index] * Number(payoff(state))));
}

export function swapByFullChain(network, { trigger, members, notionals, nth, seller, terms }) {
  const last = network.ratings.length - 1;
  const triggers = (place, rating) =>
    members.includes(place) &&
    { DEFAULT: rating === last, JUMP: true, DOWNGRADE: rating > network.names[place].rating }[trigger];
  const ends = (state) => state.filter(({ triggered }) => triggered).length === nth || state[seller]?.rating === last;
  const chain = explore(network, triggers, ends);
  const discount = (time) => Math.exp(-network.shortRate.constant * time);
  const result = { protection: 0, annuity: 0, causes: members.map(() => 0) };
  const dates = [];
  for (let date = terms.maturity; date > 1e-9; date -= 1 / terms.frequency) dates.unshift(date);
  let law = atStart(chain);
  dates.forEach((end, period) => {
    const start = dates[period - 1] ?? 0;
    law = advance(chain, law, start, end, ({ place, left }, time, mass) => {
      const member = members.indexOf(place);
      if (member < 0) return;
      result.causes[member] += mass;
      result.protection +=
        mass *
        discount(time) *
        notionals[member] *
        (trigger === "DEFAULT" ? 1 - network.names[place].recovery[left] : 1);
      if (terms.accrued) result.annuity += mass * discount(time) * (time - start);
    });
    result.annuity += (end - start) * discount(end) * sum(law);
  });
  return result;
}
