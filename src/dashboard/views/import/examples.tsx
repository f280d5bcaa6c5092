import { useState } from "react";
import { addressOf } from "../../address.ts";
import { Card } from "../../components/card.tsx";
import { Fields } from "../../components/fields.tsx";
import { Failure } from "../../components/notices.tsx";
import { counted } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { send } from "../../requests/client.ts";
import { useWrite } from "../../requests/hooks.ts";
import { REMOVE_EXAMPLES } from "./queries.ts";

export function Welcome({ hasExamples }: { hasExamples: boolean }) {
  return (
    <p className="notice welcome">
      Nothing of your own is stored yet. Start with your portfolio. Unless it has default probabilities, then bring a
      transition matrix or a rating history.{" "}
      {hasExamples && <a href={addressOf("portfolio")}>Or look at the made-up examples first.</a>}
    </p>
  );
}

export function Examples({ catalogue: { hasExamples, mayWrite } }: { catalogue: Catalogue }) {
  const [asked, setAsked] = useState(false);
  const removal = useWrite(() => send(REMOVE_EXAMPLES, {}));
  if (removal.data) {
    const kept = removal.data.removeExamples.kept.map(({ kind, count }) => counted(count, kind.replaceAll("_", " ")));
    return (
      <p className="notice success" role="status">
        The examples are removed{kept.length > 0 && `, except for what your own data uses: ${kept.join(", ")}`}.
      </p>
    );
  }
  if (!hasExamples) return null;
  return (
    <Card
      title="Examples"
      about="This server holds example portfolios, histories and models. Removing them also removes S&P’s matrix sp-1981-2016, unless something of yours uses it. Your own data stays, and so does any example that it uses."
    >
      <Fields label="Removal">
        <button
          className={asked ? "primary" : undefined}
          disabled={!mayWrite || removal.isPending}
          onClick={() => (asked ? removal.mutate() : setAsked(true))}
        >
          {removal.isPending ? "Removing…" : asked ? "Yes, remove them" : "Remove the examples"}
        </button>
        {asked && !removal.isPending && <button onClick={() => setAsked(false)}>Keep them</button>}
      </Fields>
      {removal.error && <Failure error={removal.error} />}
    </Card>
  );
}
