import { Component, type ReactNode } from "react";
import { inScreenTerms } from "../wording.ts";

export function Loading({ children = "Loading…" }: { children?: ReactNode }) {
  return (
    <p className="loading" role="status">
      {children}
    </p>
  );
}

export function Failure({ error, retry }: { error: Pick<Error, "message">; retry?: () => void }) {
  return (
    <div className="notice failure" role="alert">
      <p>{inScreenTerms(error.message)}</p>
      {retry && <button onClick={retry}>Try again</button>}
    </div>
  );
}

/** Without it, a fault in one view would blank the page, menu and all. */
export class FaultBoundary extends Component<{ children: ReactNode }, { fault?: Error }> {
  override state: { fault?: Error } = {};

  static getDerivedStateFromError = (fault: Error) => ({ fault });

  override render() {
    if (!this.state.fault) return this.props.children;
    const message = `This view could not be drawn: ${this.state.fault.message}`;
    return <Failure error={{ message }} retry={() => this.setState({ fault: undefined })} />;
  }
}

export function Empty({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="empty">
      <strong>{title}</strong>
      <p>{children}</p>
    </div>
  );
}

/** `shownAbove` are left out, since the view has them already. */
export function Warnings({ warnings, shownAbove = [] }: { warnings: string[]; shownAbove?: string[] }) {
  const fresh = [...new Set(warnings)].filter((warning) => !shownAbove.includes(warning));
  if (fresh.length === 0) return null;
  return (
    <ul className="notice warnings" aria-label="Warnings">
      {fresh.map((warning) => (
        <li key={warning}>{inScreenTerms(warning)}</li>
      ))}
    </ul>
  );
}

export const ReadOnly = () => <p className="hint">This key may only read. Storing needs an analyst’s key.</p>;
