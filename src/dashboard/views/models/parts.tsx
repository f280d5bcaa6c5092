// The parts of a model that hold without contagion.
import {
  CheckField,
  Fields,
  labelledAsIs,
  NumberField,
  OptionalNumberField,
  PercentField,
  SelectField,
} from "../../components/fields.tsx";
import { latestVersion, VersionField } from "../../components/stored-field.tsx";
import { asPercent, fromPercent } from "../../format.ts";
import type { Stored } from "../../requests/catalogue.ts";
import type { PartProps } from "./draft.ts";
import { Rows } from "./rows.tsx";

const USUAL_RECOVERY = 0.4;
const SHARE = { min: 0, max: 100 };

interface CalibrationProps extends PartProps {
  stored: Stored[];
  /** What having none means. A stored model's calibration can be replaced, but not taken away. */
  none?: string;
}

export function CalibrationPart({ model, onChange, stored, none }: CalibrationProps) {
  const key = model.calibration ?? "";
  const choices = labelledAsIs(stored.map((each) => each.key));
  return (
    <Fields label="Migration">
      <SelectField
        label="Calibration"
        path={["model.calibration", "model.generator"]}
        value={key}
        choices={none ? [["", none], ...choices] : choices}
        onChange={(to) =>
          onChange({ calibration: to || undefined, calibrationVersion: to ? latestVersion(stored, to) : undefined })
        }
      />
      {key && (
        <VersionField
          label="Its version"
          latest={latestVersion(stored, key)}
          value={model.calibrationVersion ?? 1}
          onChange={(calibrationVersion) => onChange({ calibration: key, calibrationVersion })}
        />
      )}
    </Fields>
  );
}

/** A stored copula stays. At a correlation of 0 it does nothing. */
export function CopulaPart({ model: { copula }, onChange, isStored }: PartProps & { isStored: boolean }) {
  return (
    <Fields label="Copula" path="model.copula">
      {!isStored && (
        <CheckField
          label="With a copula"
          value={Boolean(copula)}
          onChange={(on) => onChange({ copula: on ? { correlation: 0.2, sectorCorrelation: 1 } : undefined })}
        />
      )}
      {copula && (
        <>
          <PercentField
            label="Correlation (%)"
            path="model.copula.correlation"
            {...SHARE}
            value={copula.correlation}
            onChange={(correlation) => onChange({ copula: { ...copula, correlation } })}
          />
          <PercentField
            label="Between sectors (%)"
            path="model.copula.sectorCorrelation"
            {...SHARE}
            value={copula.sectorCorrelation ?? 1}
            onChange={(sectorCorrelation) => onChange({ copula: { ...copula, sectorCorrelation } })}
          />
          <OptionalNumberField
            label="Degrees of freedom"
            path="model.copula.degreesOfFreedom"
            placeholder="Gaussian"
            min={0}
            value={copula.degreesOfFreedom ?? undefined}
            onChange={(degreesOfFreedom) => onChange({ copula: { ...copula, degreesOfFreedom } })}
          />
        </>
      )}
    </Fields>
  );
}

export function RatesPart({ model: { shortRate, discountCurve }, onChange }: PartProps) {
  const curve = discountCurve ?? [];
  const last = curve.at(-1);
  return (
    <>
      {!last && (
        <Fields label="Interest">
          <OptionalNumberField
            label="Interest rate (%)"
            path="model.shortRate"
            inPercent
            placeholder="Not given"
            value={shortRate ? asPercent(shortRate.constant ?? 0) : undefined}
            // A stored rate cannot be taken out, so a blank gives way to the 0 that is then saved.
            onChange={(percent = 0) => onChange({ shortRate: { ...shortRate, constant: fromPercent(percent) } })}
          />
        </Fields>
      )}
      <Rows
        noun="zero rate"
        path="model.discountCurve"
        items={curve}
        blank={{ time: (last?.time ?? 0) + 1, rate: last?.rate ?? shortRate?.constant ?? 0 }}
        onChange={(points) => onChange({ discountCurve: points })}
      >
        {(point, change, path) => (
          <>
            <NumberField
              label="Years"
              path={`${path}.time`}
              min={0}
              value={point.time}
              onChange={(time) => change({ time })}
            />
            <PercentField
              label="Zero rate (%)"
              path={`${path}.rate`}
              value={point.rate}
              onChange={(rate) => change({ rate })}
            />
          </>
        )}
      </Rows>
    </>
  );
}

/** `ratings` are the live ones. */
export function RecoveryPart({ model, onChange, ratings }: PartProps & { ratings: string[] }) {
  const recovery = model.recovery ?? [USUAL_RECOVERY];
  const byRating = recovery.length > 1;
  return (
    <Fields label="Recoveries" path="model.recovery">
      {(byRating || ratings.length > 1) && (
        <CheckField
          label="By rating"
          value={byRating}
          onChange={(on) => onChange({ recovery: on ? ratings.map(() => recovery[0]) : [recovery[0]] })}
        />
      )}
      {recovery.map((value, place) => (
        <PercentField
          key={place}
          label={`${byRating ? (ratings[place] ?? `No. ${place + 1}`) : "Recovery"} (%)`}
          path={`model.recovery[${place}]`}
          {...SHARE}
          value={value}
          onChange={(to) => onChange({ recovery: recovery.with(place, to) })}
        />
      ))}
    </Fields>
  );
}
