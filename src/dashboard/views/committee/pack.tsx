import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { useDependence } from "../../components/assumptions.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { saveFile } from "../../components/download.tsx";
import { JobOutcome } from "../../components/job.tsx";
import { Failure, Notices } from "../../components/notices.tsx";
import type { BookProps } from "../../components/risk-fields.tsx";
import { WriteForm } from "../../components/write-form.tsx";
import { fromPercent } from "../../format.ts";
import { requestOf, send } from "../../requests/client.ts";
import { graphql, type Schema } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { CAPITAL_LEVEL } from "../risk/measures.ts";
import { StaleForecasts } from "../scenarios/stale-forecasts.tsx";
import { readCapitalTerms } from "./capital.tsx";
import { readEarlier } from "./change.tsx";

const START_PACK = graphql(`
  mutation StartPack($input: PackInput!) {
    startPack(input: $input) {
      id
    }
  }
`);

const OMISSIONS = graphql(`
  query PackOmissions($id: ID!) {
    job(id: $id) {
      pack {
        omissions {
          section
          message
        }
      }
    }
  }
`);

const PACK_FILE = graphql(`
  query PackFile($id: ID!) {
    job(id: $id) {
      pack {
        fileName
        base64
      }
    }
  }
`);

async function downloadPack(id: string) {
  const pack = (await send(PACK_FILE, { id })).job?.pack;
  if (!pack) throw new Error("The pack is no longer stored. Make it again.");
  saveFile(pack.fileName, new Blob([Uint8Array.from(atob(pack.base64), (byte) => byte.charCodeAt(0))]));
}

function FinishedPack({ id, input }: { id: string; input: Schema<"PackInput"> }) {
  // The server names these inputs as the API does.
  const ungiven: Partial<Record<string, string>> = {
    "Large exposures": input.tier1 === undefined ? "No “Tier 1 capital” is given." : undefined,
    Stresses: input.scenarioSet ? undefined : "No “Stress scenarios” are chosen.",
  };
  const answer = useAnswer(OMISSIONS, { id });
  const download = useMutation({ mutationFn: () => downloadPack(id) });
  return (
    <>
      <p>
        <button className="primary" disabled={download.isPending} onClick={() => download.mutate()}>
          Download the pack
        </button>
      </p>
      {download.error && <Failure error={download.error} />}
      <Answered answer={answer}>
        {({ job }) => (
          <Notices
            notices={(job?.pack?.omissions ?? []).map(({ section, message }) => ({
              message: `The sheet “${section}” is empty. ${ungiven[section] ?? message}`,
            }))}
          />
        )}
      </Answered>
    </>
  );
}

export function PackCard(book: BookProps) {
  const { inputs, catalogue, settings } = book;
  const { tier1, thresholdPercent, rules } = readCapitalTerms(inputs);
  const scenarioSet = inputs.optional("scenarioSet");
  const dependence = useDependence(settings);
  const input: Schema<"PackInput"> = {
    portfolio: settings.portfolio.key,
    version: settings.portfolio.version,
    risk: settings.input,
    level: settings.level,
    capitalLevel: CAPITAL_LEVEL,
    allowance: rules,
    tier1,
    threshold: fromPercent(thresholdPercent),
    since: readEarlier(book).since,
    scenarioSet,
  };
  // A pack is only offered beside the inputs that it was made from.
  const [jobs, setJobs] = useState<Record<string, string>>({});
  const identity = JSON.stringify(input);
  const id = jobs[identity];
  const start = useMutation({
    mutationFn: async () => ({ [identity]: (await send(START_PACK, { input })).startPack.id }),
    onSuccess: (started) => setJobs((before) => ({ ...before, ...started })),
  });
  return (
    <Card
      title="Committee pack"
      about="An Excel workbook of these figures, with every obligor, the stress scenarios and the assumptions."
      request={requestOf(START_PACK, { input })}
    >
      {scenarioSet && <StaleForecasts set={{ key: scenarioSet }} dependence={dependence} />}
      <WriteForm action="Make the pack" mayWrite={catalogue.mayWrite} write={start} onSubmit={() => start.mutate()} />
      {id && (
        <JobOutcome id={id} mayWrite={catalogue.mayWrite}>
          {() => <FinishedPack id={id} input={input} />}
        </JobOutcome>
      )}
    </Card>
  );
}
