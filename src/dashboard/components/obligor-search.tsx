import { useState } from "react";
import { brief, format, unitFor } from "../format.ts";
import { graphql } from "../requests/graphql.ts";
import { useAnswer } from "../requests/hooks.ts";
import { useObligorNames } from "../requests/obligor-names.ts";
import { Fields, SelectField, TextField } from "./fields.tsx";
import { Failure } from "./notices.tsx";
import type { RiskSettings } from "./risk-settings.ts";

const LARGEST_OBLIGORS = graphql(`
  query LargestObligors($key: ID!, $version: Int!, $input: RiskInput!, $search: String) {
    portfolio(key: $key, version: $version) {
      obligorTable(input: $input) {
        page(filter: { search: $search }, sortBy: EXPOSURE_AT_DEFAULT, descending: true, first: 30) {
          total {
            obligorCount
          }
          rows {
            id
            name
            exposureAtDefault
          }
        }
      }
    }
  }
`);

/** Only names and exposures are read from the table, so its simulation may be as short as can be. */
export const LISTING_NUMERICS = { paths: 100 };

interface SearchProps {
  settings: RiskSettings;
  label: string;
  /** What it means to choose nobody, where that is allowed. */
  none?: string;
  path?: string;
  value: string | undefined;
  onChange: (id: string) => void;
}

/** Chooses among the book's largest obligors, or the largest whose name or id has some text in it. */
export function ObligorSearch({ settings, label, none, path, value = "", onChange }: SearchProps) {
  const { portfolio, input, currency } = settings;
  const [search, setSearch] = useState("");
  const { data, error, retry } = useAnswer(LARGEST_OBLIGORS, {
    ...portfolio,
    input: { ...input, numerics: LISTING_NUMERICS },
    search: search || undefined,
  });
  const chosenName = useObligorNames(value ? [value] : [])(value);
  const found = data?.portfolio?.obligorTable.page;
  const choices = (found?.rows ?? []).map(({ id, name, exposureAtDefault: owed }): [string, string] => [
    id,
    `${name ?? id}, ${format(owed, unitFor(owed, currency))}`,
  ]);
  if (chosenName && !choices.some(([id]) => id === value)) choices.unshift([value, chosenName]);

  function status() {
    if (!found) return data || error ? "" : "Reading the obligors…";
    if (!search) return "";
    const count = found.total.obligorCount;
    return count === 0 ? "No obligor matches." : `${brief(count)} found. Choose under “${label}”.`;
  }

  return (
    <div className="stack obligor-search">
      <Fields label={`Find: ${label}`}>
        <SelectField
          label={label}
          path={path}
          value={value}
          choices={none ? [["", none], ...choices] : choices}
          onChange={onChange}
        />
        <TextField
          label="Narrow the list by name"
          placeholder="Largest first"
          required={false}
          value={search}
          onChange={setSearch}
        />
        <p className="hint" role="status">
          {status()}
        </p>
      </Fields>
      {error && <Failure error={error} retry={retry} />}
    </div>
  );
}
