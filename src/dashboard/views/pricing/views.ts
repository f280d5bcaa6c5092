import type { View } from "../../navigation.ts";
import { PricingView } from "./view.tsx";

export const PRICING_VIEWS: View[] = [{ path: "pricing", title: "Pricing", Content: PricingView }];
