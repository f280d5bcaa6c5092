import type { Stored } from "../requests/catalogue.ts";
import { labelledAsIs, SelectField } from "./fields.tsx";

export interface Reference {
  key: string;
  version: number;
}

export const latestVersion = (stored: Stored[], key: string) => stored.find((item) => item.key === key)?.version ?? 1;

export const nameOf = ({ key, version }: Reference) => `${key} v${version}`;

interface VersionProps {
  label: string;
  latest: number;
  value: number;
  onChange: (version: number) => void;
}

/** Left out where there is nothing to choose. */
export function VersionField({ label, latest, value, onChange }: VersionProps) {
  if (latest === 1 && value === 1) return null;
  const versions = Array.from({ length: latest }, (_, back) => `${latest - back}`);
  return (
    <SelectField label={label} value={`${value}`} choices={labelledAsIs(versions)} onChange={(v) => onChange(+v)} />
  );
}

interface StoredProps {
  label: string;
  stored: Stored[];
  value: Reference;
  onChange: (value: Reference) => void;
}

/** Chooses a key and one of its versions. */
export function StoredField({ label, stored, value, onChange }: StoredProps) {
  return (
    <>
      <SelectField
        label={label}
        value={value.key}
        choices={labelledAsIs(stored.map(({ key }) => key).sort())}
        onChange={(key) => onChange({ key, version: latestVersion(stored, key) })}
      />
      <VersionField
        label="Version"
        latest={latestVersion(stored, value.key)}
        value={value.version}
        onChange={(version) => onChange({ ...value, version })}
      />
    </>
  );
}
