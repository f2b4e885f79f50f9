import { ConfigError, error } from '../diagnostics/diagnostic.js';
import type { Reporter } from './reporter.js';

export const EXIT = { ok: 0, failure: 1, usage: 2 } as const;

/** A subcommand. The help loads every one, so each imports its heavy dependencies inside `run`. */
export interface Command<Flags = object> {
  /** The positional arguments in cac's syntax, such as `<old> [new]`. */
  parameters?: string;
  summary: string;
  /** From each flag's syntax, such as `--out <folder>`, to its help text. */
  flags: Record<string, string>;
  examples?: string[];
  /** What `--json` prints, beside `ok` and `diagnostics`, if `run` throws. */
  emptyResult?: object;
  /** Flags arrive in camel case, each `true` or the text that was typed. Resolves with the exit code. */
  run(args: string[], flags: Flags, reporter: Reporter): Promise<number>;
}

export const usageError = (message: string, hint?: string): ConfigError =>
  new ConfigError(error('usage', message, { hint }));
