import { OWN_PDS } from "../../components/model-field.tsx";
import type { RiskSettings } from "../../components/risk-fields.tsx";
import { useLiveRatings } from "../pricing/market.ts";

/** The ratings that the book's obligors can have, from best to worst. None if it is measured by its own PDs. */
export const useBookRatings = ({ model }: RiskSettings): string[] =>
  useLiveRatings(model.choice === OWN_PDS ? undefined : model).data ?? [];
