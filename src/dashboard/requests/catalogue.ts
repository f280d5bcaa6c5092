import { useQuery } from "@tanstack/react-query";
import { send } from "./client.ts";
import { graphql } from "./graphql.ts";
import { answers } from "./hooks.ts";

const CALLER = graphql(`
  query Caller {
    storedData {
      hasExamples
      hasOwnData
    }
    viewer {
      name
      role
    }
    server {
      limits {
        setting
        value
      }
    }
  }
`);

const STORED = graphql(`
  query Stored($first: Int) {
    portfolios(latestOnly: true, first: $first) {
      nodes {
        key
        version
        createdAt
        positionCount
        reportingDate
        currency
      }
    }
    portfolioVersions: portfolios(first: $first) {
      nodes {
        key
        version
        reportingDate
        currency
      }
    }
    calibrations(latestOnly: true, first: $first) {
      nodes {
        key
        version
        createdAt
      }
    }
    models(latestOnly: true, first: $first) {
      nodes {
        key
        version
        createdAt
      }
    }
    scenarioSets(latestOnly: true, first: $first) {
      nodes {
        key
      }
    }
    ratingScales(first: $first) {
      nodes {
        key
      }
    }
  }
`);

export interface Stored {
  key: string;
  /** The latest. */
  version: number;
  createdAt: string;
}

const newestFirst = <Item extends Stored>({ nodes }: { nodes: Item[] }) =>
  nodes.toSorted((a, b) => b.createdAt.localeCompare(a.createdAt));

async function readCatalogue() {
  const { viewer, server, storedData } = await send(CALLER, {});
  const limit = (name: string) => server.limits.find(({ setting }) => setting === name)?.value;
  const stored = await send(STORED, { first: limit("OBLIGO_MAX_PAGE_SIZE") });
  return {
    ...storedData,
    viewer,
    mayWrite: viewer.role !== "READER",
    largestFileBytes: limit("OBLIGO_MAX_FILE_BYTES") ?? Infinity,
    portfolios: stored.portfolios.nodes.toSorted((a, b) => b.positionCount - a.positionCount),
    portfolioVersions: stored.portfolioVersions.nodes,
    calibrations: newestFirst(stored.calibrations),
    models: newestFirst(stored.models),
    scenarioSets: stored.scenarioSets.nodes.map(({ key }) => key),
    scales: stored.ratingScales.nodes.map(({ key }) => key),
  };
}

/** Who is looking, and what there is to choose from. The first of each list is what a view opens with. */
export type Catalogue = Awaited<ReturnType<typeof readCatalogue>>;

/** For what a job has stored, which no write of this page announces. */
export const refreshCatalogue = () => void answers.invalidateQueries({ queryKey: ["catalogue"] });

export const useCatalogue = () => useQuery({ queryKey: ["catalogue"], queryFn: readCatalogue });
