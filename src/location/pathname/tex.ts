import { createRequire } from 'node:module';
import { assertString } from '../error.js';

/** Whether a file is TeX source, to be read as it is. */
export function isRaw(path: string): boolean {
  return /\.(?:tex|pool|sty|cls|clo|cnf|cfg|ldf|def|dfu)$/.test(path);
}

/** Whether TeX may load a file more than once, as Babel does its language definitions. */
export function isReloadable(path: string): boolean {
  return path.endsWith('.ldf');
}

/** Asks TeX's `kpsewhich` for the first of these files; `undefined` if it knows none or is not installed. */
export function kpsewhich(...names: string[]): string | undefined {
  for (const name of names) assertString(name, 'a file name');
  // A leading dash would be read as an option.
  const files = names.filter((name) => name !== '' && !name.startsWith('-') && !name.includes('\0'));
  if (files.length === 0) return undefined;
  // Loaded here, because importing the toolkit should not cost what only this function needs.
  const { spawnSync } = createRequire(import.meta.url)('node:child_process') as typeof import('node:child_process');
  // The exit status is no guide: it reports a failure if any one of the names is missing.
  const { stdout, error } = spawnSync('kpsewhich', files, { encoding: 'utf8', windowsHide: true });
  return error ? undefined : stdout.split(/\r?\n/).find(Boolean);
}
