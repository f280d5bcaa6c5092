import { bookView } from "../../components/book-view.tsx";
import type { View } from "../../navigation.ts";
import { Scenarios } from "../scenarios/view.tsx";
import { SweepsView } from "./view.tsx";

export const STRESS_VIEWS: View[] = [
  {
    path: "scenarios",
    title: "Scenarios",
    Content: bookView(
      "Scenarios",
      "What a default or a downturn would cost, and what it would take to lose a given amount.",
      Scenarios,
    ),
  },
  { path: "sweeps", title: "Sweeps", Content: SweepsView },
];
