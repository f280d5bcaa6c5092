import { runExample } from "../api/examples.ts";
import type { Estimate } from "../numerics/estimate.ts";
import type { Runtime } from "../services/context.ts";

const QUERY = "queries/book-risk.graphql";

interface BookRisk {
  portfolio: {
    obligorCount: number;
    exposure: number;
    risk: Record<"expectedLoss" | "valueAtRisk" | "expectedShortfall", Estimate>;
  };
}

const amount = (value: number) => Math.round(value).toLocaleString("en-US");

const row = (label: string, { value, standardError }: Estimate) =>
  `  ${label.padEnd(24)}${amount(value).padStart(14)}${standardError > 0 ? ` ± ${amount(standardError)}` : ""}`;

/** The example book's risk, as the first start prints it. */
export async function exampleSummary(runtime: Runtime): Promise<string> {
  const { obligorCount, exposure, risk } = ((await runExample(runtime, QUERY)) as BookRisk).portfolio;
  return [
    `Loaded the example: a made-up book of ${amount(obligorCount)} obligors with an exposure of ${amount(exposure)}.`,
    `Its default losses over one year, ± one standard error (examples/${QUERY}):`,
    row("Expected loss", risk.expectedLoss),
    row("Value at risk, 99%", risk.valueAtRisk),
    row("Expected shortfall, 99%", risk.expectedShortfall),
    "To delete the examples, run `obligo examples remove`.",
  ].join("\n");
}
