import { useEffect, useRef, type ComponentType } from "react";
import { useAddress } from "./address.ts";
import { KeyPrompt } from "./components/key-prompt.tsx";
import { Empty, Failure, FaultBoundary, Loading } from "./components/notices.tsx";
import icon from "./icon.svg";
import { useCatalogue, type Catalogue } from "./requests/catalogue.ts";
import { apiKey } from "./requests/key.ts";
import { CalibrationsView } from "./views/calibrations/view.tsx";
import { ImportView } from "./views/import/view.tsx";
import { PortfolioView } from "./views/portfolio/view.tsx";
import { PricingView } from "./views/pricing/view.tsx";
import { SweepsView } from "./views/sweeps/view.tsx";

interface View {
  path: string;
  title: string;
  Content: ComponentType<{ catalogue: Catalogue }>;
}

const VIEWS: View[] = [
  { path: "portfolio", title: "Portfolio", Content: PortfolioView },
  { path: "calibrations", title: "Calibrations", Content: CalibrationsView },
  { path: "pricing", title: "Pricing", Content: PricingView },
  { path: "sweeps", title: "Sweeps", Content: SweepsView },
  { path: "import", title: "Import", Content: ImportView },
];

export function App() {
  const { path, search } = useAddress();
  const view = path ? VIEWS.find((known) => known.path === path) : VIEWS[0];
  const { data: catalogue, error, refetch } = useCatalogue();
  const { refused, secret } = apiKey.use();
  // Going back to a view finds its inputs as they were left.
  const lastSearches = useRef(new Map<View, string>());
  useEffect(() => {
    if (view) lastSearches.current.set(view, search);
    document.title = `${view?.title ?? "Not found"} · Obligo`;
  }, [view, search]);

  function content() {
    if (refused) return <KeyPrompt />;
    if (error) return <Failure error={error} retry={() => void refetch()} />;
    if (!catalogue) return <Loading />;
    if (!view) return <Empty title="There is no such view">Choose one from the menu.</Empty>;
    return (
      <FaultBoundary key={view.path}>
        <view.Content catalogue={catalogue} />
      </FaultBoundary>
    );
  }

  return (
    <>
      <header className="masthead">
        <span className="brand">
          <img src={icon} alt="" /> Obligo
        </span>
        <nav aria-label="Views">
          {VIEWS.map((each) => (
            <a
              key={each.path}
              href={`#/${each.path}${each === view ? search : (lastSearches.current.get(each) ?? "")}`}
              aria-current={each === view ? "page" : undefined}
            >
              {each.title}
            </a>
          ))}
        </nav>
        {secret && catalogue && !refused && (
          <span className="viewer">
            {catalogue.viewer.name} ({catalogue.viewer.role.toLowerCase()})
            <button onClick={() => apiKey.set(undefined)}>Forget key</button>
          </span>
        )}
      </header>
      <main>{content()}</main>
    </>
  );
}
