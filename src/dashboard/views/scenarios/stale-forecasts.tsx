import { Notices } from "../../components/notices.tsx";
import { useAnswer } from "../../requests/hooks.ts";
import { splitName, staleFactorNotices } from "./forecast-origin.ts";
import { SCENARIO_SET } from "./queries.ts";

interface StaleProps {
  /** The latest version, if it names none. */
  set: { key: string; version?: number };
  /** In words. */
  dependence: string | undefined;
}

/** Warns of each scenario of a stored set whose factor was found for another dependence. */
export function StaleForecasts({ set, dependence }: StaleProps) {
  const scenarios = useAnswer(SCENARIO_SET, set).data?.scenarioSet?.scenarios ?? [];
  const notices = scenarios.flatMap(({ name }) => {
    const { title, foundFor } = splitName(name ?? "");
    return staleFactorNotices(foundFor, dependence).map((notice) => ({ ...notice, scenario: title }));
  });
  return <Notices notices={notices} />;
}
