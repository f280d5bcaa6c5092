import type { ComponentType } from "react";
import type { Catalogue } from "./requests/catalogue.ts";
import { CalibrationsView } from "./views/calibrations/view.tsx";
import { EstimationView } from "./views/estimation/view.tsx";
import { ImportView } from "./views/import/view.tsx";
import { ModelsView } from "./views/models/view.tsx";
import { PORTFOLIO_VIEWS } from "./views/risk/views.tsx";
import { PRICING_VIEWS } from "./views/pricing/views.ts";
import { STRESS_VIEWS } from "./views/sweeps/views.ts";

export interface View {
  /** In the address, after #/. */
  path: string;
  title: string;
  Content: ComponentType<{ catalogue: Catalogue }>;
}

/** An entry of the menu. Its views, if there are several, are tabs under it. */
export interface Section {
  title: string;
  views: View[];
  /** The views of a book keep each other's inputs, so that they show one book under one model. */
  isOfBook?: boolean;
}

export const SECTIONS: Section[] = [
  { title: "Portfolio", views: PORTFOLIO_VIEWS, isOfBook: true },
  { title: "Stress", views: STRESS_VIEWS, isOfBook: true },
  { title: "Pricing", views: PRICING_VIEWS },
  {
    title: "Models",
    views: [
      { path: "calibrations", title: "Calibrations", Content: CalibrationsView },
      { path: "estimation", title: "Estimation", Content: EstimationView },
      { path: "models", title: "Editor", Content: ModelsView },
    ],
  },
  { title: "Import", views: [{ path: "import", title: "Import", Content: ImportView }] },
];
