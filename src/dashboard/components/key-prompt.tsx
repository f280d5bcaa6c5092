import { useState, type FormEvent } from "react";
import { apiKey } from "../requests/key.ts";
import { Failure } from "./notices.tsx";

export function KeyPrompt() {
  const { secret: refusedSecret } = apiKey.use();
  const [secret, setSecret] = useState("");

  function submit(event: FormEvent) {
    event.preventDefault();
    apiKey.set(secret.trim());
  }

  return (
    <form className="card key-prompt" onSubmit={submit}>
      <h1>This server needs an API key</h1>
      <p className="hint">
        An administrator makes one with <code>obligo key create</code>. It is kept until you close this tab.
      </p>
      {refusedSecret && <Failure error={{ message: "That key is unknown or revoked." }} />}
      <label className="field">
        <span>API key</span>
        <input
          type="password"
          autoComplete="off"
          autoFocus
          required
          pattern="\s*[!-~]+\s*"
          title="A key has no spaces or accented letters."
          value={secret}
          onChange={(event) => setSecret(event.target.value)}
        />
      </label>
      <button className="primary">Continue</button>
    </form>
  );
}
