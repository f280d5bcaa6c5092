// Brings messages and fields together. A field says which inputs of the API it fills; a message finds it by its path.
import { createContext, useContext, useEffect, useSyncExternalStore } from "react";
import { useObligorNames } from "../requests/obligor-names.ts";
import { isAbout, type Message } from "./message.ts";
import { obligorsIn, withNames } from "./obligors.ts";
import { inScreenTerms } from "./wording.ts";
import type { Subject } from "./wordings/phrases.ts";

/** The card that something is in. Where two fields have one path, a message goes to the one in its own card. */
export const CardScope = createContext<string | undefined>(undefined);

export interface PlacedField extends Subject {
  /** Of its element. */
  id: string;
  paths: string[];
  scope?: string;
}

/** A list that components are on for as long as they are mounted. */
function registry<Entry>() {
  let entries: Entry[] = [];
  const listeners = new Set<() => void>();
  function update(next: Entry[]) {
    entries = next;
    listeners.forEach((listener) => listener());
  }
  function subscribe(listener: () => void) {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }
  return {
    useEntry(entry: Entry | undefined) {
      useEffect(() => {
        if (!entry) return;
        update([...entries, entry]);
        return () => update(entries.filter((other) => other !== entry));
      }, [JSON.stringify(entry)]);
    },
    useFound: <Found>(find: (all: Entry[]) => Found) => useSyncExternalStore(subscribe, () => find(entries)),
  };
}

const fields = registry<PlacedField>();
const refusals = registry<{ fieldId: string; text: string }>();

/** Offers a field to messages, and gives the text of the refusal that is about it. */
export function useRefusalAt(id: string, path: string | string[] | undefined, subject: Subject) {
  const scope = useContext(CardScope);
  fields.useEntry(path ? { ...subject, id, paths: [path].flat(), scope } : undefined);
  return refusals.useFound((all) => all.find(({ fieldId }) => fieldId === id)?.text);
}

/** The message in the screen's terms, and its field if that is on the screen. The longest path that fits wins. */
export function usePlaced(message: Message) {
  const scope = useContext(CardScope);
  const fit = ({ paths }: PlacedField) => Math.max(...paths.map((path) => (isAbout(message, path) ? path.length : 0)));
  const isNear = (field: PlacedField) => Number(field.scope === scope);
  const field = fields.useFound((all) =>
    all
      .filter((each) => fit(each) > 0)
      .sort((a, b) => isNear(b) - isNear(a) || fit(b) - fit(a))
      .at(0),
  );
  const nameOf = useObligorNames(obligorsIn(message));
  return { field, text: withNames(inScreenTerms(message, field), message, nameOf) };
}

/** Also shows the refusal at its field. */
export function usePlacedRefusal(refusal: Message) {
  const placed = usePlaced(refusal);
  refusals.useEntry(placed.field && { fieldId: placed.field.id, text: placed.text });
  return placed;
}

export function focusField({ id }: PlacedField) {
  const element = document.getElementById(id);
  element?.closest("details")?.setAttribute("open", "");
  element?.focus();
}
