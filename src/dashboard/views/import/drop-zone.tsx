import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { Failure } from "../../components/notices.tsx";
import { brief } from "../../format.ts";

export interface ChosenFile {
  name: string;
  base64: string;
  /** Tells apart two choices of one name, since the file may have been corrected between them. */
  chosenAt: number;
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    // A data URL has the bytes after its last comma.
    reader.onload = () => resolve((reader.result as string).split(",").slice(1).at(-1) ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Choose a CSV, TSV or xlsx file.`));
    reader.readAsDataURL(file);
  });
}

interface DropZoneProps {
  chosen?: ChosenFile;
  largestBytes: number;
  onChoose: (file: ChosenFile | undefined) => void;
}

/** An invisible file input covers the zone, so that dropping, clicking and the keyboard all work natively. */
export function DropZone({ chosen, largestBytes, onChoose }: DropZoneProps) {
  const [draggedOver, setDraggedOver] = useState(false);
  const reading = useMutation({
    async mutationFn(file: File) {
      onChoose(undefined);
      if (file.size > largestBytes) {
        const limit = `${brief(largestBytes / 1e6)} MB (OBLIGO_MAX_FILE_BYTES)`;
        throw new Error(`${file.name} is over this server’s limit of ${limit}. Load it with \`obligo import\`.`);
      }
      onChoose({ name: file.name, base64: await base64Of(file), chosenAt: Date.now() });
    },
  });
  return (
    <>
      <label className={`drop-zone${draggedOver ? " dragged-over" : ""}`}>
        <strong>{chosen?.name ?? "Drop a file here, or choose one"}</strong>
        <span className="hint">{chosen ? "Drop or choose another to replace it" : "CSV, TSV or Excel (xlsx)"}</span>
        <input
          type="file"
          aria-label="File"
          onDragEnter={() => setDraggedOver(true)}
          onDragLeave={() => setDraggedOver(false)}
          onDrop={() => setDraggedOver(false)}
          onChange={({ target }) => {
            if (target.files?.[0]) reading.mutate(target.files[0]);
            target.value = "";
          }}
        />
      </label>
      {reading.error && <Failure error={reading.error} />}
    </>
  );
}
