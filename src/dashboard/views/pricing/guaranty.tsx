import type { Inputs } from "../../address.ts";
import { Answered, Card } from "../../components/card.tsx";
import { Fields, labelledAsIs, NumberField, SelectField } from "../../components/fields.tsx";
import { Notices } from "../../components/notices.tsx";
import { fromPercent } from "../../format.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { GuarantyValue } from "./guaranty-value.tsx";
import { ratingAt, type Market } from "./market.ts";
import { BREAK_EVEN, GUARANTY } from "./queries.ts";

/** At a scale of s this effect multiplies by 1 + s, so a multiplier is its scale plus 1. */
const UNIT_EFFECT = { multiplier: 2 };
const CURVE_STEPS = 20;

/** Evenly spaced round scales, from no contagion to well beyond `farthest`. */
function scalesUpTo(farthest: number): number[] {
  const step = Number(((1.6 * farthest) / CURVE_STEPS).toPrecision(1));
  return Array.from({ length: CURVE_STEPS + 1 }, (_, place) => Number((place * step).toPrecision(6)));
}

export function Guaranty({ inputs, market }: { inputs: Inputs; market: Market }) {
  const { setter } = inputs;
  const debtor = { rating: inputs.text("debtor", ratingAt(market, 5 / 6)), notional: inputs.number("debt", 1e6) };
  const guarantor = {
    rating: inputs.text("guarantor", ratingAt(market, 4 / 6)),
    notional: inputs.number("guarantorDebt", 2e6),
  };
  const share = inputs.number("share", 100);
  const multiplier = inputs.number("multiplier", 2);
  const terms = {
    model: { ...market.model, links: [], guaranteeEffect: UNIT_EFFECT },
    names: [
      { id: "Debtor", ...debtor, rating: debtor.rating || undefined },
      { id: "Guarantor", ...guarantor, rating: guarantor.rating || undefined },
    ],
    guarantees: [{ guarantor: "Guarantor", debtor: "Debtor", share: fromPercent(share) }],
    maturity: market.maturity,
  };
  // The break-even comes first, because it says how far the curve must reach.
  const first = useAnswer(BREAK_EVEN, terms);
  const scales = scalesUpTo(Math.max(first.data?.pricer.guaranty.breakEvenScale?.value ?? 10, multiplier - 1, 0.1));
  const scenarios = [multiplier - 1, ...scales].map((contagionScale) => ({ contagionScale }));
  const answer = useAnswer(GUARANTY, first.data && { ...terms, scenarios });
  const ratings = labelledAsIs(market.ratings);

  return (
    <Card
      title="Guaranty"
      about="What it is worth to a lender to both firms, when the debtor’s default multiplies the guarantor’s downgrade and default rates."
      request={answer.request ?? first.request}
    >
      <div className="with-side">
        <div className="stack">
          <Fields label="Debtor">
            {ratings.length > 0 && (
              <SelectField
                label="Debtor’s rating"
                value={debtor.rating}
                choices={ratings}
                onChange={setter("debtor")}
              />
            )}
            <NumberField label="Debtor owes" min={0} value={debtor.notional} onChange={setter("debt")} />
          </Fields>
          <Fields label="Guarantor">
            {ratings.length > 0 && (
              <SelectField
                label="Guarantor’s rating"
                value={guarantor.rating}
                choices={ratings}
                onChange={setter("guarantor")}
              />
            )}
            <NumberField label="Guarantor owes" min={0} value={guarantor.notional} onChange={setter("guarantorDebt")} />
          </Fields>
          <Fields label="Guarantee">
            <NumberField label="Share guaranteed (%)" min={0} max={100} value={share} onChange={setter("share")} />
            <NumberField label="Contagion multiplier" min={1} value={multiplier} onChange={setter("multiplier")} />
          </Fields>
        </div>
        <div className="stack">
          <Answered answer={first.error ? { ...first, data: undefined } : answer} waiting="Pricing…">
            {({ pricer: { guaranty, under, notices } }) => {
              const [assumed, ...curve] = under.map((priced, place) => ({
                ...priced.guaranty,
                multiplier: 1 + scenarios[place].contagionScale,
              }));
              const scale = guaranty.breakEvenScale;
              return (
                <>
                  <GuarantyValue
                    assumed={assumed}
                    curve={curve}
                    breakEven={scale && { ...scale, value: 1 + scale.value }}
                  />
                  <Notices notices={notices} />
                </>
              );
            }}
          </Answered>
        </div>
      </div>
    </Card>
  );
}
