import type { CSSProperties } from "react";
import { COLOURS } from "../../charts/style.ts";
import { Scrollable } from "../../components/table.tsx";

interface HeatMapProps {
  label: string;
  /** The last is default, which has a column but no row. */
  ratings: string[];
  cell: (from: number, to: number) => { text: string; style: CSSProperties };
}

export function HeatMap({ label, ratings, cell }: HeatMapProps) {
  return (
    <Scrollable label={label}>
      <table className="heat-map">
        <thead>
          <tr>
            <th scope="col" className="text">
              From
            </th>
            {ratings.map((rating) => (
              <th key={rating} scope="col">
                {rating}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {ratings.slice(0, -1).map((rating, from) => (
            <tr key={rating}>
              <th scope="row">{rating}</th>
              {ratings.map((target, to) => {
                const { text, style } = cell(from, to);
                return (
                  <td key={target} style={style}>
                    {text}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </Scrollable>
  );
}

/** `strength` runs from 0 to 1. Even the strongest shade leaves the text legible. */
const shade = (colour: string, strength: number): CSSProperties => ({
  background: `color-mix(in srgb, ${colour} ${3 + 47 * strength}%, ${COLOURS.surface})`,
});

const [BLUE, ORANGE] = [COLOURS.main, COLOURS.accent];
/** Probabilities below this print as a bound. */
const LEAST_SHOWN = 5e-5;

/** Shaded by the cube root, or all but the diagonal would be white. */
export function probabilityCell(probability: number) {
  const text = probability === 0 ? "0" : probability < LEAST_SHOWN ? "<0.01" : (100 * probability).toFixed(2);
  return { text, style: shade(BLUE, Math.cbrt(probability)) };
}

export function differenceCell(difference: number, largest: number) {
  if (Math.abs(difference) < LEAST_SHOWN) return { text: "0.00", style: shade(BLUE, 0) };
  const text = (difference > 0 ? "+" : "−") + Math.abs(100 * difference).toFixed(2);
  return { text, style: shade(difference > 0 ? ORANGE : BLUE, Math.sqrt(Math.abs(difference) / largest)) };
}
