import { ConfigError, error } from '../diagnostics/diagnostic.js';
import type { Reporter } from './reporter.js';

export const EXIT = { ok: 0, fault: 1, wrongCall: 2 } as const;

/** The help loads every command, so a command imports what is heavy inside `run`. */
export interface Command<Flags = object> {
  /** Such as `<old> [new]`. */
  parameters?: string;
  summary: string;
  /** From a spelling, such as `--out <folder>`, to its help. */
  flags: Record<string, string>;
  examples?: string[];
  /** What `--json` prints, beside `ok` and `diagnostics`, if `run` throws. */
  emptyResult?: object;
  /** Flags arrive in camel case, each `true` or the text that was typed. Resolves with the exit code. */
  run(args: string[], flags: Flags, reporter: Reporter): Promise<number>;
}

export const wrongCall = (message: string, hint?: string): ConfigError =>
  new ConfigError(error('usage', message, { hint }));
