import { defineConfig } from "vitest/config";

export default defineConfig({
  // Without this, the package's ESM and CommonJS builds both load and reject each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/postgres.ts"],
    setupFiles: ["test/support/seed-properties.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
