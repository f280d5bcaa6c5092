import { useState } from "react";
import { useInputs } from "../../address.ts";
import { Answered, ViewHeading } from "../../components/card.tsx";
import { Fields, labelledAsIs, SelectField } from "../../components/fields.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import { latestVersion, nameOf, VersionField } from "../../components/stored-field.tsx";
import { formatTime } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { FitCard } from "../estimation/fit.tsx";
import { Editor, type SavedModel } from "./editor.tsx";
import { MODEL } from "./queries.ts";
import { Saved } from "./saved.tsx";

export function ModelsView({ catalogue }: { catalogue: Catalogue }) {
  const inputs = useInputs();
  const [saved, setSaved] = useState<SavedModel>();
  const key = inputs.text("key", "");
  const latest = latestVersion(catalogue.models, key);
  const chosen = { key, version: inputs.number("version", latest) };
  const answer = useAnswer(MODEL, key ? chosen : undefined);

  // An address without a version would follow the latest, and replace the editor before it has reported.
  const onSaving = () => inputs.set({ version: chosen.version });
  function onSaved(model: SavedModel) {
    setSaved(model);
    inputs.set({ key: model.key, version: model.version });
    scrollTo(0, 0);
  }

  return (
    <>
      <ViewHeading title="Model editor">
        A model puts dependence, recoveries, interest and contagion on top of a calibration.
      </ViewHeading>
      <Fields label="Model to edit">
        <SelectField
          label="Model"
          value={key}
          choices={[["", "A new model"], ...labelledAsIs(catalogue.models.map((each) => each.key).sort())]}
          onChange={(to) => inputs.set({ key: to, version: latestVersion(catalogue.models, to) })}
        />
        {key && (
          <VersionField label="Version" latest={latest} value={chosen.version} onChange={inputs.setter("version")} />
        )}
      </Fields>
      {saved && nameOf(saved) === nameOf(chosen) && <Saved model={saved} />}
      {key ? (
        <Answered key={nameOf(chosen)} answer={answer}>
          {({ model }) =>
            model ? (
              <>
                <p className="hint">
                  Saved {formatTime(model.createdAt)} by {model.createdBy}
                </p>
                {!model.fit && <Notices notices={model.notices} />}
                <Editor catalogue={catalogue} base={model} onSaving={onSaving} onSaved={onSaved} />
                {model.fit && <FitCard model={model} />}
              </>
            ) : (
              <Empty title={`${nameOf(chosen)} is not stored`}>Choose another model or version.</Empty>
            )
          }
        </Answered>
      ) : (
        <Editor catalogue={catalogue} onSaving={onSaving} onSaved={onSaved} />
      )}
    </>
  );
}
