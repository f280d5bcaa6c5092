import { useState } from "react";
import { Fields, SelectField, TextField } from "../../components/fields.tsx";
import { Failure } from "../../components/notices.tsx";
import type { BookProps } from "../../components/risk-fields.tsx";
import { format, unitFor } from "../../format.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { LARGEST_FIRST, tableArguments } from "../committee/obligors.tsx";
import { OBLIGORS } from "../committee/queries.ts";

const MOST_CHOICES = 30;

interface SearchProps {
  book: BookProps;
  label: string;
  /** What it means to choose nobody. */
  none: string;
  path?: string;
  value: string | undefined;
  onChange: (id: string) => void;
}

/** Chooses among the book's largest obligors, or the largest whose name or id has some text in it. */
export function ObligorSearch({ book, label, none, path, value = "", onChange }: SearchProps) {
  const [search, setSearch] = useState("");
  const { data, error } = useAnswer(OBLIGORS, {
    ...tableArguments(book),
    ...LARGEST_FIRST,
    filter: { search: search || undefined },
    first: MOST_CHOICES,
    offset: 0,
  });
  const found = data?.portfolio?.obligorTable.page.rows;
  const choices = (found ?? []).map(({ id, name, exposureAtDefault: owed }): [string, string] => [
    id,
    `${name ?? id}, ${format(owed, unitFor(owed, book.settings.currency))}`,
  ]);
  return (
    <Fields label={`Find: ${label}`}>
      <SelectField label={label} path={path} value={value} choices={[["", none], ...choices]} onChange={onChange} />
      <TextField
        label="Narrow the list by name"
        placeholder="Largest first"
        required={false}
        value={search}
        onChange={setSearch}
      />
      {search && found && (
        <p className="hint" role="status">
          {found.length === 0 ? "No obligor matches." : `Choose under “${label}”.`}
        </p>
      )}
      {search && error && <Failure error={error} />}
    </Fields>
  );
}
