import { readFileSync, statSync } from 'node:fs';
import { parse, relative, resolve, sep } from 'node:path';
import { LIMITS } from '../diagnostics/limits.js';
import { packageFile } from '../runtime/installation.js';
import { decodeText } from '../text/decode.js';
import { quotable } from './passwords.js';

const THEME_LABEL = '(theme)/';

/** A path as the user would type it here: relative, unless that means climbing to the top of the disk. */
export function displayPath(path: string): string {
  const fromHere = relative('.', path) || '.';
  const climb = fromHere.split(sep).filter((part) => part === '..');
  return climb.length > 0 && resolve(...climb) === parse(path).root ? path : fromHere;
}

/** Finds the files that diagnostics name, which are relative to the project folder. */
export class ProjectFiles {
  readonly #dir: string;
  /** Diagnostics come in file order, so one file is all that is worth keeping. */
  #last: { file: string; text: string | undefined } | undefined;

  constructor(dir: string) {
    this.#dir = dir;
  }

  nameOf = (file: string): string => (file.startsWith(THEME_LABEL) ? file : displayPath(resolve(this.#dir, file)));

  textOf = (file: string): string | undefined => {
    if (this.#last?.file !== file) this.#last = { file, text: this.#read(file) };
    return this.#last.text;
  };

  #read(file: string): string | undefined {
    const inTheme = file.startsWith(THEME_LABEL);
    const path = inTheme ? resolve(packageFile('templates'), file.slice(THEME_LABEL.length)) : resolve(this.#dir, file);
    try {
      const stats = statSync(path);
      if (!stats.isFile() || stats.size > LIMITS.pageBytes) return undefined;
      return quotable(file, decodeText(readFileSync(path)));
    } catch {
      // An unreadable file only costs the message its excerpt.
      return undefined;
    }
  }
}
