import type { View } from "../../navigation.ts";
import { SweepsView } from "./view.tsx";

export const STRESS_VIEWS: View[] = [{ path: "sweeps", title: "Sweeps", Content: SweepsView }];
