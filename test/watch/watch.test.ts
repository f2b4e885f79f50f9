import { spawn, spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ConfigError, watch } from '../../src/index.js';
import { CLI, plainEnv, spawnCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';
import { needTool } from '../support/tools.js';
import { eventually, expectSettled, watching } from '../support/watching.js';

const post = (title: string, body = 'Text.') => `---\ntitle: ${title}\n---\n${body}\n`;
const BLOG = {
  'templates/page.liquid': '{{ page.title }}|{{ content }}|{% for p in page.children %}{{ p.title }},{% endfor %}',
  'content/index.md': post('Home'),
  'content/blog/a.md': post('A'),
  'content/blog/b.md': post('B'),
};
const shows = (site, path: string, text: string) =>
  eventually(() => expect(site.read(`public/${path}`)).toContain(text));
const codes = (watcher) => watcher.result.diagnostics.map(({ code }) => code);

test('a feed follows a body that only its own job can convert now', async () => {
  const files = {
    'content/index.md': '---\ntitle: Home\nfeed: true\n---\n',
    'content/a.md': '---\ntitle: A\ndate: 2024-01-01\n---\nFirst.',
    'templates/shortcodes/word.liquid': 'Second',
  };
  const site = await siteWith(files, { markdown: { shortcodes: true } });
  await watching(site);
  expect(site.read('public/feed.xml')).toContain('First.');
  site.write('content/a.md', files['content/a.md'].replace('First', '{{< word >}}'));
  await shows(site, 'feed.xml', 'Second.');
  await expectSettled(site);
});

test('a body edit renders one page, and a title edit also its listing', async () => {
  const site = await siteWith(BLOG);
  const { results } = await watching(site);
  site.write('content/blog/a.md', post('A', 'Edited.'));
  await eventually(() => expect(results[1]).toMatchObject({ ok: true, rendered: 1, written: 1 }));
  site.write('content/blog/a.md', post('Another', 'Edited.'));
  await shows(site, 'index.html', 'Another');
  await expectSettled(site);
});

test('a body edit reaches the pages that show the body, and the links to its headings', async () => {
  const site = await siteWith({
    ...BLOG,
    'content/all.liquid': '{% for p in pages %}{{ p.excerpt }}{% endfor %}',
    'content/link.md': '[x](blog/a.md#later)',
  });
  const { watcher } = await watching(site);
  expect(codes(watcher)).toEqual(['broken-fragment']);
  site.write('content/blog/a.md', post('A', 'Fresh words.\n\n## Later'));
  await shows(site, 'all/index.html', 'Fresh words.');
  await eventually(() => expect(codes(watcher)).toEqual([]));
});

test('a save by way of a backup is one change, and the backup is never published', async () => {
  const site = await siteWith(BLOG);
  const { results } = await watching(site);
  site.rename('content/blog/a.md', 'content/blog/a.md~');
  site.write('content/blog/a.md', post('A', 'Saved.'));
  site.remove('content/blog/a.md~');
  await expectSettled(site);
  await eventually(() => expect(results.length).toBeGreaterThan(1));
  const total = (count: string) => results.slice(1).reduce((sum, result) => sum + result[count], 0);
  expect([total('written'), total('removed')]).toEqual([1, 0]);
});

test('a renamed folder is built, and stays watched', async () => {
  const site = await siteWith(BLOG);
  await watching(site);
  site.rename('content/blog', 'content/news');
  await expectSettled(site);
  expect(site.exists('public/blog')).toBe(false);
  // Past the last look that follows a change, so that only an event can show the edit.
  await sleep(2500);
  site.write('content/news/a.md', post('A', 'Moved.'));
  await shows(site, 'news/a/index.html', 'Moved.');
});

test('of two saves 10 ms apart, the second stands', async () => {
  const site = await siteWith(BLOG);
  await watching(site);
  site.write('content/blog/a.md', post('A', 'One.'));
  await sleep(10);
  site.write('content/blog/a.md', post('A', 'Two.'));
  await expectSettled(site);
});

test('a broken page is reported until it is mended, and keeps its output', async () => {
  const site = await siteWith(BLOG);
  const { watcher } = await watching(site);
  site.write('content/blog/a.md', '---\ntitle: a: b\n---\n');
  await eventually(() => expect(codes(watcher)).toEqual(['yaml']));
  site.write('content/blog/b.md', post('B', 'Other.'));
  await shows(site, 'blog/b/index.html', 'Other.');
  await eventually(() => expect(watcher.result).toMatchObject({ ok: false, rendered: 1 }));
  expect(site.read('public/blog/a/index.html')).toContain('A|');
  site.write('content/blog/a.md', post('A'));
  await eventually(() => expect(watcher.result).toMatchObject({ ok: true, diagnostics: [] }));
  await expectSettled(site);
});

test('the config may start broken, and its imports are watched', async () => {
  const config = `import { title } from './lib/names.ts';\nexport default { site: { title }, roots: [${JSON.stringify(ROOT)}] };`;
  const site = await siteWith({ 'content/index.liquid': '{{ site.title }}' }, config);
  const { watcher } = await watching(site);
  expect(codes(watcher)).toEqual(['config-syntax']);
  site.write('lib/names.ts', 'export const title = "First";');
  await shows(site, 'index.html', 'First');
  site.write('lib/names.ts', 'export const title = ;');
  await eventually(() => expect(codes(watcher)).toEqual(['config-syntax']));
  site.write('lib/names.ts', 'export const title = "Second";');
  await shows(site, 'index.html', 'Second');
});

test('a root that the config gains is watched', async () => {
  const site = await siteWith({ ...BLOG, '../docs/index.md': 'One.' });
  await watching(site);
  site.configure({ roots: [ROOT, { source: '../docs', output: 'public/docs', url: 'https://example.org/docs/' }] });
  await shows(site, 'docs/index.html', 'One.');
  await sleep(2500);
  site.write('../docs/index.md', 'Two.');
  await shows(site, 'docs/index.html', 'Two.');
});

test('template and data folders that come later are seen', async () => {
  const site = await siteWith({ 'content/index.md': 'Text.' });
  await watching(site);
  await sleep(2500);
  site.write('templates/page.liquid', 'Hello {{ data.who.name }}.');
  await shows(site, 'index.html', 'Hello .');
  site.write('data/who.yaml', 'name: you');
  await shows(site, 'index.html', 'Hello you.');
});

test('a source folder may go and come back', async () => {
  const site = await siteWith(BLOG);
  const { watcher } = await watching(site);
  site.remove('content');
  await eventually(() => expect(codes(watcher)).toEqual(['missing-source']));
  site.write('content/new.md', 'One.');
  await expectSettled(site);
  await sleep(2500);
  site.write('content/new.md', 'Two.');
  await shows(site, 'new/index.html', 'Two.');
});

test('a source that is a symlink, and what its symlinks lead to, are watched', async () => {
  const site = await siteWith({ 'real/a.md': 'One.', 'notes/deep/b.md': 'One.' }, { roots: [ROOT] });
  site.symlink('real', 'content');
  site.symlink('../notes/deep', 'real/linked');
  await watching(site);
  await sleep(2500);
  site.write('notes/deep/b.md', 'Two.');
  await shows(site, 'linked/b/index.html', 'Two.');
  site.write('real/a.md', 'Three.');
  await shows(site, 'a/index.html', 'Three.');
});

test('it never triggers itself, even with the output inside the source', async () => {
  const site = await siteWith({ 'index.md': 'One.' }, { roots: [{ ...ROOT, source: '.' }] });
  const { starts } = await watching(site);
  site.write('index.md', 'Two.');
  await shows(site, 'index.html', 'Two.');
  await sleep(500);
  const before = starts();
  await sleep(3000);
  expect(starts()).toBe(before);
});

test('an output that was deleted comes back after the next change, and the store is saved', async () => {
  const site = await siteWith(BLOG);
  const { watcher, results } = await watching(site);
  site.remove('public/blog/b');
  site.write('content/blog/a.md', post('A', 'Edited.'));
  await expectSettled(site);
  await eventually(() => expect(results.length).toBeGreaterThan(2));
  await watcher.close();
  expect(await site.build()).toMatchObject({ rendered: 0, written: 0 });
});

test('polling sees changes too', async () => {
  const site = await siteWith(BLOG);
  await watching(site, { poll: true });
  await sleep(2500);
  site.write('content/blog/c.md', post('C'));
  site.write('content/blog/a.md', post('A', 'Edited.'));
  await expectSettled(site);
});

test('after close, nothing is built; with no config, it rejects', async () => {
  const site = await siteWith(BLOG);
  const { watcher } = await watching(site);
  expect(await watcher.rebuild()).toMatchObject({ ok: true, rendered: 0 });
  await watcher.close();
  site.write('content/late.md', 'Late.');
  await sleep(300);
  expect(site.exists('public/late')).toBe(false);
  await expect(watch(site.path('content'))).rejects.toThrow(ConfigError);
});

test('the command prints each build, a warning once, and stops on Ctrl-C', async () => {
  const site = await siteWith({ 'content/a.md': '[x](gone.md)', 'content/b.md': 'One.' });
  const { child, output, done } = spawnCli(['watch'], { cwd: site.dir });
  await eventually(() => expect(output.stdout).toContain('Built'));
  site.write('content/b.md', 'Two.');
  await eventually(() => expect(output.stdout).toMatch(/1 page rendered.*1 warning/));
  child.kill('SIGINT');
  const { stderr, status } = await done;
  expect(stderr.match(/broken-link/g)).toHaveLength(1);
  if (process.platform !== 'win32') expect(status).toBe(130);
});

test('out of file watches, it says what to do and polls', async ({ skip }) => {
  skip(process.platform !== 'linux', 'only Linux limits file watches');
  needTool(skip, 'unshare');
  // A user namespace has a limit of its own, so the machine's is left alone.
  const limited = ['-Ur', 'sh', '-c', 'echo 3 > /proc/sys/user/max_inotify_watches && exec "$@"', 'sh'];
  if (spawnSync('unshare', [...limited, 'true']).status !== 0) skip('no user namespace can be made here');
  const site = await siteWith(BLOG);
  const child = spawn('unshare', [...limited, process.execPath, CLI, 'watch'], { cwd: site.dir, env: plainEnv() });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await eventually(() => expect(stderr).toMatch(/watch-limit[^]*max_user_watches/));
  await sleep(3000);
  site.write('content/blog/b.md', post('B', 'Polled.'));
  await shows(site, 'blog/b/index.html', 'Polled.');
});

test('a config that changes its ending is followed, and an output that is deleted whole comes back', async () => {
  const site = await siteWith(BLOG);
  await watching(site);
  site.rename('publish.config.ts', 'publish.config.mjs');
  site.write('content/blog/a.md', post('A', 'Edited.'));
  await expectSettled(site);
  await sleep(2500);
  site.remove('public');
  await expectSettled(site);
});

test.each([0, 5, 20])('a file and a folder that swap places %i ms apart stay watched', async (gap) => {
  const site = await siteWith({ ...BLOG, 'content/thing': 'file' });
  await watching(site);
  for (const path of ['thing/p.md', 'thing', 'thing/p.md']) {
    site.remove('content/thing');
    site.write(`content/${path}`, 'One.');
    if (gap) await sleep(gap);
  }
  await expectSettled(site);
  await sleep(3000);
  site.write('content/thing/p.md', 'Two.');
  await shows(site, 'thing/p/index.html', 'Two.');
});
