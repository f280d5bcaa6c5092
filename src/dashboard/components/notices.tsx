import { Component, createContext, useContext, useEffect, useState, type ReactNode } from "react";
import { counted } from "../format.ts";
import type { Message } from "../messages/message.ts";
import { isAside, newsAmong } from "../messages/news.ts";
import { focusField, usePlaced, usePlacedRefusal, type PlacedField } from "../messages/placement.ts";

/** Quick work shows no clock, and no button that would be gone before it is reached. */
const PATIENT_SECONDS = 2;

export function Loading({ children = "Loading…", cancel }: { children?: ReactNode; cancel?: () => void }) {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setSeconds((before) => before + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <div className="loading">
      <p role="status">{children}</p>
      {cancel && seconds >= PATIENT_SECONDS && (
        <>
          <progress aria-label="Progress" />
          <p>
            {seconds} s <button onClick={cancel}>Cancel</button>
          </p>
        </>
      )}
    </div>
  );
}

const FieldLink = ({ field }: { field: PlacedField }) => (
  <button className="link" onClick={() => focusField(field)}>
    Go to “{field.label}”
  </button>
);

/** A refusal that is about a field on the screen is shown at that field, and here only points to it. */
export function Failure({ error, retry }: { error: Message; retry?: () => void }) {
  const { field, text } = usePlacedRefusal(error);
  if (field) {
    return (
      <p className="notice failure">
        An input needs your attention. <FieldLink field={field} />
      </p>
    );
  }
  return (
    <div className="notice failure" role="alert">
      <p>{text}</p>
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

function NoticeItem({ notice }: { notice: Message }) {
  const { field, text } = usePlaced(notice);
  return (
    <li className={notice.severity?.toLowerCase()}>
      {notice.severity === "SERIOUS" && <strong>Serious: </strong>}
      {notice.scenario && `${notice.scenario}: `}
      {text} {field && !notice.scenario && <FieldLink field={field} />}
    </li>
  );
}

const NoticeList = ({ label, notices }: { label: string; notices: Message[] }) => (
  <ul className="notices" aria-label={label}>
    {notices.map((notice, place) => (
      <NoticeItem key={place} notice={notice} />
    ))}
  </ul>
);

/** What a page of several cards has said at its top, and its cards need not repeat. */
export const SaidAbove = createContext<readonly Message[]>([]);

interface NoticesProps {
  notices: readonly Message[];
  /** Left out, since the view has them already. */
  shownAbove?: readonly Message[];
}

/** The gravest first. Those that need no action are folded away. */
export function Notices({ notices, shownAbove = [] }: NoticesProps) {
  const fresh = newsAmong(notices, [...useContext(SaidAbove), ...shownAbove]);
  const warnings = fresh.filter((notice) => !isAside(notice));
  const notes = fresh.filter(isAside);
  return (
    <>
      {warnings.length > 0 && <NoticeList label="Warnings" notices={warnings} />}
      {notes.length > 0 && (
        <details>
          <summary>{counted(notes.length, "note")} on what was done</summary>
          <NoticeList label="Notes" notices={notes} />
        </details>
      )}
    </>
  );
}

const asMessages = (texts: string[]) => texts.map((message) => ({ message }));

/** For results that have only texts. */
export function Warnings({ warnings, shownAbove = [] }: { warnings: string[]; shownAbove?: string[] }) {
  return <Notices notices={asMessages(warnings)} shownAbove={asMessages(shownAbove)} />;
}

export const ReadOnly = () => <p className="hint">This key may only read. Storing needs an analyst’s key.</p>;
