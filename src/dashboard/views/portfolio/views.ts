import type { View } from "../../navigation.ts";
import { PortfolioView } from "./view.tsx";

export const PORTFOLIO_VIEWS: View[] = [{ path: "portfolio", title: "Risk", Content: PortfolioView }];
