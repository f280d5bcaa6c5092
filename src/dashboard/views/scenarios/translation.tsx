import { useDependence, useModelAssumptions } from "../../components/assumptions.tsx";
import { Figure, Figures } from "../../components/figures.tsx";
import { Loading } from "../../components/notices.tsx";
import type { BookProps } from "../../components/risk-fields.tsx";
import { format, PERCENT, PLAIN } from "../../format.ts";
import { defaultRateGiven, matchingFactor } from "./matching-factor.ts";

interface TranslationProps extends Omit<BookProps, "catalogue"> {
  /** Its values, in words. */
  forecast: string;
  /** The forecast's common factor, and the correlation that was estimated with it. */
  factor: number;
  correlation: number;
  periods: { obligors: number; defaults: number }[];
}

/** Offers a forecast as a factor of the book's own copula, since a what-if must leave the base case alone. */
export function Translation({ inputs, settings, forecast, factor, correlation, periods }: TranslationProps) {
  const own = useModelAssumptions(settings.model);
  const foundFor = useDependence(settings);
  const copula = settings.dependence.copula ?? own.copula;
  if (!copula && !own.dependence) return <Loading />;
  const total = (field: "obligors" | "defaults") => periods.reduce((sum, period) => sum + period[field], 0);
  const usual = total("defaults") / total("obligors");
  const stressed = defaultRateGiven({ correlation, sectorCorrelation: 1 }, usual)(factor);
  const matching = copula ? matchingFactor(copula, usual, stressed) : undefined;
  return (
    <>
      <Figures>
        <Figure label="Default rate in the forecast" note={`Against a past mean of ${format(usual, PERCENT)}`}>
          {format(stressed, PERCENT)}
        </Figure>
        {copula && matching !== undefined && (
          <Figure label="Common factor for this book" note={foundFor}>
            {format(matching, PLAIN)}
          </Figure>
        )}
      </Figures>
      {!copula || matching === undefined ? (
        <p className="notice">
          No common factor gives this default rate under the book’s “Dependence”. That needs a copula whose correlations
          are above 0. Without one, raise “Downgrade and default rates” instead.
        </p>
      ) : (
        <>
          <p className="hint">
            A factor of {format(factor, PLAIN)} under the estimated correlation moves the mean default rate as far as{" "}
            {format(matching, PLAIN)} does under the book’s own dependence, which stays as it is.{" "}
            {!settings.dependence.copula &&
              own.hasSectorCorrelations &&
              "Sectors with a correlation of their own move more or less than that. "}
            Under another dependence, a warning asks you to find the factor again.
          </p>
          <p>
            <button
              className="primary"
              onClick={() => inputs.set({ commonFactor: matching.toFixed(3), forecast, foundFor })}
            >
              Use the factor for this book
            </button>
          </p>
        </>
      )}
    </>
  );
}
