// What only a loan book needs: its date, its currency, and fields that are worked out from other columns.
import { useState } from "react";
import { DateField, Fields, OptionalNumberField, SelectField, TextField } from "../../components/fields.tsx";
import { labelOf } from "../../format.ts";
import { AMOUNT_FIELDS, FRACTION_FIELDS, otherThan, type HintsProps } from "./hints.ts";

interface DateProps {
  reportingDate?: string;
  onDate: (day: string | undefined) => void;
}

export function BookFields({ preview, hints, onChange, reportingDate, onDate }: HintsProps & DateProps) {
  const { currency } = hints;
  const rates = hints.exchangeRates ?? [];
  const problem = preview.problemNotice;
  const lacking = problem?.reason === "EXCHANGE_RATE_MISSING" ? (problem.values?.currencies as string[]) : [];
  const foreign = [...new Set([...rates.map((given) => given.currency), ...lacking])].sort();
  function setRate(of: string, rate: number | undefined) {
    const others = rates.filter((given) => given.currency !== of);
    onChange({ ...hints, exchangeRates: rate === undefined ? others : [...others, { currency: of, rate }] });
  }
  return (
    <>
      <h3>Date and currency</h3>
      <p className="hint">Leave them blank if the file says them.</p>
      <Fields label="Date and currency" path="file.exchangeRates">
        <DateField
          label="The book is as of"
          path="reportingDate"
          required={false}
          value={reportingDate ?? ""}
          onChange={(day) => onDate(day || undefined)}
        />
        <TextField
          label="Store it in"
          path="file.currency"
          placeholder="Such as EUR"
          required={false}
          value={currency ?? ""}
          onChange={(code) =>
            onChange({ ...hints, currency: code.trim().toUpperCase() || undefined, exchangeRates: undefined })
          }
        />
        {currency &&
          foreign.map((code) => (
            <OptionalNumberField
              key={code}
              label={`1 ${code} in ${currency}`}
              min={0}
              value={rates.find((given) => given.currency === code)?.rate}
              onChange={(rate) => setRate(code, rate)}
            />
          ))}
      </Fields>
    </>
  );
}

export function FormulaFields({ preview: { fields }, hints, onChange }: HintsProps) {
  const [opened, setOpened] = useState<string[]>([]);
  const formulas = hints.formulas ?? [];
  const choices = [...AMOUNT_FIELDS, ...FRACTION_FIELDS].filter(
    (field) => fields.includes(field) && !opened.includes(field),
  );
  function setFormula(field: string, formula: string) {
    const others = otherThan(field, formulas);
    onChange({
      ...hints,
      columns: otherThan(field, hints.columns),
      formulas: formula.trim() ? [...others, { field, formula }] : others,
    });
  }
  return (
    <>
      <h3>Formulas</h3>
      <p className="hint">
        For a field that no column holds, such as <code>drawn + 0.75 * max(limit - drawn, 0)</code>. Write a header with
        spaces as <code>column(Credit limit)</code>.
      </p>
      <Fields label="Formulas" path="file.formulas">
        <SelectField
          label="Work out"
          value=""
          choices={choices.map((field): [string, string] => [field, labelOf(field)])}
          onChange={(field) => setOpened([...opened, field])}
        />
        {opened.map((field) => (
          <TextField
            key={field}
            className="wide"
            label={`Formula for ${labelOf(field)}`}
            required={false}
            value={formulas.find((given) => given.field === field)?.formula ?? ""}
            onChange={(formula) => setFormula(field, formula)}
          />
        ))}
      </Fields>
    </>
  );
}
