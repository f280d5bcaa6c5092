import { useEffect, useId, useRef, useState, type InputHTMLAttributes, type ReactNode } from "react";

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
}

type InputProps<Value> = FieldProps<Value> & Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange">;

export function Fields({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="fields" role="group" aria-label={label}>
      {children}
    </div>
  );
}

/**
 * Reports its text when it is complete (on Enter or on leaving), not at each key. Text that is not valid is put back
 * on leaving, with the reason, so that a field never differs from the input of the results beside it.
 */
export function TextField({ label, value, onChange, ...attributes }: InputProps<string>) {
  const input = useRef<HTMLInputElement>(null);
  const [refusal, setRefusal] = useState<string>();
  const id = useId();
  useEffect(() => {
    if (input.current!.value !== value) input.current!.value = value;
  }, [value]);
  useEffect(() => {
    const element = input.current!;
    const report = () => element.validity.valid && onChange(element.value);
    element.addEventListener("change", report);
    return () => element.removeEventListener("change", report);
  }, [onChange]);

  function putBackIfInvalid(element: HTMLInputElement) {
    if (element.validity.valid) return;
    setRefusal(`Not changed. ${attributes.title ?? element.validationMessage}`);
    element.value = value;
  }

  return (
    <div className={`field ${attributes.type ?? "text"}`}>
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        ref={input}
        required
        onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.reportValidity()}
        onFocus={() => setRefusal(undefined)}
        onBlur={({ target }) => putBackIfInvalid(target)}
        {...attributes}
      />
      {refusal && <small role="alert">{refusal}</small>}
    </div>
  );
}

export function NumberField({ value, onChange, ...rest }: InputProps<number>) {
  return <TextField type="number" step="any" value={`${value}`} onChange={(text) => onChange(+text)} {...rest} />;
}

/** The least date keeps a year from counting while it is being typed. */
export const DateField = (props: InputProps<string>) => <TextField type="date" min="1900-01-01" {...props} />;

type Choices<Choice extends string> = Record<Choice, string> | [value: Choice, label: string][];

export const labelledAsIs = (values: string[]) => values.map((value): [string, string] => [value, value]);

export function SelectField<Choice extends string>(props: FieldProps<Choice> & { choices: Choices<Choice> }) {
  const { label, value, choices, onChange } = props;
  const id = useId();
  const listed = Array.isArray(choices) ? choices : Object.entries<string>(choices);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as Choice)}>
        {!listed.some(([choice]) => choice === value) && <option>{value}</option>}
        {listed.map(([choice, text], place) => (
          <option key={place} value={choice}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A few choices, all in sight. */
export function Switch<Choice extends string>(props: FieldProps<Choice> & { choices: Record<Choice, string> }) {
  const { label, value, choices, onChange } = props;
  const group = useId();
  return (
    <div className="switch" role="radiogroup" aria-label={label}>
      {Object.entries<string>(choices).map(([choice, text]) => (
        <label key={choice}>
          <input type="radio" name={group} checked={choice === value} onChange={() => onChange(choice as Choice)} />
          {text}
        </label>
      ))}
    </div>
  );
}
