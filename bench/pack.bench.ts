// The table of obligors and the pack, through the API. OBLIGORS sets the size of the made-up book.
import { until } from "../test/support/sweeps.ts";
import { AS_OF, GENERATOR, madeUpObligors } from "./portfolio-books.ts";
import { medianSeconds, report, timed, withServer } from "./support.ts";

const OBLIGORS = Number(process.env.OBLIGORS ?? 100_000);
const risk = { model: { generator: GENERATOR, copula: { correlation: 0.2 } }, numerics: { paths: 10_000 } };

const rows = madeUpObligors(OBLIGORS).map(
  ({ obligor, exposure, rating }, place) => `${obligor},Company ${place},Sector ${place % 20},${rating},${exposure}\n`,
);

await withServer(async (server) => {
  await server.ask(
    `mutation ($text: String!) { importPortfolio(key: "book", file: { text: $text }, reportingDate: "${AS_OF}") { key } }`,
    { text: `obligor,name,sector,rating,exposure\n${rows.join("")}` },
  );
  const page = (window: string) =>
    server.ask(
      `query ($risk: RiskInput!) { portfolio(key: "book") { obligorTable(input: $risk) {
        page(${window}) { total { obligorCount } rows { id name shortfall allowance } } } } }`,
      { risk },
    );
  report(`The first page of ${OBLIGORS} obligors`, await timed(() => page("first: 100")), "s");
  for (const window of ["sortBy: SHORTFALL", "sortBy: NAME", `filter: { search: "company 12" }`]) {
    report(`Another page, ${window}`, await medianSeconds((round) => page(`${window}, offset: ${100 * round}`)), "s");
  }

  const makePack = async () => {
    const input = { portfolio: "book", risk };
    const { id } = (await server.ask("mutation ($input: PackInput!) { startPack(input: $input) { id } }", { input }))
      .startPack;
    await until(async () => {
      const { job } = await server.ask(`{ job(id: "${id}") { finishedAt error { message } } }`);
      if (job.error) throw new Error(job.error.message);
      return job.finishedAt;
    });
  };
  report("The pack", await timed(makePack), "s");
});
