import { useRef, useState } from "react";
import { Answered, Card } from "../../components/card.tsx";
import { CheckField, Fields, TextField } from "../../components/fields.tsx";
import { Failure, Notices, ReadOnly } from "../../components/notices.tsx";
import type { Catalogue } from "../../requests/catalogue.ts";
import { useAnswer, useWrite } from "../../requests/hooks.ts";
import { BookFields, FormulaFields } from "./book-fields.tsx";
import type { ChosenFile } from "./drop-zone.tsx";
import type { Hints } from "./hints.ts";
import { PREVIEW, type Preview } from "./queries.ts";
import { RatingOrder, RatingRoles } from "./rating-fields.tsx";
import { ColumnFields, FilterFields, NotationFields } from "./reading.tsx";
import { storingOf, type Destination, type Receipt } from "./store.ts";
import { FirstRows, Verdict } from "./verdict.tsx";

interface ReviewProps {
  file: ChosenFile;
  /** A history with an empty `scale` makes a new one. */
  destination: Omit<Destination, "key" | "reportingDate">;
  catalogue: Catalogue;
  onStored: () => void;
}

/** Shows how the server reads a file, lets the user correct that, and stores it on their word. */
export function Review({ file: { name, base64, chosenAt }, destination, catalogue, onStored }: ReviewProps) {
  const [hints, setHints] = useState<Hints>({});
  const [key, setKey] = useState(name.replace(/(?<=.)\.\w+$/, ""));
  const [reportingDate, setReportingDate] = useState<string>();
  const [confirmedOrder, setConfirmedOrder] = useState<string>();
  // A refusal leaves the fields of the last reading in place, or there would be no way to correct it.
  const lastPreview = useRef<Preview>();
  const { kind } = destination;
  const makesScale = kind === "HISTORY" && destination.scale === "";
  const makesModel = kind === "QUOTES" && destination.model === "";
  const file = { name, base64, ...hints };
  const checks = {
    kind,
    reportingDate,
    scale: kind === "HISTORY" && !makesScale ? destination.scale : undefined,
    model: kind === "LINKS" ? destination.model : undefined,
    unit: kind === "MATRIX" ? destination.unit : undefined,
    horizon: kind === "MATRIX" ? destination.horizon : undefined,
  };
  const store = useWrite((run: () => Promise<Receipt>) => run());
  // A write makes the dashboard read everything anew, and the file need not go up once more for that.
  const variables = store.isPending || store.isSuccess ? undefined : { ...checks, file };
  const answer = useAnswer(PREVIEW, variables, { identity: [checks, hints, chosenAt], keepLast: true });
  const preview = (lastPreview.current = answer.data?.previewFile ?? lastPreview.current);

  const order = preview?.ratings.join(", ");
  const { request, run } = makesScale
    ? storingOf({ ...destination, key, scale: key }, { ...file, ratingOrder: preview?.ratings })
    : storingOf({ ...destination, key, reportingDate }, file);
  const isRead = !answer.outdated && answer.data?.previewFile.problem === null;
  const ready = catalogue.mayWrite && isRead && (!makesScale || confirmedOrder === order);
  const hinting = preview && { preview, hints, onChange: setHints };
  const namesakes = {
    PORTFOLIO: catalogue.portfolios,
    MATRIX: catalogue.calibrations,
    QUOTES: makesModel ? catalogue.models : [],
    HISTORY: [],
    LINKS: [],
  };
  const replaced = namesakes[kind].find((each) => each.key === key);

  if (store.data) return <Stored receipt={store.data} />;
  return (
    <>
      <Card
        title="2. Check how it is read"
        about="Nothing is stored yet. Correct here what was read wrongly or left open."
        actions={
          <span className="hint" role="status">
            {answer.outdated && "Reading it again…"}
          </span>
        }
        request={answer.request}
      >
        <Answered answer={answer} waiting="Reading the file…">
          {({ previewFile }) => (
            <>
              <Verdict preview={previewFile} />
              <FirstRows preview={previewFile} />
            </>
          )}
        </Answered>
        {hinting && (
          <div className="hints">
            <ColumnFields {...hinting} />
            {kind === "PORTFOLIO" && (
              <BookFields {...hinting} reportingDate={reportingDate} onDate={setReportingDate} />
            )}
            {kind === "PORTFOLIO" && <FormulaFields {...hinting} />}
            {(kind === "HISTORY" || kind === "MATRIX") && <RatingRoles {...hinting} isHistory={kind === "HISTORY"} />}
            {(makesScale || kind === "MATRIX") && <RatingOrder {...hinting} />}
            <NotationFields {...hinting} />
            <FilterFields {...hinting} />
          </div>
        )}
      </Card>
      <Card title="3. Confirm" about="All rows are stored, or none." request={request}>
        {makesScale && order && (
          <Fields label="Order">
            <CheckField
              label={`From best to default, the order is ${order}`}
              value={confirmedOrder === order}
              onChange={(isRight) => setConfirmedOrder(isRight ? order : undefined)}
            />
          </Fields>
        )}
        <Fields label="Confirmation">
          {(kind === "PORTFOLIO" || kind === "MATRIX" || makesScale || makesModel) && (
            <TextField
              label={makesScale ? "Call the scale" : makesModel ? "Call the model" : "Save as"}
              className="name"
              path={["key", "scale"]}
              value={key}
              onChange={setKey}
            />
          )}
          <button
            className="primary"
            disabled={!ready || store.isPending}
            onClick={() => store.mutate(run, { onSuccess: onStored })}
          >
            {store.isPending ? "Storing…" : kind === "MATRIX" ? "Calibrate and store" : "Store"}
          </button>
        </Fields>
        {replaced && (
          <p className="hint">
            {key} is stored already, so this becomes its version {replaced.version + 1}.
          </p>
        )}
        {kind === "PORTFOLIO" && !replaced && (
          <p className="hint">
            Give a new quarter the same name as the last, so that the two can be compared as versions of one book.
          </p>
        )}
        {!catalogue.mayWrite && <ReadOnly />}
        {store.error && <Failure error={store.error} />}
      </Card>
    </>
  );
}

function Stored({ receipt: { summary, notices, next } }: { receipt: Receipt }) {
  return (
    <Card title="Done">
      <p className="notice success" role="status">
        {summary} <a href={next.address}>{next.text}</a>
      </p>
      <Notices notices={notices} />
    </Card>
  );
}
