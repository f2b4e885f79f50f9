import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { diffManifests } from '../../src/manifest/diff.js';
import { LocatedManifest } from '../../src/manifest/locate.js';
import { lookUp } from '../../src/manifest/lookup.js';
import { describeLost } from '../../src/manifest/lost.js';
import { runCli } from '../support/cli.js';
import { ROOT, siteWith, type TestSite } from '../support/site.js';

const HOST = ROOT.url;
const pubmap = (site: TestSite, ...args: string[]) => runCli(args, { cwd: site.dir });

describe('diff', () => {
  test('prints a renamed page as lost, in each format, against a manifest or a deploy record', async () => {
    const site = await siteWith({ 'content/a.md': '# Title', 'content/x.txt': 'x' });
    await site.build();
    await pubmap(site, 'deploy', '../www');
    site.write('old.json', site.read('publish-manifest.json'));
    site.rename('content/a.md', 'content/first.md');
    await site.build();

    const { status, stdout, stderr } = await pubmap(site, 'diff', 'old.json');
    expect([status, stdout]).toEqual([0, `added    ${HOST}first/\nchanged  ${HOST}sitemap.xml\nremoved  ${HOST}a/\n`]);
    expect(stderr).toContain('content/first.md:\n  aliases: ["/a/"]');
    expect((await pubmap(site, 'diff', '../www/.pubmap-deploy.json')).stdout).toBe(stdout);
    expect((await pubmap(site, 'diff', 'old.json', '--format', 'urls')).stdout).toBe(
      `${HOST}a/\n${HOST}first/\n${HOST}sitemap.xml\n`,
    );
    expect((await pubmap(site, 'diff', 'old.json', '--format=rsync')).stdout).toBe(
      './first/index.html\n./sitemap.xml\n./a/index.html\n',
    );
    const json = await pubmap(site, 'diff', 'old.json', 'publish-manifest.json', '--json', '--fail-on-lost');
    expect(json.status).toBe(1);
    expect(JSON.parse(json.stdout)).toMatchObject({
      ok: false,
      added: [{ source: 'first.md' }],
      lost: [{ source: 'a.md' }],
    });
    expect(await pubmap(site, 'diff', 'old.json', '--format', 'xml')).toMatchObject({ status: 2 });
    expect(await pubmap(site, 'diff', 'none.json')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('last published'),
    });
  });

  const page = (matter: string, body = 'Text') => `---\n${matter}\n---\n${body}`;

  test.each([
    ['a new permalink', { 'a.md': page('') }, { 'a.md': page('permalink: b', 'Other'), 'c.md': 'C' }, 'a.md'],
    ['another folder', { 'a.md': page('') }, { 'x/a.md': page('', 'Other'), 'c.md': 'C' }, 'x/a.md'],
    [
      'the same date',
      { 'a b.md': page('date: 2024-03-01') },
      { 'b.md': page('date: 2024-03-01', 'Other'), 'c.md': 'C' },
      'b.md',
    ],
    ['a dropped alias', { 'a.md': page('aliases: [old]') }, { 'a.md': page('') }, 'a.md'],
    ['an unrelated page', { 'a.md': page('') }, { 'b.md': page('', 'Something else altogether') }, undefined],
  ])('after %s, the printed line keeps the URL', async (_, before, after, source) => {
    const site = await siteWith({}, { roots: [{ ...ROOT, url: `${HOST}docs/` }] });
    const buildWith = async (files: object) => {
      site.remove('content');
      for (const [name, text] of Object.entries(files)) site.write(`content/${name}`, text);
      await site.build();
      return site.manifest();
    };
    const [old, next] = [await buildWith(before), await buildWith(after)];
    const { lost, added } = diffManifests(old, next);
    const [{ hint }] = describeLost(lost, added, next, 'warning');
    expect(/front matter of content\/(.*):/.exec(hint)?.[1]).toBe(source);
    const name = source ?? 'b.md';
    const kept = after[name].replace('---\n', `---\n${/aliases: .*/.exec(hint)![0]}\n`);
    expect(diffManifests(old, await buildWith({ ...after, [name]: kept })).lost).toEqual([]);
  });
});

test('verify names what is missing, altered or unlisted', async () => {
  const site = await siteWith({
    'content/a.txt': 'aaa',
    'content/b.txt': 'bbb',
    'public/CNAME': 'x',
    'public/.git/HEAD': 'x',
  });
  await site.build();
  expect(await pubmap(site, 'verify')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^(\d+) of \1 files match/),
  });
  site.write('public/a.txt', 'aab');
  site.remove('public/b.txt');
  const { status, stdout, stderr } = await pubmap(site, 'verify', '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    altered: [{ path: 'a.txt' }],
    missing: [{ path: 'b.txt' }],
    unlisted: ['public/CNAME'],
  });
  expect(stderr).toContain('"public/a.txt" differs from the manifest');
});

describe('where', () => {
  const FILES = { 'content/thèse #1.md': '---\naliases: [old]\n---\n', 'content/blog/index.md': 'Blog' };

  test('finds a page by any spelling', async () => {
    const site = await siteWith(FILES);
    await site.build();
    site.symlink('project', '../link');
    const located = new LocatedManifest(site.manifest(), site.path('publish-manifest.json'));
    const url = `${HOST}th%C3%A8se%20%231/`;
    const spellings = [
      ...['content/thèse #1.md', 'public/thèse #1/index.html', 'public/thèse #1/', '../link/content/thèse #1.md'].map(
        site.path,
      ),
      url,
      url.slice(0, -1),
      `${url}index.html`,
      `${url}?q=1#top`,
      url.slice('https:'.length),
      url.slice('https://'.length),
      'HTTP://Example.ORG:80/th%c3%a8se%20%231',
      '/thèse %231/',
      '/the\u0300se%20%231',
      'thèse #1.md',
      '@content/thèse #1.md',
      pathToFileURL(site.path('public/thèse #1/index.html')).href,
    ];
    for (const asked of spellings) expect([asked, lookUp(located, asked)[0]?.url]).toEqual([asked, url]);
    expect(lookUp(located, site.path('content/blog'))).toMatchObject([{ url: `${HOST}blog/` }]);
    for (const asked of ['https://other.org/blog/', 'http://[', '/%', '@none/blog/index.md', '../../x']) {
      expect(lookUp(located, asked)).toEqual([]);
    }
  });

  test('prints all three, and says what to do when it cannot', async () => {
    const site = await siteWith(FILES);
    expect(await pubmap(site, 'where', '/')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Run "pubmap build" first'),
    });
    await site.build();
    const { stdout } = await pubmap(site, 'where', '/blog');
    expect(stdout.replaceAll('\\', '/')).toBe(
      `source  content/blog/index.md\noutput  public/blog/index.html\nurl     ${HOST}blog/\n`,
    );
    const { files } = JSON.parse((await pubmap(site, 'where', 'content/thèse #1.md', '--json')).stdout);
    expect(files).toMatchObject([{ kind: 'page' }, { kind: 'redirect', url: `${HOST}old/` }]);
    expect(await pubmap(site, 'where', `${HOST}blgo/`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`Did you mean "${HOST}blog/"?`),
    });
  });
});
