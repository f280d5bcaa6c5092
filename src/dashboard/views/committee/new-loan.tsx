import { RiskAssumptions } from "../../components/assumptions.tsx";
import { ofBook } from "../../components/book-view.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, textColumn } from "../../components/columns.tsx";
import {
  DateField,
  Fields,
  labelledAsIs,
  NumberField,
  OptionalNumberField,
  SelectField,
  TextField,
} from "../../components/fields.tsx";
import { Estimated, Figure, Figures } from "../../components/figures.tsx";
import { Notices } from "../../components/notices.tsx";
import { ObligorSearch } from "../../components/obligor-search.tsx";
import { useBookRatings } from "../../components/ratings.ts";
import type { BookProps } from "../../components/risk-fields.tsx";
import { Table } from "../../components/table.tsx";
import { BASIS_POINTS, brief, format, fromPercent, unitFor } from "../../format.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { measuresAt, type Measure } from "../risk/measures.ts";
import { NEW_LOAN } from "./queries.ts";

const NEW_BORROWER = "New borrower";

const asFraction = (percent: number | undefined) => (percent === undefined ? undefined : fromPercent(percent));

export function NewLoanCard({ inputs, settings }: BookProps) {
  const { portfolio, input, level, levelText, currency } = settings;
  const { setter } = inputs;
  const ratings = useBookRatings(settings);
  const borrower = inputs.optional("borrower");
  const [exposure, pd, recovery] = ["loanAmount", "loanPd", "loanRecovery"].map(inputs.optionalNumber);
  const [rating, sector, maturity] = ["loanRating", "loanSector", "loanMaturity"].map(inputs.optional);
  const hurdle = inputs.number("hurdle", 10);
  const grade = ratings.length > 0 ? rating && { rating } : pd !== undefined && { pd: fromPercent(pd) };
  // A borrower of the book keeps its own rating and sector.
  const party = borrower ? { obligor: borrower } : grade && { obligor: NEW_BORROWER, sector, ...grade };
  const loan = party && exposure ? { ...party, exposure, maturity, recovery: asFraction(recovery) } : undefined;
  const answer = useAnswer(
    NEW_LOAN,
    loan && { ...portfolio, input, level, capitalLevel: level, loan, hurdleRate: fromPercent(hurdle) },
  );
  return (
    <Card
      title="Try a new loan"
      about="What it adds to the book’s risk, and the spread that pays for that. Funding and costs are left out. Nothing is stored."
      request={answer.request}
    >
      <ObligorSearch
        settings={settings}
        label="Borrower"
        none="A new borrower"
        value={borrower}
        onChange={setter("borrower")}
      />
      <Fields label="Loan" path="add">
        {!borrower && (
          <>
            {ratings.length > 0 ? (
              <SelectField
                label="Rating"
                value={rating ?? ""}
                choices={labelledAsIs(ratings)}
                onChange={setter("loanRating")}
              />
            ) : (
              <OptionalNumberField label="PD (%)" min={0} max={100} value={pd} onChange={setter("loanPd")} />
            )}
            <TextField
              label="Sector"
              required={false}
              placeholder="None"
              value={sector ?? ""}
              onChange={setter("loanSector")}
            />
          </>
        )}
        <OptionalNumberField
          label="Amount"
          className="amount"
          min={0}
          value={exposure}
          onChange={setter("loanAmount")}
        />
        <DateField
          label="Matures (optional)"
          required={false}
          value={maturity ?? ""}
          onChange={setter("loanMaturity")}
        />
        <OptionalNumberField
          label="Its recovery (%)"
          min={0}
          max={100}
          placeholder="Model’s"
          value={recovery}
          onChange={setter("loanRecovery")}
        />
        <NumberField
          label="Return on capital (%)"
          path="hurdleRate"
          inPercent
          min={0}
          value={hurdle}
          onChange={setter("hurdle")}
        />
      </Fields>
      {loan ? (
        <Answered answer={ofBook(answer)} waiting="Simulating the book with and without it…">
          {({ whatIf }) => {
            const { loanPrice: price } = whatIf;
            const unit = unitFor(whatIf.expectedShortfall.subject.value, currency);
            return (
              <>
                {price && (
                  <Figures>
                    <Figure
                      label="Break-even spread"
                      note={`${format(price.lossSpread.value, BASIS_POINTS)} for expected loss and ${format(price.capitalSpread.value, BASIS_POINTS)} for capital, a year`}
                    >
                      <Estimated estimate={price.spread} unit={BASIS_POINTS} />
                    </Figure>
                  </Figures>
                )}
                <Table<Measure>
                  label="Risk with the loan"
                  rows={measuresAt(levelText)}
                  columns={[
                    textColumn("Measure", ({ label }) => label),
                    estimateColumn("As it is", ({ field }) => whatIf[field].baseline, unit),
                    estimateColumn("With the loan", ({ field }) => whatIf[field].subject, unit),
                    estimateColumn("Change", ({ field }) => whatIf[field].difference, unit, { signed: true }),
                  ]}
                />
                <p className="hint">
                  The value at risk and economic capital rest on few paths, which may all miss one loan. Judge it by the
                  expected shortfall.
                </p>
                <RiskAssumptions
                  settings={settings}
                  more={[
                    ["Loan", format(loan.exposure, unitFor(loan.exposure, currency))],
                    [
                      "Its capital",
                      `what it adds to the expected shortfall beyond expected loss, earning ${brief(hurdle)}%`,
                    ],
                  ]}
                />
                <Notices notices={whatIf.notices} />
              </>
            );
          }}
        </Answered>
      ) : (
        <p className="hint">Give the amount, and for a new borrower its {ratings.length > 0 ? "rating" : "PD"}.</p>
      )}
    </Card>
  );
}
