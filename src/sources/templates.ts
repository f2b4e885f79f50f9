import { join } from 'node:path';
import fs from 'fs-extra';
import { portablePath } from '../config/paths.js';
import type { Settings } from '../config/types.js';
import { type Diagnostic, fail } from '../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../diagnostics/limits.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { PathList, symlink } from '../location/index.js';
import { packageFile } from '../runtime/installation.js';
import { decodeText } from '../text/decode.js';
import { digest } from '../text/digest.js';
import { compareText } from '../text/order.js';
import { isSkippedName } from './skipped.js';

/** A file on the template path, as it was when the build began. */
export interface Template {
  name: string;
  /** Its name in messages. */
  label: string;
  text: string;
  digest: string;
  builtIn: boolean;
  /** The place of its folder on the template path. */
  rank: number;
}

export type Templates = Map<string, Template>;

const THEME = packageFile('templates');
const TEXT_FILE = /\.(liquid|html?|md|txt|xml|svg|css|m?js|json|webmanifest)$|^[^.]+$/i;

/** Reads the winner of each name, so that every job of a build sees the same templates. */
export function loadTemplates({ dir, templates: folders }: Settings, diagnostics: Diagnostic[]): Templates {
  const path = new PathList([...folders, THEME]);
  const templates: Templates = new Map();
  for (const spelling of new Set(path.paths.flatMap((folder) => namesIn(folder).sort(compareText)))) {
    const file = path.findFile(spelling);
    if (file === undefined) continue;
    const name = lookupName(spelling);
    const builtIn = file === join(THEME, spelling);
    // Two spellings may give one name, and the earlier folder's wins.
    if (templates.has(name)) continue;
    const rank = path.paths.findIndex((folder) => file === join(folder, spelling));
    const label = builtIn ? `(theme)/${name}` : portablePath(dir, file);
    try {
      if (fs.statSync(file).size > LIMITS.pageBytes) {
        fail('limit', `the template is larger than ${megabytes(LIMITS.pageBytes)}`, {
          hint: 'Split it, or move it out of the template folder.',
        });
      }
      const warnings: Diagnostic[] = [];
      const text = decodeText(fs.readFileSync(file), warnings);
      templates.set(name, { name, label, text, builtIn, rank, digest: digest(`${label}\0${text}`) });
      diagnostics.push(...warnings.map((found) => ({ ...found, file: label })));
    } catch (thrown) {
      diagnostics.push(...diagnosticsOf(thrown, label));
    }
  }
  return templates;
}

/** Some tools save `page.HTML`. */
const lookupName = (name: string) => name.normalize().replace(/\.(liquid|html)$/i, (ending) => ending.toLowerCase());

function namesIn(folder: string, above: string[] = []): string[] {
  const real = symlink.resolveAll(folder);
  if (real === undefined || above.includes(real) || !fs.statSync(real).isDirectory()) return [];
  return fs.readdirSync(real, { withFileTypes: true }).flatMap((entry) => {
    if (isSkippedName(entry.name) || entry.name.includes('\\')) return [];
    const inside = entry.isFile() ? [] : namesIn(join(real, entry.name), [...above, real]);
    return [...(TEXT_FILE.test(entry.name) ? [entry.name] : []), ...inside.map((name) => `${entry.name}/${name}`)];
  });
}

/** An earlier folder's `page.html` comes before a later one's `page.liquid`. */
export function findTemplate(templates: Templates, name: string): Template | undefined {
  const found = [`${name}.liquid`, name, `${name}.html`].flatMap(
    (candidate) => templates.get(lookupName(candidate)) ?? [],
  );
  return found.toSorted((a, b) => a.rank - b.rank)[0];
}
