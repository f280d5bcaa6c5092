import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { App } from "./app.tsx";
import { answers } from "./requests/hooks.ts";

createRoot(document.getElementById("app")!).render(
  <QueryClientProvider client={answers}>
    <App />
  </QueryClientProvider>,
);
