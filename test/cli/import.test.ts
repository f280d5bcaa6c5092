import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Progress } from "../../src/cli/progress.ts";
import { scratchFolder, startObligo } from "../support/process.ts";
import { newDatabase, startTestServer } from "../support/server.ts";

const folder = scratchFolder();
const environment = { OBLIGO_THREADS: "1", OBLIGO_MAX_ROWS: "1" };
let server;

beforeAll(async () => {
  environment.DATABASE_URL = await newDatabase();
  server = await startTestServer(environment);
});

afterAll(async () => {
  await server.close();
  rmSync(folder, { recursive: true });
});

const run = (...args) => startObligo(["import", ...args], environment).ended;

describe("obligo import", () => {
  it("names the flags that settle a history, and is free of the limit on rows", async () => {
    const path = join(folder, "events.csv");
    writeFileSync(path, "Who,date,rating,agency\na,01/02/2020,A,S&P\na,01/02/2020,B,Fitch\nb,01/03/2020,B,S&P");
    const command = ["history", path, "--scale", "sp-letter"];
    const refused = await run(...command);
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('in --columns, as "obligor=…"') });
    command.push("--columns", "obligor=Who", "--filter", "agency=S&P", "--date-order", "day-first");
    expect((await run(...command, "--dry-run")).stdout).toBe("Read 2 rows, of which 2 are new. Nothing was stored.\n");
    expect((await run(...command)).stdout).toBe("Read 2 rows and stored 2.\n");
    const { obligor } = await server.ask(`{ obligor(id: "a") { history { date rating } } }`);
    expect(obligor.history).toEqual([{ date: "2020-02-01", rating: "A" }]);
  });

  it("proposes a new scale, and creates it in the order that is confirmed", async () => {
    const path = join(folder, "panel.csv");
    writeFileSync(path, "obligor,2019,2020\np,2,10\nq,1,");
    const command = ["history", path, "--scale", "own", "--default-ratings", "10"];
    expect((await run(...command)).stderr).toContain("--rating-order: 1, 2, 10");
    expect(await run(...command, "--rating-order", "1,2,10", "--withdraw-leavers")).toMatchObject({ code: 0 });
    const { obligor } = await server.ask(`{ obligor(id: "q") { history { rating } } }`);
    expect(obligor.history).toEqual([{ rating: "1" }, { rating: null }]);
  });

  it("loads the example's matrix, book and links", async () => {
    const fit = ["--key", "sp", "--method", "diagonal-adjustment"];
    expect((await run("matrix", "examples/data/sp_matrix.csv", ...fit)).stdout).toContain('calibration "sp" version 1');
    await server.ask(`mutation { saveModel(key: "net", model: {calibration: "sp"}) { version } }`);
    const links = ["links", "examples/data/supply_links.csv", "--key", "net"];
    expect(await run(...links, "--dry-run")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("No such obligor"),
    });
    expect((await run("portfolio", "examples/data/loan_book.csv", "--key", "book")).stdout).toContain("2531 positions");
    expect((await run(...links)).stdout).toBe('Stored model "net" version 2.\n');
    expect(await server.ask(`{ calibration(key: "sp") { method } }`)).toEqual({
      calibration: { method: "DIAGONAL_ADJUSTMENT" },
    });
  });

  it.each([
    [["missing.csv"], "Cannot read missing.csv"],
    [["x.csv", "--reporting-date", "31.12.2025"], "YYYY-MM-DD"],
    [["x.csv", "--units", "pd=dozen"], "fraction, percent, basis-points"],
  ])("refuses %j", async (args, message) => {
    expect(await run("portfolio", "--key", "k", ...args)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
  });

  it("draws progress on a terminal only", () => {
    const drawn = [];
    for (const isTTY of [true, false]) new Progress({ isTTY, write: (text) => drawn.push(text) }).show("Storing", 0.5);
    expect(drawn).toEqual([expect.stringMatching(/Storing \[#{15}-{15}\] 50%$/)]);
  });
});
