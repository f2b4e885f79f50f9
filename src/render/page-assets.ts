import { lazy } from '../runtime/libraries.js';
import { filePath } from '../site/output-path.js';
import { Page } from '../site/page.js';
import type { Root } from '../site/root.js';
import { Route } from '../site/route.js';
import { sha256 } from '../text/digest.js';
import { escapeHtml } from '../text/escape.js';
import type { RenderExtension } from './extension.js';
import type { Job } from './job.js';

export interface PageAssets {
  /** Names their folder, their producer and what a page exports. */
  name: string;
  /** The key of `markdown` without which no page needs them. */
  key: string;
  /** A page that holds this text needs them. */
  sign: string;
  /** The content of each, by its name. A page links the stylesheets and scripts, which may name the others. */
  files(): Record<string, string | Buffer>;
}

/** Files that are published only in the roots that have a page that needs them, and linked only from such pages. */
export function pageAssets({ name, key, sign, files }: PageAssets): RenderExtension {
  const contents = lazy(files);
  const folder = lazy(() => `assets/${name}.${sha256(Object.values(contents()).map(sha256).join()).slice(0, 10)}/`);
  const routesIn = (root: Root) =>
    Object.keys(contents()).map(
      (file) =>
        new Route(root, filePath(folder() + file), { kind: 'asset', producer: name, params: file, immutable: true }),
    );
  const isOn = ({ markdown, roots }: Job['settings']) =>
    [markdown, ...roots.map((root) => root.markdown)].some((settings) => settings && Reflect.get(settings, key));
  return {
    producers: { [name]: { produce: ({ route }) => ({ content: contents()[route.params as string]! }) } },
    finish({ route, linker, settings }, output) {
      const { content } = output;
      if (!(route instanceof Page) || !route.isHtml || !isOn(settings)) return undefined;
      if (typeof content !== 'string' || !content.includes(sign)) return undefined;
      const tags = routesIn(route.root).map((asset) => {
        const link = escapeHtml(linker.to(asset));
        if (asset.path.endsWith('.css')) return `<link rel="stylesheet" href="${link}">\n`;
        return asset.path.endsWith('.js') ? `<script defer src="${link}"></script>\n` : '';
      });
      const headEnd = content.search(/<\/head>|<body[\s>]/i);
      const at = headEnd === -1 ? content.length : headEnd;
      const exports = { ...output.exports, [name]: true };
      return { ...output, exports, content: content.slice(0, at) + tags.join('') + content.slice(at) };
    },
    routeLate(site, exportsOf) {
      if (!isOn(site.settings)) return [];
      const roots = new Set(site.allPages().flatMap(({ id, root }) => (exportsOf(id)?.[name] ? root : [])));
      // Roots that share an output share the files.
      return [...new Map([...roots].map((root) => [root.config.output, root])).values()].flatMap(routesIn);
    },
  };
}
