import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Top to bottom. A layer may import only from the layers after it. */
const SERVER_LAYERS = ["cli", "library", "server", "api", "services", "jobs", "compute", "store", "files"];
const ENGINE_LAYERS = [
  "portfolio",
  "calibration",
  "libor",
  "outlook",
  "pricing",
  "simulation",
  "model",
  "dates",
  "numerics",
  "common",
];
const LAYERS = [...SERVER_LAYERS, ...ENGINE_LAYERS];

const importsFrom = (layers) => `^(\\.\\./)+(${layers.join("|")})/`;
const forbid = (files, patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

const layerRules = LAYERS.map((layer, index) =>
  forbid(
    [`src/${layer}/**`],
    [
      {
        regex: importsFrom(["dashboard", ...LAYERS.slice(0, index)]),
        message: `${layer} may import only from the layers below it. See docs/architecture.md.`,
      },
      ...(ENGINE_LAYERS.includes(layer)
        ? [
            {
              regex: "^(graphql|type-graphql|@apollo/|@prisma/|pg$|express|piscina|pino)",
              message: "Engines take and return plain data: no GraphQL, database or threads.",
            },
          ]
        : []),
    ],
  ),
);

export default defineConfig(
  globalIgnores(["dist", "**/generated"]),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ["error", "smart"] } },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["src/**/assembly/**"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  layerRules,
  {
    files: ["src/**"],
    ignores: ["src/store/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        { selector: "Identifier[name=/^\\$(query|execute)Raw/]", message: "Raw SQL lives in src/store." },
      ],
    },
  },
  forbid(["src/dashboard/**"], [{ regex: importsFrom(LAYERS), message: "The dashboard talks GraphQL only." }]),
);
