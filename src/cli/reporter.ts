import { type Diagnostic, isError, note } from '../diagnostics/diagnostic.js';
import { formatDiagnostic, printable } from '../diagnostics/format.js';
import type { Explanation } from '../pipeline/types.js';
import { withoutPasswords } from './passwords.js';
import { ProgressBar } from './progress.js';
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

const MOST_ALIKE = 20;

/** A full disk or a broken plugin fails every page alike, which is said once more and not once for each. */
function withoutFloods(errors: readonly Diagnostic[]): Diagnostic[] {
  const counts = new Map<string, number>();
  const kindOf = ({ code, message }: Diagnostic) => code + message.replace(/".*"/, '');
  const shown = errors.filter(
    (found) => counts.set(kindOf(found), (counts.get(kindOf(found)) ?? 0) + 1).get(kindOf(found))! <= MOST_ALIKE,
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

  /** What was asked for, so it is printed even with `--quiet`. */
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

  /** The last line of a run. */
  summary(ok: boolean, text: string): void {
    if (ok && (this.#flags.json || this.#flags.quiet)) return;
    if (this.#afterDiagnostics) this.#message('');
    this.#afterDiagnostics = false;
    if (ok) this.result(text);
    else this.#message(printable(text));
  }

  /** A word about the run. */
  status(text: string): void {
    if (!this.#flags.quiet) this.#message(printable(text));
  }

  /** Errors come last, where a long list of warnings cannot push them off the screen. */
  diagnostics(all: readonly Diagnostic[]): void {
    const { nameOf, textOf } = new ProjectFiles(this.projectDir);
    const others = this.#flags.quiet ? [] : all.filter((diagnostic) => !isError(diagnostic));
    const blocks = [...others, ...withoutFloods(all.filter(isError))].map((diagnostic) =>
      formatDiagnostic(withoutPasswords(diagnostic), { color: wantsColor(), nameOf, textOf }),
    );
    this.#afterDiagnostics = blocks.length > 0;
    if (blocks.length > 0) this.#message(blocks.join('\n\n'));
  }

  /** Starts the clock of a progress bar, and returns what moves it. */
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
