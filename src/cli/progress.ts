import { writeMessage } from './terminal.js';

const FIRST_DRAW_MS = 500;
const REDRAW_MS = 80;
const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';

/** One line at the foot of a terminal. Work that is soon over never shows it. */
export class ProgressBar {
  #nextDraw = performance.now() + FIRST_DRAW_MS;
  #shown = false;

  // Drawn from the updates rather than from a timer, which a busy build would hold up.
  update(label: string, done: number, total: number): void {
    if (performance.now() < this.#nextDraw || total === 0) return;
    this.#nextDraw = performance.now() + REDRAW_MS;
    const bar = '='.repeat(Math.floor((BAR_WIDTH * Math.min(done, total)) / total)).padEnd(BAR_WIDTH);
    // A line that wraps cannot be erased.
    writeMessage(ERASE_LINE + `${label} [${bar}] ${done}/${total}`.slice(0, (process.stderr.columns || 80) - 1));
    this.#shown = true;
  }

  erase(): void {
    if (this.#shown) writeMessage(ERASE_LINE);
    this.#shown = false;
  }
}
