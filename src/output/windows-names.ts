import { win32 } from 'node:path';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';

const RULES: [RegExp, string][] = [
  [/[<>:"|?*]/, 'no name may hold any of < > : " | ? *'],
  [/[. ]$/, 'no name may end in a dot or a space'],
  [/^(con|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\.|$)/i, 'that is the name of a device'],
];

/**
 * The error for a path that cannot be a file here. Windows does not refuse them all itself: `a:b` becomes a hidden
 * stream of the file `a`, and Node can create a `NUL` or an `a.` that other programs cannot open.
 */
export function unwritableName(path: string): Diagnostic | undefined {
  if (process.platform !== 'win32') return undefined;
  for (const name of path.slice(win32.parse(path).root.length).split(/[\\/]/)) {
    const [, reason] = RULES.find(([pattern]) => pattern.test(name)) ?? [];
    if (!reason) continue;
    return error('output', `Windows cannot store "${name}" in ${path}: ${reason}`, {
      hint: 'Change the permalink, slug, alias or term that gives this name, or build on another system.',
    });
  }
  return undefined;
}
