// Without factors, names whose clocks step make a chain whose rates are constant between the steps. It is uniformised
// one stretch at a time, each from the law at which the last one ended.
import { range } from "../../common/lists.ts";
import { Curve } from "../../numerics/curve.ts";
import { noDiscounting, type Discounting } from "../discounting.ts";
import { fixedAt } from "./clock.ts";
import type { Evolution } from "./evolution.ts";
import type { SparseChain } from "./sparse-chain.ts";
import type { FactorModel } from "./transform.ts";
import { Uniformised } from "./uniformised.ts";

/** There is one chain more than there are `knots`. Its methods must be given a horizon beyond the last knot. */
export function piecewiseEvolution(model: FactorModel, chains: SparseChain[], knots: number[]): Evolution {
  const calendar = { constant: 1, weights: model.factors.map(() => 0) };
  const stretchesTo = (horizon: number) => {
    let initial: Float64Array | undefined;
    return range(chains.length).map((place) => {
      const [start, end] = [knots[place - 1] ?? 0, knots[place] ?? horizon];
      const evolution = new Uniformised(model, { ...chains[place], initial }, calendar);
      if (place < knots.length) initial = evolution.law(end - start, noDiscounting(model));
      return { start, length: end - start, evolution };
    });
  };
  return {
    law(horizon, discounting) {
      const { start, length, evolution } = stretchesTo(horizon)[knots.length];
      return evolution.law(length, seenFrom(discounting, start));
    },
    timeSpent: (horizon) => stretchesTo(horizon).flatMap(({ length, evolution }) => evolution.timeSpent(length)),
    curves(sums, horizon, discounting) {
      const parts = stretchesTo(horizon).map(({ start, length, evolution }) => {
        const active = sums.map((observables) =>
          observables.flatMap(({ values, speed }) => {
            const constant = speed ? fixedAt(speed, start + length / 2) : 1;
            return constant === 0 ? [] : [{ values, speed: { ...calendar, constant } }];
          }),
        );
        return evolution.curves(active, length, seenFrom(discounting, start));
      });
      return sums.map((_, curve) =>
        Curve.joined(
          parts.map((curves) => curves[curve]),
          knots,
        ),
      );
    },
  };
}

/** With times that count from `start`, and values that are still discounted to time 0. */
function seenFrom(discounting: Discounting, start: number): Discounting {
  return {
    ...discounting,
    shift: (time) => discounting.shift(start + time),
    riskless: (time) => discounting.riskless(start + time),
    knots: discounting.knots.map((knot) => knot - start),
  };
}
