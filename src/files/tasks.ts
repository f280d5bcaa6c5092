// The readers as worker threads call them: with one argument.
import { readPositionsFile } from "./positions.ts";
import type { FileLimits, FileSource } from "./source.ts";

export interface FileTask {
  file: FileSource;
  limits: FileLimits;
}

export const readPositions = ({ file, limits }: FileTask) => readPositionsFile(file, limits);
