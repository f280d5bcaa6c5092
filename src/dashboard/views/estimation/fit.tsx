import { Assumptions } from "../../components/assumptions.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { numberColumn, textColumn } from "../../components/columns.tsx";
import { Figure, Figures } from "../../components/figures.tsx";
import { Notices } from "../../components/notices.tsx";
import { nameOf, type Reference } from "../../components/stored-field.tsx";
import { Folded, Table } from "../../components/table.tsx";
import { asPercent, COUNT, counted, format, labelOf, PLAIN } from "../../format.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { BandChart, describeEnds, formatPValue, IntervalChart } from "./charts.tsx";
import { describeHistory } from "./history.ts";
import { FIT, type Fit } from "./queries.ts";

const EFFECTS = ["guarantees", "groups", "links", "sectors"] as const;

/** What an estimated model was fitted to, and how sure its parts are. */
export function FitCard({ model: { key, version } }: { model: Reference }) {
  const answer = useAnswer(FIT, { key, version });
  return (
    <Card
      title={`Estimates of ${nameOf({ key, version })}`}
      about="A fall is a downgrade or a default."
      request={answer.request}
    >
      <Answered answer={answer}>{({ model }) => model?.fit && <Estimates fit={model.fit} />}</Answered>
    </Card>
  );
}

function Estimates({ fit }: { fit: Fit }) {
  const { obligors, falls, defaults } = fit.sample;
  const sample = `${counted(obligors, "obligor")}, ${counted(falls, "fall")}, ${counted(defaults, "default")}`;
  return (
    <>
      <Assumptions
        items={[
          ["History", describeHistory(fit.source)],
          ["Sample", sample],
          ["Intervals", `${asPercent(fit.level)}%`],
        ]}
      />
      <Notices notices={fit.notices} />
      <Cycle fit={fit} />
      <Contagion fit={fit} />
    </>
  );
}

function Cycle({ fit: { cycle, cycleTest } }: { fit: Fit }) {
  if (!cycle)
    return (
      <p>
        The model has no cycle{cycleTest && `: the history shows none (p-value ${formatPValue(cycleTest.pValue)})`}.
      </p>
    );
  const { standardDeviation, meanReversion, path } = cycle;
  return (
    <>
      <h3>The cycle</h3>
      <Figures>
        <Figure label="Standard deviation of the stress" note={`Interval: ${describeEnds(standardDeviation, PLAIN)}`}>
          {format(standardDeviation.value, PLAIN)}
        </Figure>
        <Figure label="Mean reversion, a year" note={`Interval: ${describeEnds(meanReversion, PLAIN)}`}>
          {format(meanReversion.value, PLAIN)}
        </Figure>
        {cycleTest && (
          <Figure label="p-value" note="Against no cycle at all">
            {formatPValue(cycleTest.pValue)}
          </Figure>
        )}
      </Figures>
      <p className="hint">
        At a stress of 2, ratings fall twice as often as usual. Each point uses the history up to its day. The band is
        two standard deviations either way.
      </p>
      <BandChart
        label="The stress in each period"
        name="Stress"
        ordinary={1}
        least={0}
        points={path.map((each) => ({
          period: each.to.slice(0, 7),
          value: each.filtered,
          standardDeviation: each.filteredStandardDeviation,
        }))}
      />
      <Folded>
        <Table<(typeof path)[number]>
          label="Stress by period"
          rows={path}
          columns={[
            textColumn("Period to", ({ to }) => to),
            numberColumn("Falls", ({ falls }) => falls, COUNT),
            numberColumn("Expected at a stress of 1", ({ expectedFalls }) => expectedFalls, PLAIN),
            numberColumn("Stress", ({ filtered }) => filtered, PLAIN),
            numberColumn("Its standard deviation", (each) => each.filteredStandardDeviation, PLAIN),
            numberColumn("With hindsight", ({ smoothed }) => smoothed, PLAIN),
          ]}
        />
      </Folded>
    </>
  );
}

function Contagion({ fit }: { fit: Fit }) {
  const rows = EFFECTS.flatMap((kind) => {
    const effect = fit[kind];
    return effect ? [{ ...effect, name: labelOf(kind), interval: effect.multiplier }] : [];
  });
  if (rows.length === 0) return <p>No contagion was estimated.</p>;
  return (
    <>
      <h3>Contagion</h3>
      <p className="hint">
        How many times as often an obligor falls after the default of one that it is connected to. An interval that
        holds 1 is no proof of contagion.
      </p>
      <IntervalChart
        label="Each multiplier with its interval"
        name="Multiplier"
        rows={rows}
        unit={PLAIN}
        mark={{ at: 1, text: "No effect" }}
      />
      <Table<(typeof rows)[number]>
        label="Contagion multipliers"
        rows={rows}
        columns={[
          textColumn("Through", ({ name }) => name),
          numberColumn("Multiplier", ({ interval }) => interval.value, PLAIN),
          numberColumn("Lower end", ({ interval }) => interval.lower, PLAIN),
          numberColumn("Upper end", ({ interval }) => interval.upper, PLAIN),
          { heading: "p-value", cell: ({ test }) => formatPValue(test.pValue), value: ({ test }) => test.pValue },
          numberColumn("Connections", ({ connections }) => connections, COUNT),
          numberColumn("Falls while active", ({ falls }) => falls, COUNT),
          numberColumn("Acts for (years)", ({ duration }) => duration, PLAIN),
        ]}
      />
    </>
  );
}
