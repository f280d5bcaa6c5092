import { useMutation } from "@tanstack/react-query";
import { Failure } from "./notices.tsx";

/** Tells a spreadsheet that the text is UTF-8. */
const BYTE_ORDER_MARK = "\uFEFF";

function save(name: string, csv: string) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([BYTE_ORDER_MARK, csv], { type: "text/csv" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

export function DownloadButton({ name, read }: { name: string; read: () => Promise<string | undefined> }) {
  const download = useMutation({
    mutationFn: async () => {
      const csv = await read();
      if (csv === undefined) throw new Error("It is no longer stored.");
      save(name, csv);
    },
  });
  return (
    <div>
      <button disabled={download.isPending} onClick={() => download.mutate()}>
        Download CSV
      </button>
      {download.error && <Failure error={download.error} />}
    </div>
  );
}
