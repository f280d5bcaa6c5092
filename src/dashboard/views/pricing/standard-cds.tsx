import { useInputs } from "../../address.ts";
import { Assumptions } from "../../components/assumptions.tsx";
import { Answered, Card, ViewHeading } from "../../components/card.tsx";
import {
  DateField,
  Fields,
  labelledAsIs,
  NumberField,
  OptionalNumberField,
  SelectField,
} from "../../components/fields.tsx";
import { Figure, Figures } from "../../components/figures.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import { BASIS_POINTS, brief, counted, format, fromPercent, PERCENT, PLAIN } from "../../format.ts";
import { graphql, NOTICE } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { fromBasisPoints } from "./market.ts";

const STANDARD_CDS = graphql(
  `
    query StandardCds($trade: StandardCdsInput!, $market: CdsMarketInput!) {
      standardCds(trade: $trade, market: $market) {
        upfront
        cashAmount
        parSpread
        quotedSpread
        cs01
        maturity
        settlementDate
        accruedDays
        notices {
          ...Noticed
        }
      }
    }
  `,
  [NOTICE],
);

const TENORS = ["6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y"];
const QUOTE_KINDS = { quotedSpread: "Quoted spreads", parSpread: "Par spreads" };

export function StandardCdsView() {
  const inputs = useInputs();
  const { setter } = inputs;
  const [coupon, recovery, rate] = [
    inputs.number("coupon", 100),
    inputs.number("recovery", 40),
    inputs.number("rate", 3),
  ];
  const kind = inputs.choice("quotes", QUOTE_KINDS, "quotedSpread");
  const trade = {
    tradeDate: inputs.text("tradeDate", new Date().toISOString().slice(0, 10)),
    tenor: inputs.text("tenor", "5Y"),
    notional: inputs.number("notional", 10_000_000),
    coupon: fromBasisPoints(coupon),
  };
  const quoted = TENORS.flatMap((tenor) => {
    const spread = inputs.optionalNumber(tenor);
    return spread === undefined ? [] : [{ tenor, spread }];
  });
  const market = {
    recovery: fromPercent(recovery),
    discountCurve: [{ time: 1, rate: fromPercent(rate) }],
    quotes: quoted.map(({ tenor, spread }) => ({
      tenor,
      [kind]: fromBasisPoints(spread),
      coupon: kind === "quotedSpread" ? trade.coupon : undefined,
    })),
  };
  const answer = useAnswer(STANDARD_CDS, quoted.length > 0 ? { trade, market } : undefined);
  return (
    <>
      <ViewHeading title="Standard CDS">
        A single name’s credit default swap, with the market’s dates, fixed coupon and upfront.
      </ViewHeading>
      <Fields label="Trade" path="trade">
        <DateField label="Trade date" path="trade.tradeDate" value={trade.tradeDate} onChange={setter("tradeDate")} />
        <SelectField
          label="Tenor"
          path="trade.tenor"
          value={trade.tenor}
          choices={labelledAsIs(TENORS)}
          onChange={setter("tenor")}
        />
        <NumberField label="Coupon (bp)" min={0} value={coupon} onChange={setter("coupon")} />
        <NumberField
          label="Notional"
          className="amount"
          path="trade.notional"
          min={0}
          value={trade.notional}
          onChange={setter("notional")}
        />
        <NumberField
          label="Recovery (%)"
          path="market.recovery"
          inPercent
          min={0}
          max={100}
          value={recovery}
          onChange={setter("recovery")}
        />
        <NumberField
          label="Interest rate (%)"
          path="market.discountCurve"
          inPercent
          value={rate}
          onChange={setter("rate")}
        />
      </Fields>
      <Fields label="Quotes" path="market.quotes">
        <SelectField label="The quotes are" value={kind} choices={QUOTE_KINDS} onChange={setter("quotes")} />
        {TENORS.map((tenor) => (
          <OptionalNumberField
            key={tenor}
            label={`${tenor} (bp)`}
            min={0}
            value={inputs.optionalNumber(tenor)}
            onChange={setter(tenor)}
          />
        ))}
      </Fields>
      <Card title="Price" about="For the buyer of protection, who receives what is negative." request={answer.request}>
        {quoted.length === 0 ? (
          <Empty title="No quote is given">Type the name’s spread for one tenor or more.</Empty>
        ) : (
          <Answered answer={answer} waiting="Pricing…">
            {({ standardCds: price }) => (
              <>
                <Figures>
                  <Figure label="Upfront" note="Clean, of the notional">
                    {format(price.upfront, { ...PERCENT, decimals: 4 })}
                  </Figure>
                  <Figure
                    label="Cash to pay"
                    note={`On ${price.settlementDate}, less ${counted(price.accruedDays, "day")} of accrued premium`}
                  >
                    {format(price.cashAmount, PLAIN)}
                  </Figure>
                  <Figure label="Par spread" note={`Quoted spread ${format(price.quotedSpread, BASIS_POINTS)}`}>
                    {format(price.parSpread, BASIS_POINTS)}
                  </Figure>
                  <Figure label="CS01" note="If every quote rises by 1 bp">
                    {format(price.cs01, PLAIN)}
                  </Figure>
                </Figures>
                <Assumptions
                  items={[
                    ["Protection", `${trade.tradeDate} to ${price.maturity}, on ${brief(trade.notional)}`],
                    ["Coupon", `${brief(coupon)} bp`],
                    [QUOTE_KINDS[kind], quoted.map(({ tenor, spread }) => `${tenor} ${brief(spread)} bp`).join(", ")],
                    ["Recovery", `${brief(recovery)}%`],
                    ["Interest", `${brief(rate)}%, flat and continuously compounded`],
                  ]}
                />
                <Notices notices={price.notices} />
              </>
            )}
          </Answered>
        )}
      </Card>
    </>
  );
}
