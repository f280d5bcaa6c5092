import { Fields, labelledAsIs, SelectField, TextField } from "../../components/fields.tsx";

/** An empty rating stands for the stored rating of the obligor with that id. */
interface BasketName {
  id: string;
  rating: string;
}

/** In an address the names are pairs of id and rating, written like a query string. */
export const namesAsText = (names: BasketName[]) =>
  `${new URLSearchParams(names.map(({ id, rating }) => [id, rating]))}`;

export const namesFromText = (text: string) => [...new URLSearchParams(text)].map(([id, rating]) => ({ id, rating }));

function unusedId(names: BasketName[]): string {
  let number = names.length + 1;
  while (names.some(({ id }) => id === `Name ${number}`)) number++;
  return `Name ${number}`;
}

interface NamesProps {
  names: BasketName[];
  ratings: string[];
  onChange: (names: BasketName[]) => void;
}

export function BasketNames({ names, ratings, onChange }: NamesProps) {
  return (
    <div className="rows">
      {names.map((name, place) => (
        <Fields key={place} label={`Name ${place + 1}`}>
          <TextField
            label="Name or obligor"
            value={name.id}
            onChange={(id) => onChange(names.with(place, { ...name, id }))}
          />
          {ratings.length > 0 && (
            <SelectField
              label="Rating"
              value={name.rating}
              choices={[...labelledAsIs(ratings), ["", "As stored"]]}
              onChange={(rating) => onChange(names.with(place, { ...name, rating }))}
            />
          )}
          <button
            aria-label={`Remove ${name.id}`}
            disabled={names.length === 1}
            onClick={() => onChange(names.toSpliced(place, 1))}
          >
            ×
          </button>
        </Fields>
      ))}
      <button onClick={() => onChange([...names, { id: unusedId(names), rating: names.at(-1)?.rating ?? "" }])}>
        Add a name
      </button>
    </div>
  );
}
