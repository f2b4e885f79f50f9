import { basename } from 'node:path';
import type { Fields } from '../../text/values.js';
import { count, type Move, some } from '../move.js';
import { asText, asTexts, type Project } from '../project.js';

const named = (words: string) => words.split(/\s+/).map((word) => `jekyll-${word}`);

/** What GitHub Pages turns on for every site, as far as it changes the output. */
const OF_GITHUB_PAGES = named(
  'default-layout github-metadata optional-front-matter paginate readme-index titles-from-headings',
);
/** These add or change pages only when they are listed. */
const SWITCHED = [...OF_GITHUB_PAGES, ...named('archives feed mentions paginate-v2 redirect-from')];
const ALWAYS_THERE = [...named('avatar gist include-cache relative-links seo-tag sitemap'), 'jemoji'];
/** These leave nothing of their own in the output, or are reported with the theme. */
const NO_OUTPUT = [
  ...named('admin compose data commonmark commonmark-ghpages remote-theme sass-converter watch livereload'),
  'github-pages',
  'jekyll',
];

/** The gems that Bundler hands to Jekyll as plugins. */
function pluginsIn(gemfile: string): string[] {
  const groups = Array.from(
    gemfile.matchAll(/^\s*group\b.*jekyll_plugins.*\n([^]*?)^\s*end\b/gm),
    ([, inner]) => inner!,
  );
  const lines = [...groups, ...gemfile.split('\n').filter((line) => /jekyll_plugins|github-pages/.test(line))].join(
    '\n',
  );
  return Array.from(lines.matchAll(/^\s*gem[\s(]+["']([\w-]+)/gm), ([, name]) => name!);
}

/** Reports the site's plugins. `added` are those that are on although its config does not list them. */
export function readPlugins(
  project: Project,
  move: Move,
  config: Fields,
  ofTheme: string[],
): { all: string[]; added: string[] } {
  const listed = [...asTexts(config.plugins), ...asTexts(config.gems)];
  const bundled = project.isFile('Gemfile') ? pluginsIn(project.text('Gemfile')) : undefined;
  const looksHosted =
    project.isFile('CNAME') ||
    /\.github\.(io|com)$/i.test(basename(project.dir)) ||
    !!config.remote_theme ||
    /\.github\.io/.test(asText(config.url) ?? '');
  const isOnPages = bundled ? [...bundled, ...listed].includes('github-pages') : looksHosted;
  const implied = [...ofTheme.filter((name) => /^(jekyll-|jemoji)/.test(name)), ...(isOnPages ? OF_GITHUB_PAGES : [])];
  const all = [...new Set([...listed, ...(bundled ?? []), ...implied])];

  const provided = all.filter((name) => SWITCHED.includes(name) || ALWAYS_THERE.includes(name));
  if (provided.length > 0) move.carry(`What these plugins do: ${provided.sort().join(', ')}`);
  for (const name of all.filter((plugin) => !provided.includes(plugin) && !NO_OUTPUT.includes(plugin))) {
    move.leave(
      `The plugin ${name}`,
      'The build warns of each of its tags and filters, and "pubmap diff" lists the pages that it made.',
    );
  }
  if (all.includes('jekyll-paginate-v2') && config.autopages) {
    move.leave(
      'The "autopages" of jekyll-paginate-v2',
      'Add jekyll-archives to "plugins", which makes a page for each tag and category.',
    );
  }
  const own = asTexts(config.plugins_dir ?? '_plugins')
    .flatMap((folder) => project.files(folder))
    .filter((file) => file.endsWith('.rb'));
  if (own.length > 0) {
    move.leave(
      `What the site’s ${count(own.length, 'Ruby plugin')} make: ${some(own)}`,
      'Write filters and generated files as a Pubmap plugin, and tags as includes.',
    );
  }
  return { all, added: all.filter((name) => SWITCHED.includes(name) && !listed.includes(name)) };
}
