import type { Diagnostic } from './diagnostic.js';

export interface FormatOptions {
  color?: boolean;
  /** The name to print for a diagnostic's file. */
  nameOf?: (file: string) => string;
  /** The text of a diagnostic's file, for the excerpt. */
  textOf?: (file: string) => string | undefined;
}

const SEVERITY_COLOR = { error: 31, warning: 33, note: 36 };
const BOLD = 1;
const DIM = 2;
const EXCERPT_WIDTH = 110;

/** Users' text must not reach a terminal as an escape sequence. */
export const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, (c) => (c === '\t' ? ' ' : '\ufffd'));

/** One line, then the underlined source, then the hint. */
export function formatDiagnostic(diagnostic: Diagnostic, options: FormatOptions = {}): string {
  const { severity, code, message, file, line, column, hint } = diagnostic;
  const paint = (style: number, text: string) => (options.color ? `\x1b[${style}m${text}\x1b[0m` : text);
  const position = file && [options.nameOf?.(file) ?? file, line, line && column].filter(Boolean).join(':');
  const label = paint(SEVERITY_COLOR[severity], `${severity}:`);
  const head = `${position ? `${paint(BOLD, printable(position))} ` : ''}${label} ${printable(message)} ${paint(DIM, `[${code}]`)}`;

  const body: string[] = [];
  const source = file && line ? options.textOf?.(file)?.split('\n', line)[line - 1] : undefined;
  if (source?.trim()) {
    const { shown, underline } = excerpt(printable(source), diagnostic);
    body.push(`${paint(DIM, `${line} |`)} ${shown}`);
    if (column) {
      body.push(`${paint(DIM, `${' '.repeat(String(line).length)} |`)} ${paint(SEVERITY_COLOR[severity], underline)}`);
    }
  }
  const gap = body.length > 0 ? '\n' : '';
  if (hint) body.push(...printable(hint).split('\n'));
  return `${head}${gap}${body.map((text) => `\n  ${text}`).join('')}`;
}

function excerpt(source: string, { column = 1, length = 1 }: Diagnostic) {
  const from = source.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 5) : 0;
  const to = from + EXCERPT_WIDTH;
  const lead = from > 0 ? '…' : '';
  const width = Math.max(1, Math.min(length, Math.min(to, source.length) - column + 1));
  return {
    shown: `${lead}${source.slice(from, to)}${source.length > to ? '…' : ''}`,
    underline: ' '.repeat(lead.length + column - 1 - from) + '^'.repeat(width),
  };
}
