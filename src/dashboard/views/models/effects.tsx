// The parts of a model through which a default spreads.
import { addressOf } from "../../address.ts";
import { Answered } from "../../components/card.tsx";
import { numberColumn, textColumn } from "../../components/columns.tsx";
import {
  CheckField,
  Fields,
  NumberField,
  OptionalNumberField,
  PercentField,
  TextField,
} from "../../components/fields.tsx";
import type { Reference } from "../../components/stored-field.tsx";
import { Table } from "../../components/table.tsx";
import { PERCENT, PLAIN } from "../../format.ts";
import type { Schema } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import type { PartProps } from "./draft.ts";
import { LINKS } from "./queries.ts";
import { Rows } from "./rows.tsx";

type Effect = Schema<"EffectInput">;
type Link = Schema<"LinkInput">;

/** More are edited in a spreadsheet. */
const MOST_EDITABLE_LINKS = 50;

function EffectFields({ path, effect, onChange }: { path: string; effect: Effect; onChange: (to: Effect) => void }) {
  return (
    <>
      <NumberField
        label="Multiplier"
        path={[`${path}.multiplier`, path]}
        min={0}
        value={effect.multiplier ?? 1}
        onChange={(multiplier) => onChange({ ...effect, multiplier })}
      />
      <PercentField
        label="Added hazard (%)"
        path={`${path}.addHazard`}
        min={0}
        value={effect.addHazard ?? 0}
        onChange={(addHazard) => onChange({ ...effect, addHazard })}
      />
      <NumberField
        label="Transfer"
        path={`${path}.transfer`}
        min={0}
        value={effect.transfer ?? 0}
        onChange={(transfer) => onChange({ ...effect, transfer })}
      />
      <OptionalNumberField
        label="For (years)"
        path={`${path}.duration`}
        placeholder="Ever"
        min={0}
        value={effect.duration ?? undefined}
        onChange={(duration) => onChange({ ...effect, duration })}
      />
    </>
  );
}

const BOOK_EFFECTS = [
  { field: "guaranteeEffect", title: "On a guarantor, when its debtor defaults" },
  { field: "groupEffect", title: "On the rest of a group" },
] as const;

export function EffectsPart({ model, onChange }: PartProps) {
  return (
    <>
      {BOOK_EFFECTS.map(({ field, title }) => (
        <div key={field} className="rows">
          <h3>{title}</h3>
          <Fields label={title}>
            <EffectFields
              path={`model.${field}`}
              effect={model[field] ?? {}}
              onChange={(to) => onChange({ [field]: to })}
            />
          </Fields>
        </div>
      ))}
      <h3>On the rest of a sector</h3>
      <Rows
        noun="sector effect"
        path="model.sectorEffects"
        items={model.sectorEffects ?? []}
        blank={{ sector: "", compounds: false, effect: { multiplier: 1.5, duration: 1 } }}
        onChange={(sectorEffects) => onChange({ sectorEffects })}
      >
        {(entry, change, path) => (
          <>
            <TextField
              label="Sector"
              path={`${path}.sector`}
              value={entry.sector}
              onChange={(sector) => change({ sector })}
            />
            <EffectFields path={`${path}.effect`} effect={entry.effect} onChange={(effect) => change({ effect })} />
            <CheckField
              label="Each default adds to it"
              value={entry.compounds ?? true}
              onChange={(compounds) => change({ compounds })}
            />
          </>
        )}
      </Rows>
    </>
  );
}

export function LinksPart({ model, onChange, base }: PartProps & { base?: Reference }) {
  const answer = useAnswer(LINKS, base && { key: base.key, version: base.version });
  const list = (stored: Link[]) =>
    stored.length > MOST_EDITABLE_LINKS ? (
      <LinkTable links={stored} />
    ) : (
      <LinkRows links={model.links ?? stored} onChange={(links) => onChange({ links })} />
    );
  if (!base) return list([]);
  return (
    <>
      <Answered answer={answer}>{({ model: stored }) => list(stored?.definition.links ?? [])}</Answered>
      <p className="hint">
        To add many links, or to replace them all,{" "}
        <a href={addressOf("import", { kind: "LINKS", model: base.key })}>import a file</a>.
      </p>
    </>
  );
}

function LinkRows({ links, onChange }: { links: Link[]; onChange: (links: Link[]) => void }) {
  return (
    <Rows
      noun="link"
      path="model.links"
      items={links}
      blank={{ source: "", target: "", effect: { multiplier: 2 } }}
      onChange={onChange}
    >
      {(link, change, path) => (
        <>
          <TextField
            label="From (obligor’s id)"
            path={`${path}.source`}
            value={link.source}
            onChange={(source) => change({ source })}
          />
          <TextField
            label="To (obligor’s id)"
            path={`${path}.target`}
            value={link.target}
            onChange={(target) => change({ target })}
          />
          <EffectFields path={`${path}.effect`} effect={link.effect} onChange={(effect) => change({ effect })} />
          {link.when && <span className="hint">While the source is {link.when.join(" or ")}</span>}
        </>
      )}
    </Rows>
  );
}

function LinkTable({ links }: { links: Link[] }) {
  return (
    <Table<Link>
      label="Links"
      rows={links}
      columns={[
        textColumn("Source", ({ source }) => source),
        textColumn("Target", ({ target }) => target),
        textColumn("When", ({ when }) => when?.join(" ")),
        numberColumn("Multiplier", ({ effect }) => effect.multiplier, PLAIN),
        numberColumn("Added hazard", ({ effect }) => effect.addHazard, PERCENT),
        numberColumn("Transfer", ({ effect }) => effect.transfer, PLAIN),
        numberColumn("Duration", ({ effect }) => effect.duration, PLAIN),
      ]}
    />
  );
}
