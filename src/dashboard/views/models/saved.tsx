import { addressOf } from "../../address.ts";
import { Notices } from "../../components/notices.tsx";
import { nameOf, type Reference } from "../../components/stored-field.tsx";
import type { Message } from "../../messages/message.ts";

/** That a model was saved, and where to go with it. */
export function Saved({ model, notices = [] }: { model: Reference; notices?: Message[] }) {
  const chosen = { model: `model:${model.key}`, modelVersion: model.version };
  return (
    <>
      <p className="notice success" role="status">
        Saved as {nameOf(model)}. <a href={addressOf("portfolio", chosen)}>See a book’s risk under it</a>
      </p>
      <Notices notices={notices} />
    </>
  );
}
