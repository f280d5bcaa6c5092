import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  logLevel: "warn",
  build: {
    outDir: "../../dist/public",
    // GraphiQL is in the same folder.
    emptyOutDir: false,
    reportCompressedSize: false,
    // In kB: room for React and ECharts in one file.
    chunkSizeWarningLimit: 1200,
    // TanStack Query's "use client" lines mean something only to a server that renders React.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});
