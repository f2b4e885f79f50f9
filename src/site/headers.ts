import { globTable } from '../sources/globs.js';
import { contentEncoding } from '../text/content-type.js';
import type { Root } from './root.js';
import type { Route } from './route.js';

type Headers = Record<string, string>;

const IMMUTABLE = { 'cache-control': 'public, max-age=31536000, immutable' };
const tables = new WeakMap<Root, (path: string) => Headers[]>();

/** The headers of a route that a host would not send by itself. Of the config's globs, a later one wins. */
export function specialHeaders({ root, path, immutable, source, headers }: Route): Headers | undefined {
  let table = tables.get(root);
  if (!table) tables.set(root, (table = globTable(root.config.headers)));
  // A glob need not spell out the hash in a name.
  const configured = [...(immutable && source ? table(source.path) : []), ...table(path)];
  const encoding = contentEncoding(path);
  if (configured.length === 0 && !immutable && !headers && !encoding) return undefined;
  return {
    ...(immutable && IMMUTABLE),
    ...(encoding && { 'content-encoding': encoding }),
    ...headers,
    ...Object.fromEntries(configured.flatMap(Object.entries).map(([name, value]) => [name.toLowerCase(), value])),
  };
}
