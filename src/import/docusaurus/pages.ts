import { posix } from 'node:path';
import { textOfHtml } from '../../markup/html-scan.js';
import { hasScheme } from '../../site/output-path.js';
import { titleFromName } from '../../site/page.js';
import type { Fields } from '../../text/values.js';
import { count, some } from '../move.js';
import { asText } from '../project.js';
import { addStandIn, contentRoot, folderOption, markdownLink, type OldSite, routeOf } from './content.js';
import { pluginFolder } from './locales.js';

export function addPages(site: OldSite, options: Fields): void {
  const source = folderOption(options, 'src/pages');
  const route = routeOf(asText(options.routeBasePath));
  const name = asText(options.id) ?? 'pages';
  const { pages, files, keys, defaults } = contentRoot(
    site,
    name,
    source,
    route,
    options,
    pluginFolder('pages', options),
  );
  for (const file of files.filter((path) => /(?<!\.test|\.d)\.[jt]sx?$/.test(path))) {
    site.codePages.push({ file: `${source}/${file}`, path: route + file.replace(/(^|(?<=\/))index\.\w+$|\.\w+$/, '') });
  }
  if (pages.length === 0) return;
  for (const { path, matter } of pages.filter((page) => page.matter.draft !== true)) {
    site.pagePaths.push(posix.join('/', route, asText(matter.slug) ?? path.replace(/((?<=^|\/)index)?\.mdx?$/, '')));
  }
  const permalinks = { '**': ['/:{slug,}', '/:path'] };
  site.move.roots.push({ ...keys, permalinks, defaults: { '**': { listing: false }, ...defaults }, nav: [] });
  site.move.carry(`${count(pages.length, 'page')} in ${source}/`);
}

/** The headings and paragraphs of some JSX that are plain text, as Markdown. */
function textIn(code: string): string[] {
  const shown = code.replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '');
  const found = shown.matchAll(/<(h[1-6]|p|Heading)(\s[^<>]*)?>([^<>{}]*\w[^<>{}]*)<\/\1>/g);
  return Array.from(found, ([, tag, props = '', inner = '']) => {
    const text = textOfHtml(inner)
      .replace(/\s+/g, ' ')
      .trim()
      .replace(/[\\<*_[`]/g, '\\$&');
    const id = /\sid=["']([\w-]+)["']/.exec(props)?.[1];
    return tag === 'p' ? text : `## ${text}${id ? ` {#${id}}` : ''}`;
  });
}

/** A stand-in for each page that is React code. `home` is what the site's top page has besides. */
export function addCodePages(site: OldSite, home: { title: string; text: string[] }): void {
  const { project, move, codePages } = site;
  for (const { file, path } of codePages) {
    const code = project.text(file);
    const own = /<Layout\s[^<>]*?\btitle=\{?["']([^"'\n]+)["']/.exec(code)?.[1];
    const title = path ? (own ?? titleFromName(posix.basename(path))) : home.title;
    const target = /<Redirect\s+to=\{?(?:useBaseUrl\()?["']([^"'\n]+)["']/.exec(code)?.[1];
    const onward = target ? [markdownLink('Continue', hasScheme(target) ? target : posix.join('/', target))] : [];
    // The URL of a folder's index keeps its final slash.
    const isFolder = path.endsWith('/') && site.urlStyle === 'slashless';
    const body = [...onward, ...(path ? [] : home.text), ...textIn(code)].join('\n\n');
    addStandIn(site, isFolder ? `${path}index` : path, { title }, body);
  }
  if (codePages.length === 0) return;
  move.leave(
    `Pages that are React code: ${some(
      codePages.map(({ file }) => file),
      12,
    )}`,
    `Each has a stand-in at its URL, with its title and plain text. Finish them in ${move.folder}/stand-ins/.`,
  );
}
