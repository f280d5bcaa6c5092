import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { answers } from "./api/hooks.ts";
import { App } from "./app.tsx";

createRoot(document.getElementById("app")!).render(
  <QueryClientProvider client={answers}>
    <App />
  </QueryClientProvider>,
);
