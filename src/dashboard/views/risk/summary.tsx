import { Estimated, Figure, Figures } from "../../components/figures.tsx";
import { counted, format, formatEstimate, unitFor } from "../../format.ts";
import { hasContagion, lossUnit, measuresAt } from "./measures.ts";
import type { Assessed, Risk } from "./queries.ts";

interface SummaryProps {
  concentration: Assessed["concentration"];
  risk: Risk;
  levelText: string;
}

export function Summary({ concentration, risk, levelText }: SummaryProps) {
  const unit = lossUnit(risk);
  const bare = { ...unit, currency: undefined };
  return (
    <Figures>
      <Figure label="Exposure" note={`Drawn by ${counted(concentration.groupCount, "obligor")}`}>
        {format(concentration.exposure, unitFor(concentration.exposure, risk.currency))}
      </Figure>
      {measuresAt(levelText).map(({ field, label }) => {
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
