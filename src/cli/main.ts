#!/usr/bin/env node
// Each command loads its code when it runs, so that --help answers at once.
import { program } from "commander";
import { PROGRAM_VERSION } from "../store/package-files.ts";
import type { ServeOptions } from "./serve.ts";

program
  .name("obligo")
  .description("A credit-risk server. Settings come from the environment: see docs/operations.md.")
  .version(PROGRAM_VERSION);

program
  .command("serve")
  .description("serve the API and the dashboard")
  .option("--no-examples", "leave an empty database empty")
  .action(async (options: ServeOptions) => (await import("./serve.ts")).serve(options));

try {
  await program.parseAsync();
} catch (error) {
  console.error(`obligo: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
