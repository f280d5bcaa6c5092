import type { ReactNode } from "react";
import { Fields } from "../../components/fields.tsx";

interface RowsProps<Item> {
  /** Of one row, in lower case. */
  noun: string;
  /** Of the list. */
  path: string;
  items: Item[];
  /** What a new row starts as. */
  blank: Item;
  onChange: (items: Item[]) => void;
  children: (item: Item, change: (changes: Partial<Item>) => void, path: string) => ReactNode;
}

/** A list whose rows can be edited, added and removed. */
export function Rows<Item>({ noun, path, items, blank, onChange, children }: RowsProps<Item>) {
  return (
    <div className="rows">
      {items.map((item, place) => (
        <Fields
          key={place}
          label={`${noun} ${place + 1}`}
          path={place === 0 ? [path, `${path}[0]`] : `${path}[${place}]`}
        >
          {children(item, (changes) => onChange(items.with(place, { ...item, ...changes })), `${path}[${place}]`)}
          <button aria-label={`Remove ${noun} ${place + 1}`} onClick={() => onChange(items.toSpliced(place, 1))}>
            Remove
          </button>
        </Fields>
      ))}
      <button onClick={() => onChange([...items, blank])}>Add a {noun}</button>
    </div>
  );
}
