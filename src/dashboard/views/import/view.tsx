import { useState } from "react";
import { addressOf, useInputs } from "../../address.ts";
import { Card, ViewHeading } from "../../components/card.tsx";
import { CheckField, Fields, labelledAsIs, NumberField, SelectField, Switch } from "../../components/fields.tsx";
import { Empty } from "../../components/notices.tsx";
import type { Catalogue } from "../../requests/catalogue.ts";
import type { Schema } from "../../requests/graphql.ts";
import { DropZone, type ChosenFile } from "./drop-zone.tsx";
import { Examples, Welcome } from "./examples.tsx";
import { Review } from "./review.tsx";

const KINDS: Record<Schema<"FileKind">, string> = {
  PORTFOLIO: "Portfolio",
  MATRIX: "Transition matrix",
  HISTORY: "Rating history",
  LINKS: "Contagion links",
  QUOTES: "CDS quotes",
};

const LAYOUTS: Record<Schema<"FileKind">, string> = {
  PORTFOLIO: "One row for each position: obligor and exposure, and perhaps rating or PD, sector, maturity, guarantor.",
  MATRIX: "A table labelled with ratings, of fractions, percentages or counts.",
  HISTORY: "One row for each rating event: obligor, date and rating.",
  LINKS: "One row for each link: source, target, and a multiplier or an added hazard.",
  QUOTES: "One row for each name, with a column of spreads for each tenor such as 5Y. Or one row for each quote.",
};

const METHODS: Record<Schema<"GeneratorMethod">, string> = {
  BEST_FIT: "Best fit",
  DIAGONAL_ADJUSTMENT: "Diagonal adjustment",
  WEIGHTED_ADJUSTMENT: "Weighted adjustment",
  QUASI_OPTIMIZATION: "Quasi-optimization",
  EXPECTATION_MAXIMIZATION: "Maximum likelihood (needs counts)",
};

const UNITS = { "": "Detect", FRACTIONS: "Fractions", PERCENTAGES: "Percentages", COUNTS: "Counts" };

export function ImportView({ catalogue }: { catalogue: Catalogue }) {
  const inputs = useInputs();
  const [file, setFile] = useState<ChosenFile>();
  const [isStored, setStored] = useState(false);
  const [replace, setReplace] = useState(false);
  const models = catalogue.models.map(({ key }) => key);
  const kind = inputs.choice("kind", KINDS, "PORTFOLIO");
  const scale = inputs.text("scale", "");
  const ownModel = models.find((key) => !key.startsWith("example-"));
  // Quotes start a model of their own, since one with ratings would ask for a rating for each name.
  const model = inputs.optional("model") ?? (kind === "LINKS" ? (ownModel ?? models.at(0) ?? "") : "");
  const horizon = inputs.number("horizon", 1);
  const method = inputs.choice("method", METHODS, "BEST_FIT");
  const unit = inputs.choice("unit", UNITS, "");
  const needsModel = kind === "LINKS" || kind === "QUOTES";
  const lacksModel = kind === "LINKS" && !model;

  function choose(chosen: ChosenFile | undefined) {
    setFile(chosen);
    setStored(false);
  }

  return (
    <>
      <ViewHeading title="Import">
        Bring a file as it is. You see how it was read before anything is stored.
      </ViewHeading>
      {!catalogue.hasOwnData && <Welcome hasExamples={catalogue.hasExamples} />}
      <Card title="1. Choose a file" about={LAYOUTS[kind]}>
        <Switch
          label="What the file holds"
          value={kind}
          choices={KINDS}
          onChange={(to) => {
            inputs.set({ kind: to, model: undefined });
            if (isStored) choose(undefined);
          }}
        />
        {kind === "HISTORY" && (
          <Fields label="Where to store it">
            <SelectField
              label="Rating scale"
              value={scale}
              path="scale"
              choices={[["", "New, from the file’s own grades"], ...labelledAsIs(catalogue.scales)]}
              onChange={inputs.setter("scale")}
            />
          </Fields>
        )}
        {needsModel && !lacksModel && (
          <Fields label="Where to store it">
            <SelectField
              label="Add to model"
              value={model}
              choices={
                kind === "QUOTES" ? [["", "New, for these quotes"], ...labelledAsIs(models)] : labelledAsIs(models)
              }
              onChange={inputs.setter("model")}
            />
            {kind === "LINKS" && <CheckField label="Replace its links" value={replace} onChange={setReplace} />}
          </Fields>
        )}
        {kind === "MATRIX" && (
          <Fields label="How to calibrate">
            <NumberField
              label="It spans (years)"
              path="horizon"
              min={0}
              value={horizon}
              onChange={inputs.setter("horizon")}
            />
            <SelectField
              label="Its cells are"
              path="unit"
              value={unit}
              choices={UNITS}
              onChange={inputs.setter("unit")}
            />
            <SelectField
              label="Method"
              path="method"
              value={method}
              choices={METHODS}
              onChange={inputs.setter("method")}
            />
          </Fields>
        )}
        {lacksModel ? (
          <Empty title="Links belong to a stored model, and there is none yet">
            <a href={addressOf("models")}>Create a model</a> first.
          </Empty>
        ) : (
          <DropZone chosen={file} largestBytes={catalogue.largestFileBytes} onChoose={choose} />
        )}
      </Card>
      {file && !lacksModel && (
        <Review
          key={`${kind} ${scale} ${file.chosenAt}`}
          file={file}
          destination={{ kind, scale, model, horizon, method, unit: unit || undefined, replace }}
          catalogue={catalogue}
          onStored={() => setStored(true)}
        />
      )}
      {!file && <Examples catalogue={catalogue} />}
    </>
  );
}
