import { orNothing } from '../../runtime/or-nothing.js';
import type { Fields } from '../../text/values.js';
import { asText, type Project } from '../project.js';
import { at } from './settings.js';

/** The releases that changed a URL or an id, by the number after "0.". */
export const SINCE = {
  /** Before it, Blackfriday made the ids of headings. */
  goldmark: 60,
  /** Each space in a name is a hyphen, all HTML is a page, and a section neither needs a published page nor hides its own. */
  pageTree: 123,
  /** An id comes from a heading's text, and no longer from its source. */
  textIds: 144,
  /** With uglyURLs, a listing stays in its folder. */
  folderListings: 148,
};

/** The first and the last release that may have built a project. */
export interface Versions {
  first: number;
  last: number;
}

const PINNING_FILES = [
  'netlify.toml',
  'vercel.json',
  'wrangler.toml',
  '.gitlab-ci.yml',
  '.travis.yml',
  '.circleci/config.yml',
  '.tool-versions',
  'mise.toml',
  '.hvm',
  'package.json',
  'Dockerfile',
  'Makefile',
];
const PIN =
  /^[^#\n]*?\bhugo(?:[_-]?version|[_-]extended)?["']?(?:\s*[:=]\s*|\s+|[_@])["']?(?:extended_|exts?-)?[v^~]?0\.(\d+)/im;

const minorOf = (version: unknown) => Number(/^v?0\.(\d+)/.exec(asText(version) ?? '')?.[1] ?? 0);

/** What the project's deploy files say, else its last build, else what its config and layouts need. */
export function versionsOf(
  project: Project,
  settings: Fields,
  themes: string[],
  layouts: Map<string, string>,
): Versions {
  const textOf = (file: string) => (project.isFile(file) && orNothing(() => project.text(file))) || '';
  const workflows = project.names('.github/workflows').map((name) => `.github/workflows/${name}`);
  const scripts = project.names('.').filter((name) => name.endsWith('.sh'));
  const home = textOf(`${asText(settings.publishdir) ?? 'public'}/index.html`);
  const named = [
    ...[...PINNING_FILES, ...workflows, ...scripts].map((file) => PIN.exec(textOf(file))?.[1]),
    /content="Hugo 0\.(\d+)/.exec(home)?.[1],
  ].find(Boolean);
  const first = Math.max(
    minorOf(at(settings, 'module.hugoversion.min')),
    ...themes.map((theme) =>
      Number(/^min_version\s*=\s*["']?v?0\.(\d+)/m.exec(textOf(`${theme}/theme.toml`))?.[1] ?? 0),
    ),
    Array.isArray(settings.permalinks) ? 161 : 0,
    JSON.stringify(settings.permalinks ?? '').includes('contentbasename') ? 144 : 0,
    settings.pagination && !settings.paginate ? 128 : 0,
    [...layouts.keys()].some((name) => /^_(partials|shortcodes)\//.test(name)) ? 146 : 0,
  );
  // A number that is too low for the theme is left over from an earlier host.
  if (named && Number(named) >= first) return { first: Number(named), last: Number(named) };
  const usesRemoved = [...layouts.values()].some((file) => /\{\{[^}]*\.(RSSLink|Hugo\.)/.test(textOf(file)));
  const last = usesRemoved && first < SINCE.pageTree ? SINCE.pageTree - 1 : Infinity;
  return { first: first || SINCE.goldmark, last };
}
