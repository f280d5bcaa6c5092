import { useEffect, useId, useRef, useState, type InputHTMLAttributes, type ReactNode } from "react";
import { asPercent, confidenceInPercent, fromPercent } from "../format.ts";
import { useRefusalAt } from "../messages/placement.ts";

interface Labelled {
  label: string;
  /** The inputs of the API that it fills, such as `copula.correlation`. Messages about them come to this field. */
  path?: string | string[];
  inPercent?: boolean;
}

interface FieldProps<Value> extends Labelled {
  value: Value;
  onChange: (value: Value) => void;
}

type InputProps<Value> = FieldProps<Value> & Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange">;

/** With a `path`, it takes the messages that fit none of its fields better. */
export function Fields({ label, path, children }: Labelled & { children: ReactNode }) {
  const id = useId();
  const refusal = useRefusalAt(id, path, { label });
  return (
    <div id={id} className="fields" role="group" aria-label={label} tabIndex={path ? -1 : undefined}>
      {children}
      {refusal && (
        <p className="field-message" role="alert">
          {refusal}
        </p>
      )}
    </div>
  );
}

interface FrameProps extends Labelled {
  kind: string;
  /** The field's own objection, which comes before the server's. */
  objection?: string;
  children: (attributes: { id: string; "aria-invalid": boolean; "aria-describedby"?: string }) => ReactNode;
}

/** A control with its label and its message, which takes a line of its own below the fields. */
function Frame({ label, path, inPercent, kind, objection, children }: FrameProps) {
  const id = useId();
  const refusal = useRefusalAt(id, path, { label, inPercent });
  const message = objection ?? refusal;
  return (
    <>
      <div className={`field ${kind}`}>
        <label htmlFor={id}>{label}</label>
        {children({ id, "aria-invalid": refusal !== undefined, "aria-describedby": message && `${id}message` })}
      </div>
      {message && (
        <p id={`${id}message`} className="field-message" role="alert">
          {message}
        </p>
      )}
    </>
  );
}

/**
 * Reports its text when it is complete (on Enter or on leaving), not at each key. Text that is not valid is put back
 * on leaving, with the reason, so that a field never differs from the input of the results beside it.
 */
export function TextField({ label, path, inPercent, value, onChange, ...attributes }: InputProps<string>) {
  const input = useRef<HTMLInputElement>(null);
  const [objection, setObjection] = useState<string>();
  // Text may be understood as the value that is already in force, as 0.99 is for 99, and must then give way to it.
  const [reports, setReports] = useState(0);
  useEffect(() => {
    if (input.current!.value !== value) input.current!.value = value;
  }, [value, reports]);
  useEffect(() => {
    const element = input.current!;
    function report() {
      if (!element.validity.valid) return;
      onChange(element.value);
      setReports((before) => before + 1);
    }
    element.addEventListener("change", report);
    return () => element.removeEventListener("change", report);
  }, [onChange]);

  function putBackIfInvalid(element: HTMLInputElement) {
    if (element.validity.valid || (element.value === value && !element.validity.badInput)) return;
    setObjection(`Not changed. ${attributes.title ?? element.validationMessage}`);
    element.value = value;
  }

  return (
    <Frame {...{ label, path, inPercent, objection }} kind={attributes.type ?? "text"}>
      {(framed) => (
        <input
          {...framed}
          ref={input}
          required
          onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.reportValidity()}
          onFocus={() => setObjection(undefined)}
          onBlur={({ target }) => putBackIfInvalid(target)}
          {...attributes}
        />
      )}
    </Frame>
  );
}

export function NumberField({ value, onChange, ...rest }: InputProps<number>) {
  return <TextField type="number" step="any" value={`${value}`} onChange={(text) => onChange(+text)} {...rest} />;
}

/** May be left blank. Its placeholder should say what then holds. */
export function OptionalNumberField({ value, onChange, ...rest }: InputProps<number | undefined>) {
  const report = (text: string) => onChange(text === "" ? undefined : +text);
  return <TextField type="number" step="any" required={false} value={`${value ?? ""}`} onChange={report} {...rest} />;
}

/** Its value is a fraction, which it shows in percent. */
export function PercentField({ value, onChange, ...rest }: InputProps<number>) {
  return <NumberField inPercent value={asPercent(value)} onChange={(to) => onChange(fromPercent(to))} {...rest} />;
}

/** Its value is in percent. It takes 0.99 for 99. */
export function ConfidenceField({ onChange, ...rest }: Omit<InputProps<number>, "label">) {
  const report = (typed: number) => onChange(confidenceInPercent(typed));
  return <NumberField label="Confidence (%)" path="level" inPercent min={0} max={100} onChange={report} {...rest} />;
}

/** The least date keeps a year from counting while it is being typed. */
export const DateField = (props: InputProps<string>) => <TextField type="date" min="1900-01-01" {...props} />;

type Choices<Choice extends string> = Record<Choice, string> | [value: Choice, label: string][];

export const labelledAsIs = (values: string[]) => values.map((value): [string, string] => [value, value]);

export function SelectField<Choice extends string>(props: FieldProps<Choice> & { choices: Choices<Choice> }) {
  const { label, path, value, choices, onChange } = props;
  const listed = Array.isArray(choices) ? choices : Object.entries<string>(choices);
  return (
    <Frame label={label} path={path} kind="select">
      {(framed) => (
        <select {...framed} value={value} onChange={({ target }) => onChange(target.value as Choice)}>
          {!listed.some(([choice]) => choice === value) && <option value={value}>{value || "Choose…"}</option>}
          {listed.map(([choice, text], place) => (
            <option key={place} value={choice}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Frame>
  );
}

export function CheckField({ label, path, value, onChange }: FieldProps<boolean>) {
  return (
    <Frame label={label} path={path} kind="checkbox">
      {(framed) => (
        <input {...framed} type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
      )}
    </Frame>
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
