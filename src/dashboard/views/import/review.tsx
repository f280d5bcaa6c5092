import { useState } from "react";
import { Answered, Card } from "../../components/card.tsx";
import { Fields, TextField } from "../../components/fields.tsx";
import { Failure, ReadOnly, Warnings } from "../../components/notices.tsx";
import { useAnswer, useWrite } from "../../requests/hooks.ts";
import type { ChosenFile } from "./drop-zone.tsx";
import { PREVIEW } from "./queries.ts";
import { ColumnFields, FilterFields, NotationFields, type Hints } from "./reading.tsx";
import { storingOf, type Destination, type Receipt } from "./store.ts";
import { FirstRows, Verdict } from "./verdict.tsx";

interface ReviewProps {
  file: ChosenFile;
  destination: Omit<Destination, "key">;
  mayWrite: boolean;
}

/** Shows how the server reads a file, lets the user correct that, and stores it on their word. */
export function Review({ file: { name, base64, chosenAt }, destination, mayWrite }: ReviewProps) {
  const [hints, setHints] = useState<Hints>({});
  const [key, setKey] = useState(name.replace(/(?<=.)\.\w+$/, ""));
  const { kind } = destination;
  const file = { name, base64, ...hints };
  const checks = {
    kind,
    scale: kind === "HISTORY" ? destination.scale : undefined,
    model: kind === "LINKS" ? destination.model : undefined,
    unit: kind === "MATRIX" ? destination.unit : undefined,
    horizon: kind === "MATRIX" ? destination.horizon : undefined,
  };
  const { request, run } = storingOf({ ...destination, key }, file);
  const store = useWrite(run);
  // A write makes the dashboard read everything anew, and the file need not go up once more for that.
  const variables = store.isPending || store.isSuccess ? undefined : { ...checks, file };
  const answer = useAnswer(PREVIEW, variables, { identity: [checks, hints, chosenAt], keepLast: true });
  const ready = mayWrite && !answer.outdated && answer.data?.previewFile.problem === null;

  if (store.data) return <Stored receipt={store.data} />;
  return (
    <>
      <Card
        title="2. Check how it is read"
        about="Nothing is stored yet. Correct here what was read wrongly or left open."
        request={answer.request}
      >
        <Answered answer={answer} waiting="Reading the file…">
          {({ previewFile: preview }) => (
            <>
              <Verdict preview={preview} />
              <FirstRows preview={preview} />
              <ColumnFields preview={preview} hints={hints} onChange={setHints} />
              <NotationFields preview={preview} hints={hints} onChange={setHints} />
              <FilterFields preview={preview} hints={hints} onChange={setHints} />
            </>
          )}
        </Answered>
      </Card>
      <Card title="3. Confirm" about="All rows are stored, or none." request={request}>
        <Fields label="Confirmation">
          {(kind === "PORTFOLIO" || kind === "MATRIX") && <TextField label="Save as" value={key} onChange={setKey} />}
          <button className="primary" disabled={!ready || store.isPending} onClick={() => store.mutate()}>
            {store.isPending ? "Storing…" : kind === "MATRIX" ? "Calibrate and store" : "Store"}
          </button>
        </Fields>
        {!mayWrite && <ReadOnly />}
        {store.error && <Failure error={store.error} />}
      </Card>
    </>
  );
}

function Stored({ receipt: { summary, warnings, next } }: { receipt: Receipt }) {
  return (
    <Card title="Done">
      <p className="notice success" role="status">
        {summary} <a href={next.address}>{next.text}</a>
      </p>
      <Warnings warnings={warnings} />
    </Card>
  );
}
