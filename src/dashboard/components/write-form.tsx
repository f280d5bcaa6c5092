import type { ReactNode } from "react";
import type { Message } from "../messages/message.ts";
import { Fields } from "./fields.tsx";
import { Failure, ReadOnly } from "./notices.tsx";

interface WriteFormProps {
  /** On the button. */
  action: string;
  mayWrite: boolean;
  write: { isPending: boolean; error: Message | null };
  onSubmit: () => void;
  /** The fields before the button. */
  children?: ReactNode;
}

/** Fields, the button that stores what they say, and why that failed. */
export function WriteForm({ action, mayWrite, write, onSubmit, children }: WriteFormProps) {
  return (
    <>
      <Fields label={action}>
        {children}
        <button className="primary" disabled={!mayWrite || write.isPending} onClick={onSubmit}>
          {write.isPending ? "Working…" : action}
        </button>
      </Fields>
      {!mayWrite && <ReadOnly />}
      {write.error && <Failure error={write.error} />}
    </>
  );
}
