import type { ComponentType } from "react";
import type { Catalogue } from "../requests/catalogue.ts";
import type { Answer } from "../requests/hooks.ts";
import { ViewHeading } from "./card.tsx";
import { RiskFields, WithBook, type BookProps } from "./risk-fields.tsx";

/** A view that has the book and its model at the top, and its own cards below. */
export function bookView(title: string, about: string, Cards: ComponentType<BookProps>) {
  return function BookView({ catalogue }: { catalogue: Catalogue }) {
    return (
      <>
        <ViewHeading title={title}>{about}</ViewHeading>
        <WithBook catalogue={catalogue}>
          {(book) => (
            <>
              <RiskFields {...book} />
              <Cards {...book} />
            </>
          )}
        </WithBook>
      </>
    );
  };
}

const NOT_STORED = new Error("This portfolio is not stored. Choose another portfolio or version.");

/** The portfolio's part of an answer. A portfolio that is not there is a failure, not a wait without end. */
export function ofBook<Book>(answer: Answer<{ portfolio: Book | null }>): Answer<Book> {
  const book = answer.data?.portfolio;
  return { ...answer, data: book ?? undefined, error: book === null ? NOT_STORED : answer.error };
}
