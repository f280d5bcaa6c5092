import type { TadaDocumentNode } from "gql.tada";
import { addressOf } from "../../address.ts";
import { nameOf } from "../../components/stored-field.tsx";
import { brief, counted } from "../../format.ts";
import type { Message } from "../../messages/message.ts";
import { requestOf, send, type Request } from "../../requests/client.ts";
import type { Schema } from "../../requests/graphql.ts";
import {
  IMPORT_HISTORY,
  IMPORT_LINKS,
  IMPORT_MATRIX,
  IMPORT_PORTFOLIO,
  IMPORT_QUOTES,
  MODEL_VERSION,
  START_MODEL,
} from "./queries.ts";

/** Where a file's contents go. Each kind uses some of these. */
export interface Destination {
  kind: Schema<"FileKind">;
  key: string;
  scale: string;
  /** Empty for quotes that go into a new model, which `key` names. */
  model: string;
  horizon: number;
  method: Schema<"GeneratorMethod">;
  unit?: Schema<"MatrixUnit">;
  reportingDate?: string;
  /** Whether the file's links take the place of the model's. */
  replace: boolean;
}

export interface Receipt {
  summary: string;
  notices: Message[];
  next: { text: string; address: string };
}

export interface Storing {
  request: Request;
  run(this: void): Promise<Receipt>;
}

function storing<Result, Variables>(
  document: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables>,
  receiptOf: (result: Result) => Receipt,
): Storing {
  return { request: requestOf(document, variables), run: () => send(document, variables).then(receiptOf) };
}

/** Asks first, since saving an empty model under a name that is taken would empty that model. */
async function ensureModel(key: string) {
  if (!(await send(MODEL_VERSION, { key })).model) await send(START_MODEL, { key });
}

/** The mutation that stores a file. */
export function storingOf(destination: Destination, file: Schema<"FileInput">): Storing {
  const { kind, key, scale, model, horizon, method, unit, reportingDate, replace } = destination;
  switch (kind) {
    case "PORTFOLIO":
      return storing(IMPORT_PORTFOLIO, { key, file, reportingDate }, ({ importPortfolio: stored }) => ({
        summary: `Stored ${counted(stored.positionCount, "position")} as ${nameOf(stored)}.`,
        notices: stored.notices,
        next: { text: "See its risk", address: addressOf("portfolio", { portfolio: stored.key }) },
      }));
    case "MATRIX":
      return storing(IMPORT_MATRIX, { key, file, horizon, method, unit }, ({ calibrateFromMatrix: stored }) => ({
        summary: `Calibrated and stored as ${nameOf(stored)}.`,
        notices: stored.notices,
        next: { text: "See the calibration", address: addressOf("calibrations", { calibration: stored.key }) },
      }));
    case "HISTORY":
      return storing(IMPORT_HISTORY, { scale, file }, ({ importRatingHistory: { rowsRead, rowsStored, notices } }) => ({
        summary: `Read ${counted(rowsRead, "row")} and stored the ${brief(rowsStored)} that ${scale} did not have.`,
        notices,
        next: { text: "Calibrate from this history", address: addressOf("estimation", { scale }) },
      }));
    case "QUOTES": {
      const { request, run } = storing(
        IMPORT_QUOTES,
        { key: model || key, file },
        ({ importQuotes: { notices, ...version } }) => ({
          summary: `Added the quotes, which makes ${nameOf(version)}.`,
          notices,
          next: { text: "Price with them", address: addressOf("quotes", { model: `model:${version.key}` }) },
        }),
      );
      return { request, run: model ? run : () => ensureModel(key).then(run) };
    }
    case "LINKS":
      return storing(IMPORT_LINKS, { key: model, file, replace }, ({ importLinks: stored }) => ({
        summary: `Stored the links, which makes ${nameOf(stored)}.`,
        notices: stored.notices,
        next: { text: "See the risk with them", address: addressOf("portfolio", { model: `model:${stored.key}` }) },
      }));
  }
}
