import type { ResultOf } from "gql.tada";
import type { Inputs } from "../../address.ts";
import { Answered, Card } from "../../components/card.tsx";
import { Fields, NumberField, SelectField } from "../../components/fields.tsx";
import { estimateColumn } from "../../components/columns.tsx";
import { Estimated, Figure, Figures } from "../../components/figures.tsx";
import { Notices } from "../../components/notices.tsx";
import { barColumn, Table } from "../../components/table.tsx";
import { BASIS_POINTS, PERCENT, PLAIN } from "../../format.ts";
import type { Schema } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { BasketNames, namesAsText, namesFromText } from "./basket-names.tsx";
import { ratingAt, type Market } from "./market.ts";
import { BASKET } from "./queries.ts";

export const TRIGGERS: Record<Schema<"Trigger">, string> = {
  JUMP: "Any change of rating",
  DOWNGRADE: "A downgrade",
  DEFAULT: "A default",
};

const USUAL_DEPTHS = [1 / 6, 2 / 6, 3 / 6, 4 / 6];

export function Basket({ inputs, market }: { inputs: Inputs; market: Market }) {
  const usual = USUAL_DEPTHS.map((depth, place) => ({ id: `Name ${place + 1}`, rating: ratingAt(market, depth) }));
  const names = namesFromText(inputs.text("names", namesAsText(usual)));
  const trigger = inputs.choice("trigger", TRIGGERS, "JUMP");
  const nth = inputs.number("nth", 1);
  const answer = useAnswer(BASKET, {
    model: market.model,
    names: names.map(({ id, rating }) => ({ id, rating: rating || undefined })),
    trigger,
    nth,
    maturity: market.maturity,
  });
  const when = nth === 1 ? "the first name is" : `${nth} names have been`;
  const payment = trigger === "DEFAULT" ? "one name’s loss on a notional of 1" : "1";
  return (
    <Card
      title="Basket"
      about={`Pays ${payment} when ${when} triggered, against a quarterly premium.`}
      request={answer.request}
    >
      <div className="with-side">
        <div className="stack">
          <Fields label="Basket terms">
            <SelectField label="Trigger" value={trigger} choices={TRIGGERS} onChange={inputs.setter("trigger")} />
            <NumberField label="Names needed" min={1} step={1} value={nth} onChange={inputs.setter("nth")} />
          </Fields>
          <BasketNames
            names={names}
            ratings={market.ratings}
            onChange={(to) => inputs.set({ names: namesAsText(to) })}
          />
        </div>
        <div className="stack">
          <Answered answer={answer} waiting="Pricing…">
            {({ pricer }) => <BasketPrice pricer={pricer} />}
          </Answered>
        </div>
      </div>
    </Card>
  );
}

function BasketPrice({ pricer: { basket, names, notices } }: ResultOf<typeof BASKET>) {
  const rows = basket.triggeredBy;
  return (
    <>
      <Figures>
        <Figure label="Par spread" note="A year">
          <Estimated estimate={basket.parSpread} unit={BASIS_POINTS} />
        </Figure>
        <Figure label="Protection leg" note="Present value, of the notional">
          <Estimated estimate={basket.protectionLeg} unit={PERCENT} />
        </Figure>
        <Figure label="Annuity" note="Present value of 1 a year">
          <Estimated estimate={basket.annuity} unit={{ ...PLAIN, decimals: 3 }} />
        </Figure>
      </Figures>
      <h3>Who triggers it</h3>
      <Table<(typeof rows)[number]>
        label="Who triggers the basket"
        rows={rows}
        columns={[
          { heading: "Name", cell: ({ name }) => name },
          { heading: "Rating", holds: "text", cell: ({ name }) => names.find(({ id }) => id === name)?.rating },
          barColumn(rows, ({ estimate }) => estimate.value),
          estimateColumn("Probability by maturity", ({ estimate }) => estimate, PERCENT),
        ]}
      />
      <Notices notices={notices} />
    </>
  );
}
