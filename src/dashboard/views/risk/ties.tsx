// The ties among obligors, whichever request they came from, and their table.
import { numberColumn } from "../../components/columns.tsx";
import { Table } from "../../components/table.tsx";
import { brief, format, PERCENT, type Unit } from "../../format.ts";
import type { Group } from "./groups.ts";
import type { Network } from "./queries.ts";
import { ObligorButton, type ObligorChoice } from "./rankings.tsx";

type Edge = Network["edges"][number];

export interface Tie {
  kind: Edge["kind"] | "GROUP";
  source: string;
  target: string;
  through: string;
  exposure?: number;
}

export interface Web {
  ties: Tie[];
  /** The network has the drawn amounts, and a group's members come with their exposures at default. */
  obligors: Map<string, Network["nodes"][number] & { measure: string }>;
  nameOf(this: void, id: string): string;
}

function describeEdge({ kind, when, multiplier, addHazard, transfer, replacesGenerator }: Edge): string {
  if (kind === "GUARANTEE") return "Guarantee";
  const effects = [
    multiplier !== null && multiplier !== 1 && `rates × ${brief(multiplier)}`,
    addHazard && `hazard + ${format(addHazard, { ...PERCENT, decimals: 0 })} a year`,
    transfer && `transfer of ${brief(transfer)}`,
    replacesGenerator && "another generator",
    when && `while in ${when.join(" or ")}`,
  ];
  return `Link: ${effects.filter(Boolean).join(", ") || "no effect"}`;
}

/** `groupOf` gives the group of each of `hubs`, which is tied to its other members. */
export function webOf({ edges, nodes }: Network, hubs: string[], groupOf: (hub: string) => Group | undefined): Web {
  const ties: Tie[] = edges.map((edge) => ({ ...edge, through: describeEdge(edge) }));
  const obligors: Web["obligors"] = new Map(nodes.map((node) => [node.id, { ...node, measure: "Drawn" }]));
  for (const hub of hubs) {
    const group = groupOf(hub);
    if (!group) continue;
    for (const { exposureAtDefault: exposure, ...member } of group.members) {
      if (!obligors.has(member.id)) obligors.set(member.id, { ...member, exposure, measure: "Exposure at default" });
      if (member.id !== hub)
        ties.push({ kind: "GROUP", source: hub, target: member.id, through: `Group: ${group.name}` });
    }
  }
  return { ties, obligors, nameOf: (id) => obligors.get(id)?.name ?? id };
}

export function TieTable({ web: { ties, nameOf }, unit, choice }: { web: Web; unit: Unit; choice: ObligorChoice }) {
  const end = (heading: string, side: "source" | "target") => ({
    heading,
    holds: "text" as const,
    cell: (tie: Tie) => <ObligorButton id={tie[side]} name={nameOf(tie[side])} choice={choice} />,
    value: (tie: Tie) => nameOf(tie[side]),
  });
  return (
    <Table<Tie>
      label="Ties"
      rows={ties}
      columns={[
        end("Trouble at", "source"),
        end("Reaches", "target"),
        { heading: "Through", holds: "text", cell: ({ through }) => through },
        numberColumn("Exposure", ({ exposure }) => exposure, unit),
      ]}
    />
  );
}
