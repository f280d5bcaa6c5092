import { useId, type ReactNode } from "react";
import { CardScope } from "../messages/placement.ts";
import type { Request } from "../requests/client.ts";
import type { Answer } from "../requests/hooks.ts";
import { Failure, Loading } from "./notices.tsx";
import { QueryText } from "./query-text.tsx";

interface CardProps {
  title: string;
  /** One sentence on how to read it. */
  about?: ReactNode;
  actions?: ReactNode;
  request?: Request;
  children: ReactNode;
}

export function Card({ title, about, actions, request, children }: CardProps) {
  const heading = useId();
  return (
    <section className="card" aria-labelledby={heading}>
      <header>
        <div>
          <h2 id={heading}>{title}</h2>
          {about && <p className="hint">{about}</p>}
        </div>
        {actions}
      </header>
      <CardScope.Provider value={heading}>{children}</CardScope.Provider>
      {request && <QueryText request={request} />}
    </section>
  );
}

interface AnsweredProps<Result> {
  answer: Answer<Result>;
  waiting?: string;
  children: (data: Result) => ReactNode;
}

/** The result, once there is one. Until then, that it is on its way or why it failed. */
export function Answered<Result>({ answer, waiting, children }: AnsweredProps<Result>) {
  if (answer.error) return <Failure error={answer.error} retry={answer.retry} />;
  if (answer.cancelled) {
    return (
      <p className="empty" role="status">
        Cancelled. <button onClick={answer.retry}>Start again</button>
      </p>
    );
  }
  return answer.data === undefined ? <Loading cancel={answer.cancel}>{waiting}</Loading> : children(answer.data);
}

export function ViewHeading({ title, children }: { title: string; children: ReactNode }) {
  return (
    <header className="view-heading">
      <h1>{title}</h1>
      <p className="hint">{children}</p>
    </header>
  );
}
