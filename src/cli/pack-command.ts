// The arguments of `obligo pack`. The work is in pack.ts, which loads only when the command runs.
import { InvalidArgumentError, type Command } from "commander";
import type { PackFlags } from "./pack.ts";

function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("Write a plain number, such as 0.99 or 150000000.");
  return Number(text);
}

export function addPackCommand(program: Command): void {
  program
    .command("pack <portfolio>")
    .description("make and store the Excel workbook for a risk committee, and write it to a file")
    .option("--model <key>", "the stored model")
    .option("--tier1 <amount>", "Tier 1 capital, for large exposures", number)
    .option("--scenario-set <key>", "the stored stresses")
    .option("--portfolio-version <number>", "the version to report on (default: the latest)", number)
    .option("--since <number>", "the version to compare with (default: that of the reporting date before)", number)
    .option("--level <fraction>", "the confidence level (default: 0.99)", number)
    .option("--paths <count>", "how many paths to simulate", number)
    .option("--seed <number>", "the seed of the random numbers", number)
    .option("--title <text>", "the heading of the summary")
    .option("--settings <file>", "JSON with any fields of startPack's input, which these flags override")
    .option("--out <file>", "where to write it (default: PORTFOLIO-DATE.xlsx)")
    .action(async (portfolio: string, flags: PackFlags) => (await import("./pack.ts")).makePack(portfolio, flags));
}
