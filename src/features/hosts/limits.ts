import { type Diagnostic, note, warning } from '../../diagnostics/diagnostic.js';
import type { Route } from '../../site/route.js';
import type { Site } from '../../site/site.js';

const MAX_FILES = 20_000;
const MAX_MIB = 25;

/** What Cloudflare Pages would refuse at upload. The count is only a note, since paid plans take more files. */
export function checkCloudflareLimits(
  site: Site,
  routes: readonly Route[],
  sizeOf: (route: Route) => number,
): Diagnostic[] {
  const found: Diagnostic[] = [];
  for (const host of new Set(site.roots.flatMap((root) => (root.config.host === 'cloudflare' ? root.host : [])))) {
    const files = routes.filter(({ root }) => root.host === host);
    for (const { path, source } of files.filter((route) => sizeOf(route) > MAX_MIB * 2 ** 20)) {
      const details = {
        file: source && site.label(source),
        hint: 'Make it smaller, or put it in a root on another host.',
      };
      found.push(warning('host', `Cloudflare Pages refuses "${path}", as it is over ${MAX_MIB} MiB`, details));
    }
    if (files.length > MAX_FILES) {
      const message = `Cloudflare Pages takes ${MAX_FILES} files on its free plan, and ${host} has ${files.length}`;
      found.push(note('host', message, { file: site.configLabel, hint: 'Put the assets in a root on another host.' }));
    }
  }
  return found;
}
