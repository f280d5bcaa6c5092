const WIDTH = 30;
const CLEAR_LINE = "\r\x1b[K";

/** One line that is redrawn as work goes on. It stays silent unless `stream` is a terminal. */
export class Progress {
  constructor(private readonly stream: Pick<NodeJS.WriteStream, "isTTY" | "write">) {}

  /** With a bar, if the `share` that is done is known. */
  show(label: string, share?: number): void {
    if (share === undefined) return this.draw(`${label}…`);
    const bar = "#".repeat(Math.floor(WIDTH * share)).padEnd(WIDTH, "-");
    this.draw(`${label} [${bar}] ${Math.floor(100 * share)}%`);
  }

  clear(): void {
    this.draw("");
  }

  private draw(text: string): void {
    if (this.stream.isTTY) this.stream.write(CLEAR_LINE + text);
  }
}
