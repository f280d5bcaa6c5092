// Lets a worker thread load TypeScript, when Obligo runs from source. `--import tsx` acts on the main thread only.
import { register } from "tsx/esm/api";

register();
