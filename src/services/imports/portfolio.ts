import { checkLabel } from "../../common/checks.ts";
import type { FileSource } from "../../files/source.ts";
import { readPositions } from "../../files/tasks.ts";
import type { Context } from "../context.ts";
import { storePortfolio, type Portfolio } from "../portfolios/portfolios.ts";
import { accepted, readOnThread } from "./reading.ts";

export async function importPortfolio(context: Context, key: string, file: FileSource): Promise<Portfolio> {
  checkLabel("key", key);
  const { content, report } = accepted(await readOnThread(context, readPositions, { file }));
  return storePortfolio(context, "importPortfolio", key, content, report.warnings);
}
