import type { ResultOf } from "gql.tada";
import { useState } from "react";
import { Card } from "../../components/card.tsx";
import { TextField } from "../../components/fields.tsx";
import { WriteForm } from "../../components/write-form.tsx";
import { counted } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { requestOf, send } from "../../requests/client.ts";
import { useAnswer, useWrite } from "../../requests/hooks.ts";
import type { Model } from "./draft.ts";
import { EffectsPart, LinksPart } from "./effects.tsx";
import { CalibrationPart, CopulaPart, RatesPart, RecoveryPart } from "./parts.tsx";
import { RATINGS, SAVE_MODEL, type StoredModel } from "./queries.ts";

export type SavedModel = ResultOf<typeof SAVE_MODEL>["saveModel"];

function editableParts({ calibration, definition }: StoredModel): Model {
  const { copula, recovery, shortRate, discountCurve, guaranteeEffect, groupEffect, sectorEffects } = definition;
  const parts = { copula, recovery, shortRate, discountCurve, guaranteeEffect, groupEffect, sectorEffects };
  return { ...parts, calibration: calibration?.key, calibrationVersion: calibration?.version };
}

function otherParts({
  definition: { factors, clock, stress, sectorClocks, recoveryRisk, quotes, copula },
}: StoredModel) {
  return [
    factors?.length && counted(factors.length, "factor"),
    clock && "a clock",
    stress && "a stress",
    sectorClocks?.length && counted(sectorClocks.length, "sector clock"),
    copula?.sectors?.length && `correlations for ${counted(copula.sectors.length, "sector")}`,
    recoveryRisk && "random recoveries",
    quotes?.length && counted(quotes.length, "quote"),
  ].filter(Boolean);
}

interface EditorProps {
  catalogue: Catalogue;
  /** None for a new model. */
  base?: StoredModel;
  onSaving: () => void;
  onSaved: (model: SavedModel) => void;
}

/** Only what was changed is sent, on top of the stored version, so the parts that it does not show stay as they are. */
export function Editor({ catalogue, base, onSaving, onSaved }: EditorProps) {
  const [changes, setChanges] = useState<Model>({});
  const [key, setKey] = useState(base?.key ?? "");
  const model = { ...(base && editableParts(base)), ...changes };
  const part = { model, onChange: (more: Model) => setChanges((before) => ({ ...before, ...more })) };
  const variables = { key, model: { base: base?.key, baseVersion: base?.version, ...changes } };
  const save = useWrite(() => send(SAVE_MODEL, variables));

  function submit() {
    onSaving();
    save.mutate(undefined, { onSuccess: ({ saveModel }) => onSaved(saveModel) });
  }
  const calibrated = useAnswer(
    RATINGS,
    model.calibration ? { key: model.calibration, version: model.calibrationVersion } : undefined,
  );
  const ratings = (calibrated.data?.calibration ?? base?.definition.generator)?.ratings.slice(0, -1) ?? [];
  const none = base?.definition.generator ? "The model’s own generator" : "None: obligors’ own PDs or quotes";
  const others = base ? otherParts(base) : [];
  const latest = catalogue.models.find((each) => each.key === key)?.version;

  return (
    <>
      <div className="columns">
        <Card title="Migration and dependence" about="How ratings move, and how much obligors move together.">
          <CalibrationPart {...part} stored={catalogue.calibrations} none={base?.calibration ? undefined : none} />
          {base?.definition.factors?.length ? (
            <p className="hint">This model’s factors make its dependence, so it takes no copula.</p>
          ) : (
            <CopulaPart {...part} isStored={Boolean(base?.definition.copula)} />
          )}
        </Card>
        <Card
          title="Recoveries and interest"
          about="A position’s own recovery comes first. Rates are compounded continuously, and zero rates replace the flat one."
        >
          <RecoveryPart {...part} ratings={ratings} />
          <RatesPart {...part} />
        </Card>
      </div>
      <Card
        title="Contagion"
        about="A multiplier scales the rates of downgrade and default, and 1 is no effect. An added hazard is a default rate a year. A transfer passes on that many times the defaulter’s own default rate."
      >
        <EffectsPart {...part} />
        <h3>From one obligor to another</h3>
        <LinksPart {...part} base={base} />
      </Card>
      <Card
        title="Save"
        about={others.length > 0 && `The model also has ${others.join(", ")}, which are kept.`}
        request={requestOf(SAVE_MODEL, variables)}
      >
        <WriteForm action="Save the model" mayWrite={catalogue.mayWrite} write={save} onSubmit={submit}>
          <TextField label="Save as" className="name" path="key" value={key} onChange={setKey} />
        </WriteForm>
        {latest && (
          <p className="hint">
            This makes version {latest + 1} of {key}. Earlier versions stay as they are.
          </p>
        )}
      </Card>
    </>
  );
}
