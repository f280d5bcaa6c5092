import { Estimated, Figure, Figures } from "../../components/figures.tsx";
import { counted, format, formatEstimate, unitFor } from "../../format.ts";
import { hasContagion, lossUnit, type Measure } from "./measures.ts";
import type { Assessed, Risk } from "./queries.ts";

interface SummaryProps {
  concentration: Assessed["concentration"];
  risk: Risk;
  measures: Measure[];
}

export function Summary({ concentration, risk, measures }: SummaryProps) {
  const unit = lossUnit(risk);
  const bare = { ...unit, currency: undefined };
  const amount = (value: number) => format(value, unitFor(concentration.exposureAtDefault, risk.currency));
  return (
    <Figures>
      <Figure
        label="Exposure at default"
        note={`${amount(concentration.exposure)} drawn by ${counted(concentration.groupCount, "obligor")}`}
      >
        {amount(concentration.exposureAtDefault)}
      </Figure>
      {measures.map(({ field, label }) => {
        const { subject, baseline, difference } = risk.contagion[field];
        const note = (
          <>
            {formatEstimate(baseline, bare)} without contagion
            <br />
            {formatEstimate(difference, bare)} due to it
          </>
        );
        return (
          <Figure key={field} label={label} note={hasContagion(risk) ? note : "None of it due to contagion"}>
            <Estimated estimate={subject} unit={unit} />
          </Figure>
        );
      })}
    </Figures>
  );
}
