const WIDTH = 30;

/** Progress on stderr: a bar that redraws on a terminal, and a line every tenth elsewhere. */
export class ProgressBar {
  private shown = '';

  update(label: string, done: number, total: number): void {
    const share = total > 0 ? Math.min(1, done / total) : 1;
    const step = process.stderr.isTTY ? 1 : 10;
    const percent = Math.floor((share * 100) / step) * step;
    const filled = Math.round((percent / 100) * WIDTH);
    const line = `${label} [${'#'.repeat(filled)}${'-'.repeat(WIDTH - filled)}] ${percent}%`;
    if (line === this.shown) return;
    this.shown = line;
    process.stderr.write(process.stderr.isTTY ? `\r${line}\x1b[K` : `${line}\n`);
  }

  finish(): void {
    if (process.stderr.isTTY && this.shown) process.stderr.write('\n');
    this.shown = '';
  }
}
