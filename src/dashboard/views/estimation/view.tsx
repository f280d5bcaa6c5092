import { addressOf, useInputs } from "../../address.ts";
import { Answered, ViewHeading } from "../../components/card.tsx";
import { DateField, Fields, SelectField, Switch } from "../../components/fields.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import { counted } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { Backtest } from "./backtest.tsx";
import { CorrelationCard } from "./correlation.tsx";
import { GeneratorCard } from "./generator.tsx";
import { usualEnd } from "./history.ts";
import { ModelFit } from "./model-fit.tsx";
import { HISTORIES } from "./queries.ts";

const STEPS = { generator: "Generator", correlation: "Correlation", fit: "Cycle and contagion", backtest: "Backtest" };
const CONTENTS = { generator: GeneratorCard, correlation: CorrelationCard, fit: ModelFit, backtest: Backtest };

interface StoredHistory {
  scale: string;
  from: string;
  to: string;
  obligorCount: number;
}

const isExample = ({ scale }: StoredHistory) => Number(scale.startsWith("example-"));

export function EstimationView({ catalogue }: { catalogue: Catalogue }) {
  const answer = useAnswer(HISTORIES, { first: Math.max(1, catalogue.scales.length) });
  return (
    <>
      <ViewHeading title="Estimation">What a rating history says about migration, bad years and contagion.</ViewHeading>
      <Answered answer={answer}>
        {({ ratingScales }) => {
          const histories = ratingScales.nodes
            .flatMap(({ key, coverage: { firstDate, lastDate, obligorCount } }) =>
              firstDate && lastDate ? [{ scale: key, from: firstDate, to: lastDate, obligorCount }] : [],
            )
            .sort((a, b) => isExample(a) - isExample(b));
          if (histories.length > 0) return <Estimation catalogue={catalogue} histories={histories} />;
          return (
            <Empty title="No rating history is stored yet">
              <a href={addressOf("import", { kind: "HISTORY" })}>Import a rating history</a>, on your own grades or an
              agency’s.
            </Empty>
          );
        }}
      </Answered>
    </>
  );
}

function Estimation({ catalogue, histories }: { catalogue: Catalogue; histories: StoredHistory[] }) {
  const inputs = useInputs();
  const scale = inputs.text("scale", histories[0].scale);
  const stored = histories.find((each) => each.scale === scale) ?? histories[0];
  const from = inputs.text("from", stored.from);
  const end = usualEnd(from, stored.to);
  const history = { scale, from, to: inputs.text("to", end) };
  const step = inputs.choice("step", STEPS, "generator");
  const Content = CONTENTS[step];
  const pastTheEnd = `The last record is of ${stored.to}. The time after it counts as time without a move, which lowers every rate.`;
  return (
    <>
      <Fields label="History to read" path="history">
        <SelectField
          label="History"
          path={["scale", "history.scale"]}
          value={scale}
          choices={histories.map((each): [string, string] => [
            each.scale,
            `${each.scale} (${counted(each.obligorCount, "obligor")})`,
          ])}
          onChange={(to) => inputs.set({ scale: to, from: undefined, to: undefined, job: undefined })}
        />
        <DateField label="From" path={["from", "history.from"]} value={history.from} onChange={inputs.setter("from")} />
        <DateField label="To" path={["to", "history.to"]} value={history.to} onChange={inputs.setter("to")} />
      </Fields>
      {history.to > end && <Notices notices={[{ message: pastTheEnd }]} />}
      <Switch label="What to estimate" value={step} choices={STEPS} onChange={inputs.setter("step")} />
      <Content key={scale} inputs={inputs} catalogue={catalogue} history={history} />
    </>
  );
}
