import { whole, type Valuation } from "../claims.ts";

/**
 * Contracts in one part each, valued as one: by the same method, and if simulated on the same random numbers.
 * `conclude` gets the results of each.
 */
export function together(valuations: Valuation[], conclude: (results: number[][]) => number[]): Valuation {
  const claims = valuations.map((valuation) => valuation.claims(valuation.items));
  return whole(claims.flat(), (values) => {
    let end = 0;
    return conclude(
      valuations.map((valuation, place) =>
        valuation.conclude([{ items: valuation.items, values: values.slice(end, (end += claims[place].length)) }]),
      ),
    );
  });
}
