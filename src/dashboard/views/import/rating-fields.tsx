// What a matrix or a history needs: which labels mean default or leaving, and the order of the rest.
import { CheckField, Fields, SelectField, TextField } from "../../components/fields.tsx";
import type { HintsProps } from "./hints.ts";

function labelsIn(text: string) {
  const labels = text.split(",").flatMap((label) => label.trim() || []);
  return labels.length > 0 ? labels : undefined;
}

export function RatingRoles({ hints, onChange, isHistory }: HintsProps & { isHistory: boolean }) {
  // An order that was given before may hold a label that is now no rating.
  const role = (name: "defaultRatings" | "exitRatings") => ({
    path: `file.${name}`,
    required: false,
    value: hints[name]?.join(", ") ?? "",
    onChange: (text: string) => onChange({ ...hints, [name]: labelsIn(text), ratingOrder: undefined }),
  });
  return (
    <>
      <h3>What the ratings mean</h3>
      <p className="hint">The usual labels are known. Put commas between several of your own.</p>
      <Fields label="What the ratings mean">
        <TextField label="These mean default" placeholder="Such as 9, 10" {...role("defaultRatings")} />
        <TextField label="These mean leaving" placeholder="Such as Repaid" {...role("exitRatings")} />
        {isHistory && (
          <CheckField
            label="Withdraw an obligor that a later snapshot lacks"
            path="file.withdrawLeavers"
            value={hints.withdrawLeavers ?? false}
            onChange={(withdraw) => onChange({ ...hints, withdrawLeavers: withdraw || undefined })}
          />
        )}
      </Fields>
    </>
  );
}

/** Choosing a rating for a place moves it there. */
export function RatingOrder({ preview, hints, onChange }: HintsProps) {
  const ratings = hints.ratingOrder ?? preview.ratings;
  if (ratings.length === 0) return null;
  const reorder = (ratingOrder: string[]) => onChange({ ...hints, ratingOrder });
  const nameOfPlace = (place: number) =>
    place === 0 ? "Best" : place === ratings.length - 1 ? "Default" : `No. ${place + 1}`;
  return (
    <>
      <h3>The order of the ratings</h3>
      <p className="hint">It decides what counts as a downgrade.</p>
      <Fields label="The order of the ratings" path="file.ratingOrder">
        {ratings.map((rating, place) => (
          <SelectField
            key={place}
            label={nameOfPlace(place)}
            value={rating}
            choices={ratings.map((each): [string, string] => [each, each])}
            onChange={(moved) => reorder(ratings.filter((each) => each !== moved).toSpliced(place, 0, moved))}
          />
        ))}
        <button onClick={() => reorder([...ratings.slice(0, -1).reverse(), ...ratings.slice(-1)])}>Reverse</button>
      </Fields>
    </>
  );
}
