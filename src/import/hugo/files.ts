import { posix } from 'node:path';
import { matcher } from '../../sources/globs.js';
import { commented, type ConfigFields, unlessEmpty } from '../config-text.js';
import { count, type Move } from '../move.js';
import { asTexts } from '../project.js';
import { literal, type Mount, type OldPage, type OldSite } from './old-site.js';

const MEDIA = /\.(png|jpe?g|gif|svg|webp|avif|ico|pdf|mp[34]|webm)$/i;

/** Gives roots their place, and names that differ. */
export function placer(move: Move, url: string): (mount: Mount, prefix?: string) => ConfigFields {
  const names = new Set<string>();
  return ({ source, below }, prefix = '') => {
    const usual = posix.basename(source);
    let name = names.has(usual) ? source.split('/').slice(-2).join('-') : usual;
    while (names.has(name)) name += '-more';
    names.add(name);
    const output = posix.join(move.output, prefix, below).replace(/\/$/, '');
    return { name: name === usual ? undefined : name, source, output, url: url + encodeURI(prefix + below) };
  };
}

/** Adds a root for each static folder, and for the media in `assets` that `mentions` name. Gives the paths published. */
export function moveFiles(
  site: OldSite,
  pages: OldPage[],
  mentions: string[],
  place: ReturnType<typeof placer>,
  move: Move,
): Set<string> {
  const published = new Set<string>();
  for (const mount of site.mounts('static')) {
    const isOut = matcher(mount.exclude);
    const files = site.filesOf(mount).filter((path) => !isOut(path));
    const covered = files.filter((path) => published.has(mount.below + path));
    if (files.length === covered.length) continue;
    for (const path of files) published.add(mount.below + path);
    const exclude = unlessEmpty([...mount.exclude, ...covered.map(literal)]);
    move.roots.push({
      ...place(mount),
      render: false,
      exclude,
      redirectsFile: files.includes('_redirects') || undefined,
    });
  }
  if (published.size > 0) move.carry(count(published.size, 'static file'));

  // Hugo publishes an asset only when a template asks for it.
  const pictures = pages.flatMap(({ matter }) => asTexts(matter.image));
  const text = [
    ...mentions,
    ...pictures,
    ...pages.map(({ body }) => body.replace(/^ *(```|~~~)[^]*?^ *\1/gm, '')),
  ].join('\n');
  const named = new Set([...text.matchAll(/(?<=^|[\s("'=])\/?([^\s()"'<>=]+)/gm)].map((found) => found[1]!));
  for (const mount of site.mounts('assets')) {
    const used = site
      .filesOf(mount)
      .filter((path) => MEDIA.test(path) && named.has(mount.below + path) && !published.has(mount.below + path));
    if (used.length === 0 || move.roots.some(({ source }) => source === mount.source)) continue;
    for (const path of used) published.add(mount.below + path);
    const exclude = commented('Only what the pages use.', ['**', ...used.map((path) => `!${literal(path)}`)]);
    move.roots.push({ ...place(mount), render: false, exclude });
  }
  return published;
}
