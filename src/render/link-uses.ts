import type { LinkMapper } from '../markup/css-links.js';
import type { Route } from '../site/route.js';
import type { Linker } from './linker.js';

/** Gives a link whose use sets it apart its own treatment. `from` is where it is written, if it may be rewritten. */
function byUse(linker: Linker, plain: (link: string) => string, from?: Route): LinkMapper {
  return (link, use) => {
    switch (use?.role) {
      case 'embedded':
        return from ? linker.keepFragment(link, from) : plain(link);
      case 'optional': {
        const [path = ''] = link.split(/[?#]/, 1);
        return from && linker.leadsSomewhere(path, from) ? plain(path) + link.slice(path.length) : link;
      }
      case 'prefix':
      case 'scope':
        return linker.folder(link, use.role, from);
      case 'source-map': {
        const mapped = plain(link);
        const broken = linker.broken.get(link);
        if (broken) broken.isSourceMap = true;
        return mapped;
      }
      case undefined: {
        const mapped = plain(link);
        if (use?.integrity) linker.noteIntegrity(link, mapped, use.integrity, from);
        return mapped;
      }
    }
  };
}

/** For text that is published as it stands. `base` is the URL against which its links are read, if not its own. */
export const checking = (linker: Linker, base?: string): LinkMapper =>
  byUse(linker, (link) => linker.check(link, base));

/** For the body of `from`. */
export const rewriting = (linker: Linker, from: Route): LinkMapper =>
  byUse(linker, (link) => linker.rewrite(link, from), from);

/** For an asset, whose links stay as they are if they work. */
export const mending = (linker: Linker, asset: Route): LinkMapper =>
  byUse(linker, (link) => linker.rewriteUnlessWorking(link), asset);

/** For what the Liquid body of `from` has just made. */
export const rewritingAfterLiquid = (linker: Linker, from: Route): LinkMapper =>
  byUse(linker, linker.mapperAfterLiquid(from), from);
