/** A message about the site. `note` is about the run, and never fails a build. */
export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  /** A stable name for scripts to match on. docs/messages.md lists every code. */
  code: string;
  message: string;
  /** Relative to the project folder, with `/`. */
  file?: string;
  line?: number;
  column?: number;
  /** How many characters, from `column`, the message is about. */
  length?: number;
  hint?: string;
}

export type Details = Omit<Diagnostic, 'severity' | 'code' | 'message'>;

const withSeverity =
  (severity: Diagnostic['severity']) =>
  (code: string, message: string, details: Details = {}): Diagnostic => ({ severity, code, message, ...details });

export const error = withSeverity('error');
export const warning = withSeverity('warning');
export const note = withSeverity('note');

export const isError = (diagnostic: Diagnostic): boolean => diagnostic.severity === 'error';

/** An error that the user can fix, as opposed to a bug in Pubmap. */
export class PubmapError extends Error {
  override name = 'PubmapError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics.map(({ file, message }) => (file ? `${file}: ${message}` : message)).join('\n'));
    this.diagnostics = diagnostics;
  }
}

/** An invalid config or command line. */
export class ConfigError extends PubmapError {
  override name = 'ConfigError';
}

export function fail(code: string, message: string, details?: Details): never {
  throw new PubmapError(error(code, message, details));
}

/** Drops repeats and puts messages in file order, so that they do not depend on which jobs ran, or when. */
export function tidy(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ file = '', line = 0, column = 0, code, message }: Diagnostic) =>
    [file, String(line).padStart(9), String(column).padStart(9), code, message].join('\0');
  const unique = new Map(diagnostics.map((diagnostic) => [keyOf(diagnostic), diagnostic]));
  return [...unique].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, diagnostic]) => diagnostic);
}
