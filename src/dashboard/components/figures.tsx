import type { ReactNode } from "react";
import { format, formatChange, formatError, type Unit } from "../format.ts";
import type { Estimate } from "../requests/graphql.ts";

interface EstimateProps {
  estimate: Estimate;
  unit: Unit;
  /** Whether it is a change, and so has a sign. */
  signed?: boolean;
}

/** A value with its standard error. An exact one has none. */
export function Estimated({ estimate, unit, signed }: EstimateProps) {
  return (
    <span className="estimate">
      {(signed ? formatChange : format)(estimate.value, unit)}
      {estimate.standardError > 0 && <small title="Standard error">{formatError(estimate, unit)}</small>}
    </span>
  );
}

export const Figures = ({ children }: { children: ReactNode }) => <dl className="figures">{children}</dl>;

/** One headline number. */
export function Figure({ label, note, children }: { label: string; note?: ReactNode; children: ReactNode }) {
  return (
    <div>
      <dt>{label}</dt>
      <dd className="value">{children}</dd>
      {note && <dd className="hint">{note}</dd>}
    </div>
  );
}
