import fs from 'fs-extra';
import { Uri } from '../location/index.js';
import { cssLinks } from '../markup/css-links.js';
import { statFile } from '../output/inspect.js';
import { decodeText } from '../text/decode.js';
import { ANY_HOST, decodePath } from './addresses.js';
import { urlKey } from './manifest-index.js';
import type { Caller, PreviewSite } from './preview-site.js';
import type { Outdated } from './protocol.js';

/** Of the local URLs that a tab has loaded, those whose files have changed since the manifest revision `since`. */
export function outdatedAmong(loaded: string[], since: number, site: PreviewSite, caller: Caller): Outdated[] {
  const manifestIndex = site.manifestIndex();
  if (!manifestIndex || since === site.history.revision) return [];
  const { localize, origins } = site.urlsFor(caller);

  function lookUp(url: string) {
    const uri = Uri.from(url);
    const path = uri && decodePath(uri.path);
    const host = origins.find(([, origin]) => url.startsWith(`${origin}/`))?.[0];
    const keys = path === undefined || host === undefined ? [] : [urlKey(host, path), urlKey(ANY_HOST, path)];
    const file = keys.map((key) => manifestIndex!.files.get(key)).find(Boolean);
    const hasChanged = keys.some((key) => site.history.hasChanged(key, since));
    return { file, hasChanged, isCss: file?.type.startsWith('text/css') ?? false };
  }

  function linksOf(url: string): string[] {
    const { file, isCss } = lookUp(url);
    const path = file && isCss && manifestIndex!.diskPath(file);
    if (!path || !statFile(path)) return [];
    const links = cssLinks(decodeText(fs.readFileSync(path)));
    return links.flatMap((link) => Uri.from(localize(link))?.absolute(url).toString() ?? []);
  }

  return loaded.flatMap((url) => {
    const own = lookUp(url);
    if (!own.file) return own.hasChanged ? { url, isCss: false, isGone: true } : [];
    // A browser does not tell a page what a stylesheet from another host has loaded, so its links are followed here.
    const reached = new Set([url]);
    for (const next of reached) for (const link of linksOf(next)) reached.add(link);
    const changed = [...reached].map(lookUp).filter(({ hasChanged }) => hasChanged);
    if (changed.length === 0) return [];
    return { url, isCss: changed.every(({ isCss }) => isCss), isGone: false };
  });
}
