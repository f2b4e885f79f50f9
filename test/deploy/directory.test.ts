import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { acquireLock } from '../../src/output/lock.js';
import { runCli, spawnCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';
import { bare, codesOf, contentsOf, deployed, HOST, publish } from './deploying.js';
import { RECORD } from './s3-server.js';

const WWW = '../www';
const FILES = { 'content/index.md': bare('Home'), 'content/a.md': bare('A'), 'content/logo.png': 'png' };

test('sends the difference, deletes only its own, and prints the URLs to purge', async () => {
  const site = await siteWith({ ...FILES, [`${WWW}/CNAME`]: 'theirs', 'content/img/old.png': 'old' });
  await publish(site, WWW);
  site.write('content/a.md', bare('A again'));
  site.rename('content/img/old.png', 'content/new.png');
  await site.build();
  const run = (...flags: string[]) => runCli(['deploy', WWW, ...flags], { cwd: site.dir });
  const before = [contentsOf(site, WWW), site.read(`${WWW}/${RECORD}`)];
  expect((await run('--dry-run')).stdout).toBe(
    `upload  ${HOST}a/\nupload  ${HOST}new.png\ndelete  ${HOST}img/old.png\n`,
  );
  expect([contentsOf(site, WWW), site.read(`${WWW}/${RECORD}`)]).toEqual(before);

  const { status, stdout, stderr } = await run();
  expect([status, stdout]).toEqual([0, `${HOST}a/\n${HOST}img/old.png\n${HOST}new.png\n`]);
  expect(stderr).toContain('2 uploaded, 1 deleted');
  expect(contentsOf(site, WWW)).toEqual({ ...contentsOf(site, 'public'), CNAME: 'theirs' });
  expect(site.exists(`${WWW}/img`)).toBe(false);
});

test('restores what was damaged in the target, and keeps an orphan that someone has replaced', async () => {
  const site = await siteWith(FILES);
  await publish(site, WWW);
  site.remove(`${WWW}/a`);
  site.write(`${WWW}/logo.png`, 'theirs');
  site.remove('content/logo.png');
  const result = await publish(site, WWW);
  expect([result.uploaded, result.deleted, codesOf(result)]).toEqual([[`${HOST}a/`], [], ['altered']]);
  expect(site.read(`${WWW}/logo.png`)).toBe('theirs');
});

test('a file becomes a folder, a folder a file, and a name changes case', async () => {
  const site = await siteWith({ 'content/x': 'file', 'content/y/z/deep.txt': 'deep', 'content/Logo.png': 'png' });
  await publish(site, WWW);
  // A hard link is how a file system that ignores case looks from outside.
  if (!site.exists(`${WWW}/logo.png`)) fs.linkSync(site.path(`${WWW}/Logo.png`), site.path(`${WWW}/logo.png`));
  site.remove('content');
  for (const name of ['x/in.txt', 'y', 'logo.png']) site.write(`content/${name}`, 'png');
  await publish(site, WWW);
  expect(contentsOf(site, WWW)).toEqual(contentsOf(site, 'public'));
});

test('a replaced fingerprinted asset stays for one more deploy', async () => {
  const site = await siteWith({ 'content/assets/s.css': 'a {}' }, { roots: [{ ...ROOT, fingerprint: ['**/*.css'] }] });
  await publish(site, WWW);
  const [old] = site.list('public/assets');
  site.write('content/assets/s.css', 'b {}');
  expect((await publish(site, WWW)).deleted).toEqual([]);
  expect(site.list(`${WWW}/assets`)).toEqual([old, ...site.list('public/assets')].sort());
  expect((await publish(site, WWW)).deleted).toEqual([`${HOST}assets/${old}`]);
});

test.each([
  ['failed-build', async (site) => (site.write('content/b.md', '---\n: [\n---\n'), site.build())],
  ['draft-build', (site) => site.build({ drafts: true })],
  ['altered', async (site) => (await site.build(), site.write('public/logo.png', 'gnp'))],
  ['missing', async (site) => (await site.build(), site.remove('public/logo.png'))],
  ['lost-urls', async (site) => (site.remove('content/a.md'), site.build())],
  ['max-deletes', async (site) => (site.remove('content/logo.png'), site.build())],
])('refuses with %s before it changes anything', async (code, spoil) => {
  const site = await siteWith(FILES);
  await publish(site, WWW);
  const before = [contentsOf(site, WWW), site.read(`${WWW}/${RECORD}`)];
  site.write('content/index.md', bare('New home'));
  await spoil(site);
  const result = await deployed(site, WWW, code === 'max-deletes' ? { maxDeletes: 0 } : {});
  expect(result.ok).toBe(false);
  expect(codesOf(result)).toContain(code);
  expect([contentsOf(site, WWW), site.read(`${WWW}/${RECORD}`)]).toEqual(before);
});

test('by default, more than 50 deletions that are over a quarter of the site are refused', async () => {
  const site = await siteWith(Object.fromEntries(Array.from({ length: 51 }, (_, n) => [`content/img/${n}.png`, 'x'])));
  await publish(site, WWW);
  site.remove('content/img');
  await site.build();
  expect((await deployed(site, WWW)).diagnostics).toMatchObject([
    { hint: expect.stringContaining('--max-deletes 51') },
  ]);
  expect((await publish(site, WWW, { maxDeletes: 51 })).deleted).toHaveLength(51);
});

test('a renamed page is refused with the alias that keeps it; with that, or gone on purpose, it deploys', async () => {
  const site = await siteWith({ ...FILES, 'content/b.md': bare('B') });
  await publish(site, WWW);
  site.rename('content/a.md', 'content/first.md');
  site.remove('content/b.md');
  site.configure({ redirects: { '/b': null } });
  await site.build();
  const { lost, diagnostics } = await deployed(site, WWW);
  expect(lost).toEqual([`${HOST}a/`]);
  expect(diagnostics[0]!.hint).toBe('To keep it, add to the front matter of content/first.md:\naliases: ["/a/"]');
  site.write('content/first.md', bare('A', 'aliases: ["/a/"]'));
  expect(await publish(site, WWW)).toMatchObject({ lost: [], deleted: [`${HOST}b/`] });
});

test('bytes that change after the check are not published', async () => {
  const site = await siteWith(FILES);
  await site.build();
  const onProgress = () => site.write('public/index.html', site.read('public/a/index.html').padEnd(99));
  expect(codesOf(await deployed(site, WWW, { onProgress }))).toEqual(['altered']);
  expect(site.list(WWW).filter((name) => name === 'index.html' || name.endsWith('.tmp'))).toEqual([]);
});

test('waits for a build that is running', async () => {
  const site = await siteWith(FILES);
  await site.build();
  const unlock = await acquireLock(site.path('.publish-manifest.json.lock'));
  const { output, done } = spawnCli(['deploy', WWW], { cwd: site.dir });
  await expect.poll(() => output.stderr).toContain('Waiting for a build');
  expect(site.exists(WWW)).toBe(false);
  unlock();
  expect(await done).toMatchObject({ status: 0 });
});

test('never writes or deletes through a symlink in the target, which may itself be one', async () => {
  const site = await siteWith({ 'content/img/a.png': 'a', 'content/b.png': 'b', '../outside/b.png': 'theirs' });
  site.symlink('../outside/b.png', '../real/b.png');
  site.symlink('real', WWW);
  await publish(site, WWW);
  expect([site.read('../outside/b.png'), site.read('../real/b.png')]).toEqual(['theirs', 'b']);

  site.rename('../real/img', '../outside/img');
  site.symlink('../outside/img', '../real/img');
  site.write('content/img/a.png', 'new');
  await site.build();
  expect((await deployed(site, WWW)).diagnostics).toMatchObject([{ message: expect.stringContaining('is a symlink') }]);
  site.remove('content/img');
  await publish(site, WWW);
  expect(site.read('../outside/img/a.png')).toBe('a');
});

test.each(['../outside.txt', '/etc/x', 'a/../../outside.txt', '.git/config', '', RECORD])(
  'a record that names "%s" is refused',
  async (key) => {
    const site = await siteWith({ ...FILES, '../outside.txt': 'png' });
    await publish(site, WWW);
    const record = JSON.parse(site.read(`${WWW}/${RECORD}`));
    record.pending.push({ ...record.files.find((file) => file.key === 'logo.png'), key });
    site.write(`${WWW}/${RECORD}`, JSON.stringify(record));
    const { diagnostics } = await deployed(site, WWW);
    expect(diagnostics).toMatchObject([{ code: 'record', message: expect.stringContaining('pending[0].key must') }]);
    expect(site.exists('../outside.txt')).toBe(true);
  },
);

test.each([
  ['{"version":1,', 'is damaged'],
  ['{"version":2}', 'from a newer Pubmap'],
])('a record of %s is left as it is', async (text, message) => {
  const site = await siteWith({ ...FILES, [`${WWW}/${RECORD}`]: text });
  await site.build();
  expect((await deployed(site, WWW)).diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect(site.list(WWW)).toEqual([RECORD]);
});

test('a version 1 record of a killed deploy is finished', async () => {
  const site = await siteWith({ 'content/kept.txt': 'kept' }, { roots: [{ ...ROOT, url: '/' }] });
  fs.copySync(
    fileURLToPath(new URL('../fixtures/deploy-record-v1.json', import.meta.url)),
    site.path(`${WWW}/${RECORD}`),
  );
  for (const name of ['kept', 'retired', 'half-sent', 'foreign']) site.write(`${WWW}/${name}.txt`, name);
  const result = await publish(site, WWW, { leaseMs: 100 });
  expect(result).toMatchObject({ uploaded: [], deleted: ['/half-sent.txt', '/retired.txt'] });
  expect(site.list(WWW)).toEqual([RECORD, 'foreign.txt', 'kept.txt']);
});
