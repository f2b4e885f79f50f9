import { execFileSync } from 'node:child_process';
import { Parser } from 'htmlparser2';
import { expect, test } from 'vitest';
import { importSite } from '../../../src/import/import-site.js';
import { WIDE_PROJECT } from '../../features/jekyll/projects.js';
import { oldProject } from '../../support/importing.js';
import type { TestSite } from '../../support/site.js';
import { needTool } from '../../support/tools.js';

const env = { ...process.env, JEKYLL_NO_BUNDLER_REQUIRE: 'true', JEKYLL_ENV: 'production', LANG: 'C.UTF-8', TZ: 'UTC' };
const jekyll = (site: TestSite, ...args: string[]) =>
  execFileSync('jekyll', args, { cwd: site.dir, env, stdio: 'pipe' });

/** What a reader gets of a page. */
function seenIn(html: string) {
  const [links, ids, parts]: [string[], string[], string[]] = [[], [], []];
  const gap = (name: string) => parts.push(name === 'span' ? '' : ' ');
  new Parser({
    onopentag(name, { href, src, id, content, property }) {
      if (href ?? src) links.push(decodeURI((href ?? src)!));
      if (id) ids.push(id);
      if (property) parts.push(` ${property}=${content}`);
      gap(name);
    },
    onclosetag: gap,
    ontext: (text) => parts.push(text),
  }).end(html.replace(/<script[^]*?<\/script>/g, ''));
  return { text: parts.join('').replace(/\s+/g, ' ').trim(), links, ids };
}

/** Builds with both, and expects the same files, with the same text, links and ids on every page. */
async function expectSameSite(site: TestSite, old = '_site', made = '_pubmap/public') {
  jekyll(site, 'build', '--disable-disk-cache');
  expect((await importSite(site.dir, {})).diagnostics).toEqual([]);
  const result = await site.build();
  expect(result.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const files = site.list(old).filter((path) => !/\.map$|^redirects\.json$/.test(path));
  expect(site.list(made)).toEqual(files.filter((path) => path !== 'robots.txt'));
  for (const path of files.filter((name) => name.endsWith('.html'))) {
    const [before, after] = [site.read(`${old}/${path}`), site.read(`${made}/${path}`)];
    const target = /url=[^"]*?(\/blog\/[^"]*|elsewhere)/.exec(before)?.[1];
    if (target) expect.soft(after, path).toContain(target);
    else expect.soft(seenIn(after), path).toEqual(seenIn(before));
  }
  return { result, both: (path: string) => [site.read(`${made}/${path}`), site.read(`${old}/${path}`)] as const };
}

test('a site from "jekyll new" has the same text and links on every page', { timeout: 60_000 }, async ({ skip }) => {
  needTool(skip, 'jekyll');
  const site = await oldProject({});
  jekyll(site, 'new', '--skip-bundle', '--force', '.');
  // Jekyll takes a date in the very second of its build for no date, and falls back on the file's name.
  const post = `_posts/${site.list('_posts')[0]}`;
  site.write(post, site.read(post).replace(/^date: .*/m, 'date: 2024-05-06 07:08:09 +0000'));
  const { result, both } = await expectSameSite(site);
  expect(site.list('_pubmap/public').filter((path) => path.endsWith('.html'))).toHaveLength(4);
  expect(result.diagnostics.filter(({ severity }) => severity === 'warning')).toEqual([]);
  for (const css of both('assets/main.css')) expect(css).toContain('.site-header {');
});

test('URLs, Liquid, Markdown and feeds come out as under Jekyll', { timeout: 60_000 }, async ({ skip }) => {
  needTool(skip, 'jekyll');
  const { both } = await expectSameSite(await oldProject(WIDE_PROJECT));
  for (const path of ['liquid.txt', 'list.json', 'raw.md', 'raw.txt']) {
    const [after, before] = both(path).map((text) => text.split('\n'));
    expect.soft(after, path).toEqual(before);
  }
  for (const path of ['feed.xml', 'feed/news.xml']) {
    const [after, before] = both(path).map((xml) => xml.match(/<(id|published)>[^<]*/g));
    expect.soft(after, path).toEqual(before);
  }
});
