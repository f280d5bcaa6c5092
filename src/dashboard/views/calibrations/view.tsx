import { addressOf, useInputs } from "../../address.ts";
import { ViewHeading } from "../../components/card.tsx";
import { Fields, labelledAsIs, NumberField, SelectField } from "../../components/fields.tsx";
import { Empty } from "../../components/notices.tsx";
import { latestVersion, StoredField, VersionField, type Reference } from "../../components/stored-field.tsx";
import type { Catalogue } from "../../requests/catalogue.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { DefaultCurves } from "./default-curves.tsx";
import { EquivalentsCard } from "./equivalents.tsx";
import { DifferenceCard, MatrixCard } from "./matrices.tsx";
import { CALIBRATION, type Calibration } from "./queries.ts";

/** A matrix with more ratings needs the whole width. */
const MOST_SIDE_BY_SIDE = 10;

export function CalibrationsView({ catalogue }: { catalogue: Catalogue }) {
  return (
    <>
      <ViewHeading title="Calibrations">How ratings migrate, and how that differs between two estimates.</ViewHeading>
      {catalogue.calibrations.length > 0 ? (
        <Calibrations stored={catalogue.calibrations} />
      ) : (
        <Empty title="No calibration is stored yet">
          <a href={addressOf("import", { kind: "MATRIX" })}>Import a transition matrix</a>, or{" "}
          <a href={addressOf("estimation")}>estimate one from a rating history</a>.
        </Empty>
      )}
    </>
  );
}

/** The version before, if there is one. An empty key compares with nothing. */
const predecessor = ({ key, version }: Reference) =>
  version > 1 ? { key, version: version - 1 } : { key: "", version };

/** Default may be spelt in two ways. */
const haveSameRatings = (one: Calibration, other: Calibration) =>
  JSON.stringify(one.ratings.slice(0, -1)) === JSON.stringify(other.ratings.slice(0, -1));

function Calibrations({ stored }: { stored: Catalogue["calibrations"] }) {
  const inputs = useInputs();
  const key = inputs.text("calibration", stored[0].key);
  const chosen = { key, version: inputs.number("version", latestVersion(stored, key)) };
  const otherKey = inputs.text("other", predecessor(chosen).key);
  const usualVersion = (of: string) => (of === key ? predecessor(chosen).version : latestVersion(stored, of));
  const other = { key: otherKey, version: inputs.number("otherVersion", usualVersion(otherKey)) };
  const horizon = inputs.number("horizon", 1);

  const answer = useAnswer(CALIBRATION, { ...chosen, horizon });
  const otherAnswer = useAnswer(CALIBRATION, otherKey ? { ...other, horizon } : undefined);
  const calibration = answer.data?.calibration;
  const otherCalibration = otherAnswer.data?.calibration ?? undefined;
  const wide = [calibration, otherCalibration].some((shown) => shown && shown.ratings.length > MOST_SIDE_BY_SIDE);

  return (
    <>
      <Fields label="Calibrations to show">
        <StoredField
          label="Calibration"
          stored={stored}
          value={chosen}
          onChange={(to) =>
            inputs.set({ calibration: to.key, version: to.version, other: undefined, otherVersion: undefined })
          }
        />
        <SelectField
          label="Compare with"
          value={otherKey}
          choices={[["", "Nothing"], ...labelledAsIs(stored.map((item) => item.key).sort())]}
          onChange={(to) => inputs.set({ other: to, otherVersion: usualVersion(to) })}
        />
        {otherKey && (
          <VersionField
            label="Its version"
            latest={latestVersion(stored, otherKey)}
            value={other.version}
            onChange={inputs.setter("otherVersion")}
          />
        )}
        <NumberField
          label="Horizon (years)"
          path="horizon"
          min={0}
          value={horizon}
          onChange={inputs.setter("horizon")}
        />
      </Fields>
      <div className={wide ? "stack" : "columns"}>
        <MatrixCard reference={chosen} horizon={horizon} answer={answer} />
        {otherKey && <MatrixCard reference={other} horizon={horizon} answer={otherAnswer} />}
        {calibration && <DefaultCurves calibration={calibration} other={otherCalibration} />}
        {calibration &&
          otherCalibration &&
          (haveSameRatings(calibration, otherCalibration) ? (
            <DifferenceCard chosen={chosen} other={other} horizon={horizon} />
          ) : (
            <EquivalentsCard calibration={calibration} other={otherCalibration} />
          ))}
      </div>
    </>
  );
}
