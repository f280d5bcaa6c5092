import { useRef, useState, type ReactNode } from "react";
import { ENDPOINT, type Request } from "../requests/client.ts";
import { inPython } from "../requests/python.ts";
import { Switch } from "./fields.tsx";

const LANGUAGES = { graphql: "GraphQL", python: "Python" };

/** A file's bytes would swamp the page and the link. */
const withoutBytes = (name: string, value: unknown) => (name === "base64" ? "<the file, in base64>" : value);

/** The request behind a result, to copy or to open in GraphiQL. `children` choose it, where there are several. */
export function QueryText({ request, children }: { request: Request; children?: ReactNode }) {
  const [open, setOpen] = useState(false);
  return (
    <details className="query" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Copy the request</summary>
      {open && children}
      {open && <Texts query={request.query} variables={JSON.stringify(request.variables, withoutBytes, 2)} />}
    </details>
  );
}

function Texts({ query, variables }: { query: string; variables: string }) {
  const [language, setLanguage] = useState<keyof typeof LANGUAGES>("graphql");
  return (
    <>
      <div className="table-tools">
        <Switch label="Language" value={language} choices={LANGUAGES} onChange={setLanguage} />
        <a href={`${ENDPOINT}#${new URLSearchParams({ query, variables })}`} target="_blank" rel="noreferrer">
          Open in GraphiQL
        </a>
      </div>
      {language === "python" ? (
        <Copyable name="Python" text={inPython(ENDPOINT, query, JSON.parse(variables))} />
      ) : (
        <div className="columns">
          <Copyable name="query" text={query} />
          <Copyable name="variables" text={variables} />
        </div>
      )}
    </>
  );
}

function Copyable({ name, text }: { name: string; text: string }) {
  const block = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<string>();

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      // Over plain HTTP a page has no clipboard, so the text is selected for the user to copy.
      getSelection()?.selectAllChildren(block.current!);
    }
  }

  return (
    <div className="copyable">
      <button onClick={() => void copy()}>{copied === text ? "Copied" : `Copy ${name}`}</button>
      <pre ref={block} tabIndex={0}>
        {text}
      </pre>
    </div>
  );
}
