import type { View } from "../../navigation.ts";
import { QuotedView } from "./quoted.tsx";
import { StandardCdsView } from "./standard-cds.tsx";
import { PricingView } from "./view.tsx";

export const PRICING_VIEWS: View[] = [
  { path: "pricing", title: "From ratings", Content: PricingView },
  { path: "quotes", title: "From quotes", Content: QuotedView },
  { path: "cds", title: "Standard CDS", Content: StandardCdsView },
];
