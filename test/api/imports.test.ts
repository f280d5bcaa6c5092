import { beforeAll, describe, expect, it } from "vitest";
import { workbook } from "../files/support.ts";
import { useServer } from "../support/server.ts";

const server = useServer({ OBLIGO_MAX_ROWS: "12000" });

const IMPORT = `mutation ($file: FileInput!, $dryRun: Boolean! = false, $scale: ID! = "sp-letter") {
  importRatingHistory(scale: $scale, file: $file, dryRun: $dryRun) { rowsRead rowsStored warnings columns { field header } }
}`;
const events = (...rows) => ({ text: ["obligor,date,rating", ...rows].join("\n") });
const load = async (file, dryRun) => (await server.ask(IMPORT, { file, dryRun })).importRatingHistory;
const obligor = async (id) =>
  (await server.ask(`{ obligor(id: "${id}") { name sector history { date rating symbol overruled } } }`)).obligor;

describe("importRatingHistory", () => {
  it("stores every record, and changes nothing the second time", async () => {
    const text = [
      "Issuer ID;Issuer;Sector;Rating Date;Rating",
      'h1;"Société ""A\\"" {x}";Banks;13.01.2020;Baa3',
      "h1;;;13.01.2020;BB",
      "h1;;;01.02.2021;WR",
    ].join("\n");
    const report = await load({ text });
    expect(report).toMatchObject({ rowsRead: 3, rowsStored: 3 });
    expect(report.columns).toContainEqual({ field: "obligor", header: "Issuer ID" });
    expect(await obligor("h1")).toEqual({
      name: 'Société "A\\" {x}',
      sector: "Banks",
      history: [
        { date: "2020-01-13", rating: "BB", symbol: "BB", overruled: ["Baa3"] },
        { date: "2021-02-01", rating: null, symbol: "WR", overruled: [] },
      ],
    });
    expect(await load({ text })).toEqual({ ...report, rowsStored: 0 });
  });

  it("lets a later import replace a day, even a default, and a dry run foretell it", async () => {
    await load({ text: "obligor,name,sector,date,rating\nh2,Two,Oil,2020-01-01,D\nh2,,,2019-01-01,A" });
    const file = { text: "obligor,sector,date,rating\nh2,Gas,2020-01-01,B\nh2,,2019-01-01,A\nh3,,2020-01-01,A" };
    const foretold = await load(file, true);
    expect(await obligor("h3")).toBeNull();
    expect(await load(file)).toEqual(foretold);
    expect(foretold.rowsStored).toBe(2);
    expect(foretold.warnings).toEqual([
      expect.stringContaining('stored default: "h2" on 2020-01-01'),
      expect.stringMatching(/replaces.*: 1/),
      expect.stringMatching(/sector.*: 1/),
    ]);
    expect(await obligor("h2")).toMatchObject({
      name: "Two",
      sector: "Gas",
      history: [{ rating: "A" }, { rating: "B" }],
    });
  });

  it("stores nothing of a file with a bad row, or on an unknown scale", async () => {
    const file = events("h4,2020-01-01,A", "h4,2021-01-01,Q9");
    expect(await server.refusal(IMPORT, { file })).toMatch(/^BAD_USER_INPUT.*line 3.*"Q9"/s);
    expect(await server.refusal(IMPORT, { file, scale: "none" })).toMatch(/^NOT_FOUND/);
    expect(await obligor("h4")).toBeNull();
  });

  it("stores each record once when two imports run at once", async () => {
    const rows = Array.from({ length: 12_000 }, (_, row) => `many${row >> 2},202${row & 3}-01-01,A`);
    const reports = await Promise.all([load(events(...rows)), load(events(...rows.toReversed()))]);
    expect(reports.map(({ rowsStored }) => rowsStored).sort()).toEqual([0, 12_000]);
    const file = events(...rows, "more,2020-01-01,A");
    expect(await server.refusal(IMPORT, { file })).toMatch(/^LIMIT_EXCEEDED.*OBLIGO_MAX_ROWS/);
  });
});

describe("importPortfolio", () => {
  const BOOK = `mutation ($file: FileInput!) {
    importPortfolio(key: "book", file: $file) { version exposure warnings positions { nodes { obligor recovery } } }
  }`;

  it("stores the names of obligors and guarantors, and says when it changes one", async () => {
    const text = (name) => `Customer ID,Customer Name,EAD,Guarantor ID,Guarantor Name\nn1,${name},1,n3,Fund\nn2,,1,,`;
    const store = async (name) => {
      const { importPortfolio } = await server.ask(
        `mutation ($file: FileInput!) { importPortfolio(key: "named", file: $file) { warnings } }`,
        { file: { text: text(name) } },
      );
      return importPortfolio.warnings.join();
    };
    await server.ask(`mutation { saveObligor(id: "n2", name: "Kept") { id } }`);
    expect(await store("Acme")).not.toContain("changes");
    expect(await store("Acme plc")).toContain("whose name the file changes: 1");
    const { portfolio } = await server.ask(`{ portfolio(key: "named") {
      network(model: {}) { nodes { id name } }
      risk(input: { model: {}, numerics: { paths: 100 } }) { contributions(level: 0.5, by: OBLIGOR) { name obligorName } }
    } }`);
    expect(portfolio.network.nodes).toContainEqual({ id: "n3", name: "Fund" });
    expect(portfolio.risk.contributions).toContainEqual({ name: "n1", obligorName: "Acme plc" });
    expect(portfolio.risk.contributions).toContainEqual({ name: "n2", obligorName: "Kept" });
  });

  it("gives names beside guarantees and large exposures, but not an obligor's to a group with its id", async () => {
    const text = "obligor,name,exposure,pd,group,guarantor\nw1,Mill,90,0.1,,w2\nw2,Port,10,0.1,w2,";
    const { importPortfolio } = await server.ask(
      `mutation ($text: String!) { importPortfolio(key: "backed", file: { text: $text }) {
        guaranteeValues(input: { model: {}, numerics: { paths: 100 } }) { rows { debtorName guarantorName } }
        largeExposures(tier1: 100) { name obligorName }
      } }`,
      { text },
    );
    expect(importPortfolio.guaranteeValues.rows).toEqual([{ debtorName: "Mill", guarantorName: "Port" }]);
    expect(importPortfolio.largeExposures).toEqual([
      { name: "w2", obligorName: null },
      { name: "w1", obligorName: "Mill" },
    ]);
  });

  it("stores the reporting date of the file, unless another is given", async () => {
    const DATED = `mutation ($file: FileInput!, $day: Date) {
      importPortfolio(key: "dated", file: $file, reportingDate: $day) { reportingDate reportingDateTime warnings }
    }`;
    const file = { text: "obligor,exposure,reporting date\na,1,31.12.2025\nb,1,31.12.2025" };
    expect((await server.ask(DATED, { file })).importPortfolio).toEqual({
      reportingDate: "2025-12-31",
      reportingDateTime: "2025-12-31T00:00:00.000Z",
      warnings: [],
    });
    expect((await server.ask(DATED, { file, day: "2026-01-02" })).importPortfolio).toMatchObject({
      reportingDate: "2026-01-02",
      warnings: [expect.stringContaining("2025-12-31")],
    });
    const saved = await server.ask(`mutation {
      savePortfolio(key: "dated", positions: [{ obligor: "a", exposure: 1 }], reportingDate: "2026-02-01") { reportingDate }
    }`);
    expect(saved.savePortfolio.reportingDate).toBe("2026-02-01");
  });

  it("stores a workbook's positions with the warnings, or nothing", async () => {
    expect(await server.refusal(BOOK, { file: { text: "obligor,exposure\na,1\nb,-1" } })).toMatch(/line 3: exposure/);
    const rows = [
      ["Name", "EAD", "LGD"],
      ["a", 1.125, 55],
      ["Total", 1.125],
    ];
    const file = { base64: workbook({ rows }).toString("base64"), units: [{ header: "LGD", unit: "PERCENT" }] };
    expect((await server.ask(BOOK, { file })).importPortfolio).toEqual({
      version: 1,
      exposure: 1.125,
      warnings: [expect.stringContaining("totals: line 3"), expect.stringContaining('"EAD" as exposure')],
      positions: { nodes: [{ obligor: "a", recovery: 0.45 }] },
    });
  });
});

describe("importLinks", () => {
  const LINKS = `mutation ($key: ID!, $file: FileInput!, $replace: Boolean! = false) {
    importLinks(key: $key, file: $file, replace: $replace) {
      version warnings definition { recovery links { source target effect { multiplier } } }
    }
  }`;
  const file = (...rows) => ({ text: ["source,target,multiplier", ...rows].join("\n") });
  const saveModel = (key) => server.ask(`mutation { saveModel(key: "${key}", model: {recovery: [0.3]}) { version } }`);
  const linksOf = ({ definition }) =>
    definition.links.map((link) => `${link.source}${link.target}${link.effect.multiplier}`);
  beforeAll(() => load(events("x,2020-01-01,A", "y,2020-01-01,A", "z,2020-01-01,A")));

  it("adds to the model's links, never twice, or replaces them", async () => {
    await saveModel("net");
    await server.ask(LINKS, { key: "net", file: file("x,y,2", "y,z,3") });
    const { importLinks: added } = await server.ask(LINKS, { key: "net", file: file("x,y,4", "z,x,5") });
    expect(linksOf(added)).toEqual(["yz3", "xy4", "zx5"]);
    expect(added).toMatchObject({ version: 3, definition: { recovery: [0.3] } });
    expect(added.warnings).toContainEqual(expect.stringMatching(/replaces.*: 1/));
    const { importLinks: replaced } = await server.ask(LINKS, { key: "net", file: file("y,x,6"), replace: true });
    expect(linksOf(replaced)).toEqual(["yx6"]);
  });

  it("refuses unknown obligors by line, and an unknown model", async () => {
    await saveModel("strict");
    const unknown = file("x,y,2", "x,nobody,2");
    expect(await server.refusal(LINKS, { key: "strict", file: unknown })).toMatch(
      /line 3, column "target", value "nobody"/,
    );
    expect(await server.refusal(LINKS, { key: "none", file: unknown })).toMatch(/^NOT_FOUND/);
  });

  it("loses no link that it reported as stored when imports run at once", async () => {
    await saveModel("busy");
    const rows = ["x,y,2", "y,z,2", "z,x,2"];
    const replies = await Promise.all(rows.map((row) => server.send(LINKS, { key: "busy", file: file(row) })));
    const refusals = replies.flatMap(({ errors = [] }) => errors.map(({ extensions }) => extensions.code));
    expect(refusals.filter((code) => code !== "CONFLICT")).toEqual([]);
    const { model } = await server.ask(`{ model(key: "busy") { definition { links { source } } } }`);
    expect(model.definition.links).toHaveLength(rows.length - refusals.length);
  });
});

describe("previewFile", () => {
  const PREVIEW = `query ($kind: FileKind!, $file: FileInput!, $scale: ID, $unit: MatrixUnit) {
    previewFile(kind: $kind, file: $file, scale: $scale, unit: $unit) {
      problem sheets headers fields columns { field header } rowsRead warnings
      badRowCount badRows { line header value message }
    }
  }`;
  const preview = async (kind, text, rest) =>
    (await server.ask(PREVIEW, { kind, file: { text }, ...rest })).previewFile;

  it("gives bad rows as data, with the import's own message", async () => {
    const file = events("p,2020-01-01,A", "p,2021-01-01,Q9");
    const result = await preview("HISTORY", file.text, { scale: "sp-letter" });
    expect(result).toMatchObject({
      rowsRead: 2,
      badRowCount: 1,
      badRows: [{ line: 3, header: "rating", value: "Q9" }],
    });
    expect(await server.refusal(IMPORT, { file })).toBe(`BAD_USER_INPUT: ${result.problem}`);
  });

  it("gives what is needed to map a column", async () => {
    expect(await preview("PORTFOLIO", "Name,Size\na,1")).toMatchObject({
      problem: expect.stringContaining("no column for the exposure"),
      headers: ["Name", "Size"],
      fields: expect.arrayContaining(["exposure", "lgd"]),
      columns: [{ field: "obligor", header: "Name" }],
    });
  });

  it("checks a matrix's sums", async () => {
    const text = ",A,B,D\nA,0.9,0.1,0\nB,0.3,0.8,0.1";
    expect((await preview("MATRIX", text)).problem).toContain('"B" (120%)');
    expect(await preview("MATRIX", text, { unit: "COUNTS", scale: "sp-letter" })).toMatchObject({
      problem: null,
      warnings: [expect.stringContaining("not whole"), expect.stringContaining("scale was not used")],
    });
  });

  it("needs a model for links", async () => {
    expect(await server.refusal(PREVIEW, { kind: "LINKS", file: { text: "" } })).toContain("model is needed");
  });
});

describe("a bank's own grades", () => {
  const text = "obligor,2019,2020,2021\ng1,R1,R2,R10\ng2,R10,R11,\ng3,R2,,";
  const roles = { defaultRatings: ["R11"], withdrawLeavers: true };
  const PREVIEW = "query ($file: FileInput!) { previewFile(kind: HISTORY, file: $file) { ratings problem } }";
  const stored = async () => (await server.ask(`{ ratingScale(key: "grades") { ratings } }`)).ratingScale;

  it("get a scale only once the proposed order is confirmed", async () => {
    const { ratings: ratingOrder, problem } = (await server.ask(PREVIEW, { file: { text, ...roles } })).previewFile;
    expect([ratingOrder, problem]).toEqual([["R1", "R2", "R10", "R11"], null]);
    const request = (more, dryRun) => ({ scale: "grades", file: { text, ...roles, ...more }, dryRun });
    expect(await server.refusal(IMPORT, request({}))).toMatch(/NOT_FOUND.*ratingOrder: R1, R2, R10, R11/);
    expect(await server.refusal(IMPORT, request({ ratingOrder: ["R1", "R2"] }))).toContain('"R10"');
    await server.ask(IMPORT, request({ ratingOrder }, true));
    expect(await stored()).toBeNull();

    await server.ask(IMPORT, request({ ratingOrder }));
    expect(await stored()).toEqual({ ratings: ratingOrder });
    expect((await obligor("g3")).history.map(({ rating }) => rating)).toEqual(["R2", null]);
    expect(await server.refusal(IMPORT, request({ ratingOrder: ["R2", "R1", "R10"] }))).toMatch(/^CONFLICT/);
  });
});
