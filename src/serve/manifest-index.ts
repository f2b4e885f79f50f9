import { dirname, resolve } from 'node:path';
import { pathname, Uri } from '../location/index.js';
import type { Manifest, ManifestFile } from '../manifest/types.js';
import { ANY_HOST, hostOf } from './addresses.js';

/** What a static host would do with a path. */
export type Match =
  | { status: 200; file: ManifestFile }
  | { status: 301; url: string }
  /** `file` is the site's own 404 page. */
  | { status: 404 | 410; file: ManifestFile | undefined };

interface ServedRoot {
  url: string;
  host: string;
  prefix: string;
  output: string;
}

/** The key of a URL in the index: its host, then its decoded path. */
export const urlKey = (host: string, decodedPath: string): string => host.slice(0, -1) + decodedPath;

/** One manifest, indexed by the paths that lead to each file. No other file is ever served. */
export class ManifestIndex {
  readonly files = new Map<string, ManifestFile>();
  /** Equal for two indexes whose roots have the same URLs. */
  readonly rootsKey: string;
  /** The roots by name, longest URL first. */
  readonly #roots: Map<string, ServedRoot>;
  readonly #gone: Set<string>;

  constructor({ roots, files, gone = [] }: Pick<Manifest, 'roots' | 'files' | 'gone'>, manifestPath: string) {
    this.#roots = new Map(
      roots
        .toSorted((a, b) => b.url.length - a.url.length)
        .map(({ name, url, output }) => [
          name,
          {
            url,
            host: hostOf(url),
            prefix: Uri.decode(Uri.parse(url).path),
            output: resolve(dirname(manifestPath), output),
          },
        ]),
    );
    this.rootsKey = JSON.stringify(roots.map(({ url }) => url));
    this.#gone = new Set(gone.map(Uri.decode));
    for (const file of files) {
      const root = this.#roots.get(file.root);
      if (!root) continue;
      // A host also answers for a file under its own name: a/index.html as well as a/.
      const byName = urlKey(root.host, root.prefix + file.path);
      if (!this.files.has(byName)) this.files.set(byName, file);
      this.files.set(Uri.decode(file.url), file);
    }
  }

  /** Finds what is served at a path. Host-relative roots answer on every host, after that host's own roots. */
  match(host: string, path: string): Match {
    const hosts = [host, ANY_HOST];
    for (const key of path.includes('//') ? [] : hosts.map((each) => urlKey(each, path))) {
      const file = this.files.get(key);
      if (file) return file.redirect === undefined ? { status: 200, file } : { status: 301, url: file.redirect };
      // A page is also found with its final slash missing, or with one too many.
      const variantKey = path.endsWith('/') ? key.slice(0, -1) : `${key}/`;
      const variant = this.files.get(variantKey);
      if (variant && variant.kind !== 'asset' && Uri.decode(variant.url) === variantKey) {
        return { status: 301, url: variant.url };
      }
    }
    const file = hosts
      .flatMap((each) => [...this.#roots.values()].filter((root) => root.host === each))
      .filter(({ prefix }) => path.startsWith(prefix))
      .map((root) => this.files.get(urlKey(root.host, `${root.prefix}404.html`)))
      .find(Boolean);
    return { status: hosts.some((each) => this.#gone.has(urlKey(each, path))) ? 410 : 404, file };
  }

  /** A file's path on disk; `undefined` if an edited manifest points outside the output. */
  diskPath({ root, path }: ManifestFile): string | undefined {
    const { output } = this.#roots.get(root)!;
    const file = resolve(output, path);
    return pathname.isContained(file, output) ? file : undefined;
  }
}
