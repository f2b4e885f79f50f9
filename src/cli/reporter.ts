import { type Diagnostic, isError, note } from '../diagnostics/diagnostic.js';
import { formatDiagnostic, printable } from '../diagnostics/format.js';
import type { Explanation } from '../pipeline/types.js';
import { withoutPasswords } from './passwords.js';
import { ProjectFiles } from './project-files.js';
import { isInteractive, reserveStdout, wantsColor, writeMessage, writeResult } from './terminal.js';

export const REPORT_FLAGS = {
  '--json': 'Print the result as JSON',
  '--quiet': 'Print only errors',
};

export interface ReportFlags {
  json?: boolean;
  quiet?: boolean;
}

const FIRST_DRAW_MS = 500;
const REDRAW_MS = 80;
const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';

/** A progress bar on the terminal's last line. It appears only after a delay, so quick work never shows it. */
export class ProgressBar {
  #nextDraw = performance.now() + FIRST_DRAW_MS;
  #shown = false;

  // The bar is drawn on each update rather than from a timer, which a busy build would hold up.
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

const MAX_REPEATS = 20;

/**
 * Keeps the first few errors of each kind and counts the rest, since a full disk or a broken plugin fails every page.
 */
function limitRepeats(errors: readonly Diagnostic[]): Diagnostic[] {
  const counts = new Map<string, number>();
  const kindOf = ({ code, message }: Diagnostic) => code + message.replace(/".*"/, '');
  const shown = errors.filter(
    (found) => counts.set(kindOf(found), (counts.get(kindOf(found)) ?? 0) + 1).get(kindOf(found))! <= MAX_REPEATS,
  );
  const hidden = errors.length - shown.length;
  return hidden > 0
    ? [...shown, note('more', `${hidden} more errors like these are not shown`, { hint: '--json lists all.' })]
    : shown;
}

/** All that a command prints: results to standard output, messages to standard error. */
export class Reporter {
  /** The folder that diagnostics' file names are relative to. */
  projectDir = '.';
  readonly #flags: ReportFlags;
  #bar: ProgressBar | undefined;
  #afterDiagnostics = false;

  constructor(flags: ReportFlags) {
    this.#flags = flags;
    if (flags.json) reserveStdout();
  }

  /** Prints a result to standard output, even with `--quiet`. */
  result(text: string): void {
    this.#bar?.erase();
    writeResult(`${printable(text)}\n`);
  }

  /** Prints only with `--json`. */
  json<Result extends { diagnostics?: Diagnostic[] }>(result: Result): void {
    if (!this.#flags.json) return;
    this.#bar?.erase();
    writeResult(`${JSON.stringify({ ...result, diagnostics: result.diagnostics?.map(withoutPasswords) })}\n`);
  }

  explanations(all: readonly Explanation[] = []): void {
    if (!this.#flags.json && all.length > 0) this.result(all.map(({ url, reason }) => `${url}: ${reason}`).join('\n'));
  }

  /** Prints a run's last line: to standard output on success, else to standard error. */
  summary(ok: boolean, text: string): void {
    if (ok && (this.#flags.json || this.#flags.quiet)) return;
    if (this.#afterDiagnostics) this.#message('');
    this.#afterDiagnostics = false;
    if (ok) this.result(text);
    else this.#message(printable(text));
  }

  /** Prints a status line to standard error, unless `--quiet` is set. */
  status(text: string): void {
    if (!this.#flags.quiet) this.#message(printable(text));
  }

  /** Errors come last, where a long list of warnings cannot push them off the screen. */
  diagnostics(all: readonly Diagnostic[]): void {
    const { nameOf, textOf } = new ProjectFiles(this.projectDir);
    const others = this.#flags.quiet ? [] : all.filter((diagnostic) => !isError(diagnostic));
    const blocks = [...others, ...limitRepeats(all.filter(isError))].map((diagnostic) =>
      formatDiagnostic(withoutPasswords(diagnostic), { color: wantsColor(), nameOf, textOf }),
    );
    this.#afterDiagnostics = blocks.length > 0;
    if (blocks.length > 0) this.#message(blocks.join('\n\n'));
  }

  /** Starts a new progress bar, and returns the function that updates it. */
  progress(): ProgressBar['update'] {
    this.#bar?.erase();
    this.#bar = isInteractive() && !this.#flags.quiet ? new ProgressBar() : undefined;
    return (label, done, total) => this.#bar?.update(label, done, total);
  }

  eraseProgress(): void {
    this.#bar?.erase();
  }

  #message(text: string): void {
    this.#bar?.erase();
    writeMessage(`${text}\n`);
  }
}
