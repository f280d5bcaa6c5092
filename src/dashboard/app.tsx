import { useEffect, useRef } from "react";
import { addressOf, useAddress } from "./address.ts";
import { KeyPrompt } from "./components/key-prompt.tsx";
import { Empty, Failure, FaultBoundary, Loading } from "./components/notices.tsx";
import icon from "./icon.svg";
import { SECTIONS, type Section, type View } from "./navigation.ts";
import { useCatalogue } from "./requests/catalogue.ts";
import { apiKey } from "./requests/key.ts";

export function App() {
  const { path, search } = useAddress();
  const { data: catalogue, error, refetch } = useCatalogue();
  const { refused, secret } = apiKey.use();
  const section = SECTIONS.find(({ views }) => views.some((each) => each.path === path));
  const view = section?.views.find((each) => each.path === path);

  useEffect(() => {
    if (!path && catalogue) location.replace(addressOf(catalogue.hasOwnData ? "portfolio" : "import") + search);
  }, [path, search, catalogue]);

  // Going back to a section or a view finds it as it was left.
  const lastAddresses = useRef(new Map<Section | View, string>());
  useEffect(() => {
    if (section && view) for (const left of [section, view]) lastAddresses.current.set(left, addressOf(path) + search);
    if (path) document.title = `${view?.title ?? "Not found"} · Obligo`;
  }, [section, view, path, search]);

  function linkTo(target: Section | View) {
    const isCurrent = target === section || target === view;
    const first = "views" in target ? target.views[0] : target;
    const keepsInputs = section?.isOfBook && (!("views" in target) || target.isOfBook);
    const href = isCurrent
      ? addressOf(path) + search
      : keepsInputs
        ? addressOf(first.path) + search
        : (lastAddresses.current.get(target) ?? addressOf(first.path));
    return (
      <a key={target.title} href={href} aria-current={isCurrent ? "page" : undefined}>
        {target.title}
      </a>
    );
  }

  function content() {
    if (refused) return <KeyPrompt />;
    if (error) return <Failure error={error} retry={() => void refetch()} />;
    if (!catalogue || !path) return <Loading />;
    if (!section || !view) return <Empty title="There is no such view">Choose one from the menu.</Empty>;
    return (
      <>
        {section.views.length > 1 && (
          <nav className="pages" aria-label={section.title}>
            {section.views.map(linkTo)}
          </nav>
        )}
        <FaultBoundary key={view.path}>
          <view.Content catalogue={catalogue} />
        </FaultBoundary>
      </>
    );
  }

  return (
    <>
      <header className="masthead">
        <span className="brand">
          <img src={icon} alt="" /> Obligo
        </span>
        <nav aria-label="Views">{SECTIONS.map(linkTo)}</nav>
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
