import { posix } from 'node:path';
import { Uri } from '../location/index.js';
import { commented } from './config-text.js';
import { type Move, some } from './move.js';

/** `a` for `/a/b`, `a.md` and `a.html#c`. */
const firstName = (path: string) =>
  Uri.decode(path.replace(/^\/|[?#].*/g, '').split('/')[0]!).replace(/\.(md|html)$/, '');

/**
 * A link in the header to a part of the site that has no source, such as a playground, would get a warning on every
 * page. It is listed in `external`, and named in the report. `known` are paths from the site's top.
 */
export function markLinksElsewhere<Link extends { link?: string | undefined }>(
  move: Move,
  links: readonly Link[],
  url: string,
  known: readonly string[],
): Link[] {
  const base = new URL(url, 'http://host').pathname;
  const names = [...new Set(known.map(firstName))];
  const elsewhere = new Set<string>();
  const marked = links.map((entry) => {
    if (!entry.link || !/^\/(?!\/)/.test(entry.link)) return entry;
    const link = entry.link.startsWith(base) ? entry.link : posix.join(base, entry.link);
    const name = firstName(link.slice(base.length));
    // `external` holds for all that starts with an entry.
    if (name === '' || names.some((other) => other === name || (base + other).startsWith(link))) return entry;
    elsewhere.add(link);
    return { ...entry, link };
  });
  if (elsewhere.size === 0) return marked;
  move.config.external = commented('Links in the header to what has no source here.', [...elsewhere]);
  move.leave(
    `What the header links to at ${some([...elsewhere])}, which has no source here`,
    'If a script makes it, run that before the build, and take the link out of "external".',
  );
  return marked;
}
