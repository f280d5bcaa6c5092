// What can be checked without a Docker engine: the image's files, and the compose file's commands and settings.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { parse } from "yaml";
import { readSettings } from "../src/server/settings.ts";
import { scratchFolder, serveProcess } from "./support/process.ts";
import { newDatabase } from "./support/server.ts";

const dockerfile = readFileSync("Dockerfile", "utf8");
// Compose fills in variables after parsing, so they stay text.
const fillIn = (_, value) =>
  typeof value === "string" ? value.replace(/\$\{\w+:(?:-([^}]*)|\?[^}]*)\}/g, (_, usual) => usual ?? "secret") : value;
const { services } = parse(readFileSync("docker-compose.yml", "utf8"), fillIn, { merge: true });

const image = scratchFolder();
const main = join(image, JSON.parse(/^ENTRYPOINT (.*)/m.exec(dockerfile)[1])[1]);

beforeAll(() => {
  for (const [, path] of dockerfile.matchAll(/^COPY --from=build \/app\/(\S+)/gm)) {
    if (path === "node_modules") symlinkSync(resolve(path), join(image, path), "junction");
    else cpSync(path, join(image, path), { recursive: true });
  }
});
afterAll(() => rmSync(image, { recursive: true }));

it.each(["server", "worker"])("gives the %s a command that exists and settings that point at Postgres", (name) => {
  const { command, environment } = services[name];
  expect(spawnSync(process.execPath, [main, ...command, "--help"], { encoding: "utf8" }).stdout).toContain(
    `Usage: obligo ${command[0]}`,
  );
  const { hostname, username, password } = new URL(readSettings(environment).databaseUrl);
  expect(services[hostname].environment).toEqual({ POSTGRES_USER: username, POSTGRES_PASSWORD: password });
});

it("serves the example from the files that the image holds", async () => {
  const server = await serveProcess(
    { ...services.server.environment, DATABASE_URL: await newDatabase("template0") },
    [],
    main,
  );
  try {
    expect(server.output.stdout).toMatch(/Expected loss +[\d,]+.*Value at risk.*Expected shortfall/s);
    expect((await server.ask(`{ portfolio(key: "example-book") { obligorCount } }`)).portfolio.obligorCount).toBe(2000);
  } finally {
    await server.stop();
  }
});
