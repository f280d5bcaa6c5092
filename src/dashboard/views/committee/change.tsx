import { addressOf } from "../../address.ts";
import { RiskAssumptions } from "../../components/assumptions.tsx";
import { ofBook } from "../../components/book-view.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, numberColumn, textColumn } from "../../components/columns.tsx";
import { Fields, SelectField, Switch } from "../../components/fields.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import type { BookProps, RiskSettings } from "../../components/risk-fields.tsx";
import { Table } from "../../components/table.tsx";
import { COUNT, unitFor } from "../../format.ts";
import type { Schema } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { CHANGE, type ChangeReport } from "./queries.ts";
import { Waterfall } from "./waterfall.tsx";

const CAUSES: Record<Schema<"ChangeCause">, string> = {
  REPAID: "Repaid",
  NEW: "New",
  EXPOSURE: "Amounts",
  RATING: "Ratings",
  SECURITY: "Security",
  OTHER: "Time, other",
};

const MEASURES = {
  expectedShortfall: "Expected shortfall",
  expectedLoss: "Expected loss",
  exposureAtDefault: "Exposure at default",
};

/** The book's earlier versions, the latest first, and the one to compare with. */
export function readEarlier({ inputs, catalogue, settings: { portfolio } }: BookProps) {
  const earlier = catalogue.portfolioVersions
    .filter(({ key, version }) => key === portfolio.key && version < portfolio.version)
    .sort((a, b) => b.version - a.version);
  const chosen = inputs.optionalNumber("since");
  return { earlier, since: (earlier.find(({ version }) => version === chosen) ?? earlier.at(0))?.version };
}

export function ChangeCard(book: BookProps) {
  const { inputs, settings } = book;
  const { portfolio, input, level } = settings;
  const { earlier, since } = readEarlier(book);
  const measure = inputs.choice("changeOf", MEASURES, "expectedShortfall");
  const answer = useAnswer(
    CHANGE,
    since ? { ...portfolio, since, level, input: { ...input, asOf: undefined } } : undefined,
  );
  return (
    <Card
      title="Change since an earlier version"
      about="Both versions under one model, each at its own reporting date. The causes are applied in this order, and add up to the whole change."
      request={answer.request}
    >
      {since ? (
        <>
          <Fields label="Comparison">
            <SelectField
              label="Since"
              path="version"
              value={`${since}`}
              choices={earlier.map(({ version, reportingDate }): [string, string] => [
                `${version}`,
                `v${version}, ${reportingDate ?? "undated"}`,
              ])}
              onChange={inputs.setter("since")}
            />
            <Switch label="Measure" value={measure} choices={MEASURES} onChange={inputs.setter("changeOf")} />
          </Fields>
          <Answered answer={ofBook(answer)} waiting="Simulating each cause…">
            {({ changeReport }) => <Causes report={changeReport} measure={measure} since={since} settings={settings} />}
          </Answered>
        </>
      ) : (
        <Empty title="There is no earlier version">
          <a href={addressOf("import", { kind: "PORTFOLIO" })}>Import each quarter’s book</a> under the same name, the
          earliest first.
        </Empty>
      )}
    </Card>
  );
}

interface CausesProps {
  report: ChangeReport;
  measure: keyof typeof MEASURES;
  since: number;
  settings: RiskSettings;
}

function Causes({ report: { start, startDate, end, endDate, steps, notices }, measure, since, settings }: CausesProps) {
  const rows = [
    { ...start, name: startDate, isLevel: true, positionCount: null },
    ...steps.map((step) => ({ ...step, name: CAUSES[step.cause], isLevel: false })),
    { ...end, name: endDate, isLevel: true, positionCount: null },
  ];
  const sizeOf = (row: ChangeReport["end"], field: typeof measure) =>
    field === "exposureAtDefault" ? row[field] : row[field].value;
  const unitOf = (field: typeof measure) =>
    unitFor(Math.max(sizeOf(start, field), sizeOf(end, field)), settings.currency);
  const signs = { signed: (row: (typeof rows)[number]) => !row.isLevel };
  const titles = { ...MEASURES, expectedShortfall: `Expected shortfall, ${settings.levelText}` };
  return (
    <>
      <Waterfall
        measure={titles[measure]}
        unit={unitOf(measure)}
        steps={rows.map((row) => ({ ...row, value: sizeOf(row, measure) }))}
      />
      <Table<(typeof rows)[number]>
        label="Causes of the change"
        rows={rows}
        columns={[
          textColumn("Step", (row) => row.name),
          numberColumn("Positions", (row) => row.positionCount, COUNT),
          numberColumn("Exposure at default", (row) => row.exposureAtDefault, unitOf("exposureAtDefault"), signs),
          estimateColumn(titles.expectedLoss, (row) => row.expectedLoss, unitOf("expectedLoss"), signs),
          estimateColumn(titles.expectedShortfall, (row) => row.expectedShortfall, unitOf("expectedShortfall"), signs),
        ]}
      />
      <p className="hint">
        “{CAUSES.OTHER}” is the rest: maturities draw nearer, so that more loans run off within the horizon, and
        sectors, groups and other fields change.
      </p>
      <RiskAssumptions
        settings={{ ...settings, input: { ...settings.input, asOf: endDate } }}
        more={[["Since", `v${since}, as of ${startDate}`]]}
      />
      <Notices notices={notices} />
    </>
  );
}
