import { Card } from "../../components/card.tsx";
import { numberColumn, textColumn } from "../../components/columns.tsx";
import { nameOf } from "../../components/stored-field.tsx";
import { Table } from "../../components/table.tsx";
import { PERCENT } from "../../format.ts";
import type { Calibration } from "./queries.ts";

const oneYear = ({ defaultCurves }: Calibration) => defaultCurves.filter(({ horizon }) => horizon === 1);

/** Two scales have no difference cell by cell, so each rating is set beside the other's that is nearest in risk. */
export function EquivalentsCard({ calibration, other }: { calibration: Calibration; other: Calibration }) {
  const candidates = oneYear(other).filter(({ cumulative }) => cumulative > 0);
  const rows = oneYear(calibration).map((own) => {
    const distance = (probability: number) => Math.abs(Math.log(probability / own.cumulative));
    const ranked =
      own.cumulative > 0 ? candidates.toSorted((a, b) => distance(a.cumulative) - distance(b.cumulative)) : [];
    return { own, nearest: ranked.at(0) };
  });
  return (
    <Card
      title="Nearest ratings"
      about={`The scales differ. Beside each rating of ${nameOf(calibration)} stands the one of ${nameOf(other)} whose probability of default within a year is nearest, as a ratio.`}
    >
      <Table<(typeof rows)[number]>
        label="Nearest ratings"
        rows={rows}
        columns={[
          textColumn("Rating", ({ own }) => own.rating),
          numberColumn("PD", ({ own }) => own.cumulative, PERCENT),
          { ...textColumn("Nearest", ({ nearest }) => nearest?.rating), holds: undefined },
          numberColumn("Its PD", ({ nearest }) => nearest?.cumulative, PERCENT),
        ]}
      />
    </Card>
  );
}
