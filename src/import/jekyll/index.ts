import { posix } from 'node:path';
import { peerLoader } from '../../runtime/libraries.js';
import { readRubyYaml, readToml } from '../../text/structured.js';
import type { Fields } from '../../text/values.js';
import { commented } from '../config-text.js';
import type { Generator } from '../generator.js';
import { type Move, some } from '../move.js';
import { asFields, asText, type Project } from '../project.js';
import { readPlugins } from './plugins.js';
import { copyTheme, findThemeGem } from './theme.js';

const CONFIG_FILES = ['_config.yml', '_config.yaml', '_config.toml'];
/** Formats that Jekyll converts only with a plugin. */
const CONVERTED = /\.(textile|adoc|asciidoc|coffee|haml|slim|rst|org|ipynb)$/;

/** kramdown reads emphasis beside such punctuation, and CommonMark does not. */
const CJK_EMPHASIS = /[\u3000-\u303f\uff01-\uff65]\*|\*[\u3000-\u303f\uff01-\uff65]/;

function urlOf(project: Project, move: Move, config: Fields): string {
  const written = asText(config.url)?.replace(/\/+$/, '') ?? '';
  const host = /^$|\b(localhost|127\.0\.0\.1|0\.0\.0\.0)\b/.test(written)
    ? ''
    : written.replace(/^(?!https?:|\/)/, 'https://');
  const base = asText(config.baseurl)?.replace(/\/+$/, '') ?? '';
  const path = posix.join('/', base);
  // Many a config has its base in both keys.
  const url = move.siteUrl(/^(https?:)?\/\//.test(base) ? base : host.endsWith(path) ? host : host + path);
  const domain = project.isFile('CNAME') && /^[\w.-]+$/m.exec(project.text('CNAME').trim())?.[0];
  if (!url.startsWith('/') || !domain) return url;
  // This takes back the advice to add a host.
  move.leftOut.pop();
  return `https://${domain}${url}`;
}

const siteOf = ({ name, title = name, description, lang }: Fields, theme?: string) =>
  commented('For the built-in theme.', {
    title: asText(title),
    description: asText(description),
    lang: asText(lang),
    theme,
  });

function readTheme(project: Project, move: Move, config: Fields): { folder?: string; needs: string[] } {
  const remote = asText(config.remote_theme)?.replace(/@.*/, '').split('/').at(-1);
  const name = remote ?? asText(config.theme);
  if (!name) return { needs: [] };
  const gem = findThemeGem(project, [name, `jekyll-theme-${name}`, `${name}-jekyll`]);
  if (gem) {
    const folder = copyTheme(project, move, gem);
    move.carry(`The theme ${gem.name}, copied from its gem to ${folder}/`);
    return { folder, needs: gem.needs };
  }
  move.leave(
    `The theme ${name}, which is not installed. The built-in theme stands in for its layouts`,
    `Install its gem and import again, or put a copy in ${move.folder}/theme/ and set jekyll: { theme: '${move.folder}/theme' }.`,
  );
  move.config.site = siteOf(config);
  // Jekyll's first theme brings the feed with it.
  return { needs: name === 'minima' ? ['jekyll-feed'] : [] };
}

function markdownOf(
  config: Fields,
  plugins: string[],
  { usesMath, usesCjk }: Record<'usesMath' | 'usesCjk', boolean>,
): object {
  const kramdown = asFields(config.kramdown);
  const isKramdown = /^kramdown$/i.test(asText(config.markdown) ?? 'kramdown');
  return {
    headingIds: isKramdown && asText(kramdown.input)?.toLowerCase() === 'kramdown' ? 'kramdown' : 'jekyll',
    attributes: true,
    definitions: true,
    typography: isKramdown || undefined,
    cjk: usesCjk || undefined,
    emoji: plugins.includes('jemoji') || undefined,
    math: usesMath
      ? commented('Formulas are left for the site’s own script. With true, the build typesets them.', false)
      : undefined,
    highlight:
      asFields(kramdown.syntax_highlighter_opts).disable === true || config.highlighter === 'none' ? false : undefined,
  };
}

export const jekyll: Generator = {
  name: 'jekyll',
  title: 'Jekyll',
  detect: (project) =>
    project.firstFile(...CONFIG_FILES) ??
    (project.isFolder('_posts') && project.isFolder('_layouts') ? '_posts' : undefined),
  read(project, move, file) {
    const config =
      file && project.isFile(file)
        ? project.parse(file, (text) => asFields((file.endsWith('.toml') ? readToml(text) : readRubyYaml(text)).value))
        : {};
    const source = asText(config.source) ?? '.';
    const url = urlOf(project, move, config);
    move.oldOutput = asText(config.destination) ?? '_site';
    const files = project.files(source).filter((path) => !/^(vendor\/|_site\/|\.)/.test(path));
    const posts = files.filter((path) => /(^|\/)_posts\/(.*\/)?\d+-\d+-\d+-[^/]*$/.test(path));
    move.carry(`Every page${posts.length > 0 ? ' and post' : ''} at its old URL. What Jekyll hid stays hidden`);
    move.carry('The site’s own layouts, includes and data, which run as they are');
    const theme = readTheme(project, move, config);
    const plugins = readPlugins(project, move, config, theme.needs);

    const hasLook =
      config.theme ||
      config.remote_theme ||
      project.isFolder(posix.join(source, asText(config.layouts_dir) ?? '_layouts'));
    if (!hasLook && plugins.all.includes('jekyll-default-layout')) {
      move.config.site = siteOf(config, 'jekyll-theme-primer');
      move.leave(
        'The default theme of GitHub Pages. The built-in theme stands in',
        'For a look of your own, add _layouts/default.html.',
      );
    }

    const unconverted = files.filter(
      (path) => CONVERTED.test(path) && project.page(posix.join(source, path)).hasMatter,
    );
    if (unconverted.length > 0) {
      move.leave(
        `The conversion of ${some(unconverted)}`,
        'They are published in their own format. Rewrite them in Markdown or JavaScript.',
      );
    }
    const templates = files
      .filter((path) => /^_(layouts|includes)\/.*\.(html|liquid)$/.test(path))
      .map((path) => project.page(posix.join(source, path)).body);
    if (templates.some((text) => text.includes('site.github.'))) {
      move.leave(
        'What GitHub fills into site.github',
        'Set "repository: OWNER/NAME" in _config.yml, and any other value under "github".',
      );
    }
    const usesSass = [...files, ...move.files.keys()].some((path) => /\.s[ac]ss$/.test(path));
    if (usesSass && !peerLoader('sass-embedded', project.dir)) {
      move.leave('The stylesheets in Sass, until its compiler is installed', 'Run "npm install sass-embedded@1" here.');
    } else if (usesSass) move.carry('The stylesheets in Sass');
    const options = { theme: theme.folder, plugins: plugins.added.length > 0 ? plugins.added : undefined };
    move.roots.push({
      source: '.',
      output: move.output,
      url,
      jekyll: commented(
        'Built by _config.yml, through the site’s own layouts and includes.',
        options.theme || options.plugins ? options : true,
      ),
      urlStyle: commented('A link to /a finds a.html, as on GitHub Pages.', 'extensionless'),
    });
    move.config.collisions = commented('As in Jekyll, two pages with one URL do not stop the build.', 'warn');
    move.config.markdown = markdownOf(config, plugins.all, {
      usesMath: templates.some((text) => /mathjax|katex/i.test(text)),
      usesCjk: files.some(
        (path) => /\.(md|markdown)$/.test(path) && CJK_EMPHASIS.test(project.page(posix.join(source, path)).body),
      ),
    });
  },
};
