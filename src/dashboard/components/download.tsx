import { useMutation } from "@tanstack/react-query";
import { Failure } from "./notices.tsx";

/** Tells a spreadsheet that the text is UTF-8. */
const BYTE_ORDER_MARK = "\uFEFF";

export function saveFile(name: string, contents: Blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

interface DownloadProps {
  name: string;
  read: () => Promise<string | undefined> | string;
  /** As a link, under a table. */
  quiet?: boolean;
  label?: string;
}

export function DownloadButton({ name, read, quiet, label = "Download CSV" }: DownloadProps) {
  const download = useMutation({
    mutationFn: async () => {
      const csv = await read();
      if (csv === undefined) throw new Error("It is no longer stored.");
      saveFile(name, new Blob([BYTE_ORDER_MARK, csv], { type: "text/csv" }));
    },
  });
  return (
    <div>
      <button
        className={quiet ? "link" : undefined}
        // A disabled button would lose the focus.
        aria-disabled={download.isPending}
        onClick={() => download.isPending || download.mutate()}
      >
        {label}
      </button>
      {download.error && <Failure error={download.error} />}
    </div>
  );
}
