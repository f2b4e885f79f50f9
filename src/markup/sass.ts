import { fileURLToPath } from 'node:url';
import type * as Sass from 'sass-embedded';
import { portablePath } from '../config/paths.js';
import type { Details } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { loadOptionalPeer } from '../runtime/libraries.js';

export const SASS_PACKAGE = 'sass-embedded';

export const NO_SASS = {
  message: `the package "${SASS_PACKAGE}" is not installed`,
  hint: `Run "npm install ${SASS_PACKAGE}@1" in the project folder.`,
};

export const loadSass = (dir: string): typeof Sass | undefined => loadOptionalPeer<typeof Sass>(SASS_PACKAGE, dir);

export const sassSyntaxOf = (name: string): Sass.Syntax =>
  /\.sass$/i.test(name) ? 'indented' : /\.css$/i.test(name) ? 'css' : 'scss';

/** The place of a span, if it is in a file. `dir` is the project folder. */
export function placeOfSpan(dir: string, span: Sass.SourceSpan | undefined): Details | undefined {
  if (span?.url?.protocol !== 'file:') return undefined;
  const { line, column } = span.start;
  const file = portablePath(dir, fileURLToPath(span.url));
  return { file, line: line + 1, column: column + 1, length: span.text.split('\n')[0]!.length };
}

/** What Sass threw: the first line of its message, the rest, and where. */
export function sassFault(thrown: unknown): { message: string; more: string; span: Sass.SourceSpan | undefined } {
  const { sassMessage, span } = thrown as Partial<Sass.Exception>;
  const [message = '', ...more] = (sassMessage ?? messageOf(thrown)).split('\n');
  return { message, more: more.join(' ').trim(), span };
}
