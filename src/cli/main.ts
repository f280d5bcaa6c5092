#!/usr/bin/env node
// Each command loads its code when it runs, so that --help answers at once.
import { Option, program } from "commander";
import { PROGRAM_VERSION } from "../store/package-files.ts";
import { addImportCommands } from "./import-commands.ts";
import { addPackCommand } from "./pack-command.ts";
import type { ServeOptions } from "./serve.ts";

// Otherwise graphql and Express run their slower checks for developers.
process.env.NODE_ENV ??= "production";

program
  .name("obligo")
  .description("A credit-risk server. Settings come from the environment: see docs/operations.md.")
  .version(PROGRAM_VERSION);

program
  .command("serve")
  .description("serve the API and the dashboard")
  .option("--no-examples", "leave an empty database empty")
  .option("--no-worker", "leave sweeps to `obligo worker`")
  .action(async (options: ServeOptions) => (await import("./serve.ts")).serve(options));

program
  .command("worker")
  .description("work on sweeps, on any machine that reaches the database")
  .action(async () => (await import("./worker.ts")).work());

addImportCommands(program);
addPackCommand(program);

program
  .command("examples")
  .description("manage the made-up examples")
  .command("remove")
  .description("delete the examples, so that they do not come back")
  .option("--with-dependents", "also delete your own models and runs that are built on them")
  .action(async (options: { withDependents?: boolean }) => (await import("./examples.ts")).remove(options));

const key = program.command("key").description("make, list and revoke API keys");
key
  .command("create <name>")
  .description("make a key and print its secret, which is shown only this once")
  .addOption(
    new Option("--role <role>", "what it may do").choices(["reader", "analyst", "administrator"]).makeOptionMandatory(),
  )
  .action(async (name: string, { role }: { role: string }) => (await import("./key.ts")).create(name, role));
key
  .command("list")
  .description("list the keys")
  .action(async () => (await import("./key.ts")).list());
key
  .command("revoke <name>")
  .description("refuse a key from now on")
  .action(async (name: string) => (await import("./key.ts")).revoke(name));

program
  .command("backup <file>")
  .description("write all stored data to a file; the server may keep running")
  .action(async (file: string) => (await import("./backup.ts")).backUpTo(file));
program
  .command("restore <file>")
  .description("fill a new database from a backup")
  .action(async (file: string) => (await import("./backup.ts")).restoreFrom(file));

try {
  await program.parseAsync();
} catch (error) {
  console.error(`obligo: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
