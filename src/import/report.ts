import { join } from 'node:path';
import type { ImportResult } from './import-site.js';
import { some } from './move.js';

/** What `pubmap import` prints. `dir` is the project's folder as the user named it. */
export function reportOf(result: ImportResult, dir: string): string {
  const { title, created, carried, leftOut, output, oldOutput = 'OLD-OUTPUT' } = result;
  const section = (heading: string, lines: string[]) => (lines.length > 0 ? [[heading, ...lines].join('\n  ')] : []);
  const files = created.toReversed().map((path) => join(dir, path));
  return [
    `Imported a ${title} site. Created ${some(files, 3)}; no other file was changed.`,
    ...section(
      'Carried over:',
      carried.map((what) => `- ${what}`),
    ),
    ...section(
      'Not carried over:',
      leftOut.flatMap(({ what, advice }) => [`- ${what}`, `  ${advice}`]),
    ),
    ...section(dir === '.' ? 'Next:' : `Next, in ${dir}:`, [
      `1. Run "pubmap build", which writes to ${output}. Look at it with "pubmap serve".`,
      `2. Build with ${title} too, and run "pubmap diff ${oldOutput}" to see any URL that would be lost.`,
      `3. Add to .gitignore: /${output}/ /.pubmap/ /publish-manifest.json`,
    ]),
  ].join('\n\n');
}
