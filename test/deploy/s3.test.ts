import { createHash, randomBytes } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { runCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';
import { bare, codesOf, deployed, HOST, publish } from './deploying.js';
import { RECORD, startS3 } from './s3-server.js';

const sha256 = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');

test('keys answer the URLs: odd names, folders and extensionless pages', async () => {
  const files = {
    'index.md': 'x',
    'a.md': 'x',
    'a/b.md': 'x',
    'issue #4?.md': 'x',
    '50% thèse+.txt': 'x',
    'empty.txt': '',
  };
  const site = await siteWith({}, { roots: [{ ...ROOT, url: `${HOST}my docs/`, urlStyle: 'extensionless' }] });
  for (const [name, text] of Object.entries(files)) site.write(`content/${name}`, text);
  const s3 = await startS3(site);
  await publish(site, 's3://site');
  expect(await s3.keys()).toEqual([
    RECORD,
    '50% thèse+.txt',
    'a',
    'empty.txt',
    'index.html',
    'issue #4?',
    'sitemap.xml',
  ]);
  // MinIO holds `a/b` beside `a`, but leaves it out of a listing.
  expect(await s3.text('a/b')).toBe(site.read('public/a/b.html'));
  expect((await s3.get('a')).headers['content-type']).toBe('text/html; charset=utf-8');
  expect(await s3.text(RECORD)).not.toMatch(/\.md|content|pubmap-test|lease/);

  s3.takeWrites();
  expect(await publish(site, 's3://site')).toMatchObject({ uploaded: [], purge: [], unchanged: 7 });
  expect(s3.requests.map(({ method }) => method)).toEqual(['GET']);
});

test('a change of a header alone sends the file again', async () => {
  const site = await siteWith({ 'content/a.txt': 'a', 'content/b.txt': 'b' });
  const s3 = await startS3(site);
  await publish(site, 's3://site');
  const stored = { 'cache-control': 'max-age=60', 'content-language': 'fr', 'x-amz-meta-team': 'web' };
  site.configure({ roots: [{ ...ROOT, headers: { 'a.txt': { ...stored, 'X-Frame-Options': 'DENY' } } }] });
  const result = await publish(site, 's3://site');
  expect(result.uploaded).toEqual([`${HOST}a.txt`]);
  expect(result.diagnostics).toMatchObject([
    { code: 's3-header', message: expect.stringContaining('x-frame-options') },
  ]);
  expect((await s3.get('a.txt')).headers).toMatchObject(stored);
});

test('a large file goes in parts, and is not finished if it changes on the way', async () => {
  const bytes = randomBytes(17 * 1024 * 1024);
  const site = await siteWith({ 'content/film.mp4': bytes });
  const s3 = await startS3(site);
  await site.build();
  s3.interfere = ({ query }) => {
    if (query.includes('partNumber=1')) site.write('public/film.mp4', Buffer.from(bytes).reverse());
  };
  expect(codesOf(await deployed(site, 's3://site'))).toEqual(['altered']);
  expect(await s3.keys()).not.toContain('film.mp4');

  s3.interfere = () => {};
  s3.takeWrites();
  await publish(site, 's3://site');
  expect(s3.takeWrites().filter((key) => key === 'film.mp4')).toHaveLength(3);
  const { body, headers } = await s3.get('film.mp4');
  expect([sha256(body), headers['content-type']]).toEqual([sha256(bytes), 'video/mp4']);
  site.remove('content/film.mp4');
  expect((await publish(site, 's3://site')).deleted).toEqual([`${HOST}film.mp4`]);
});

test('a passing fault is retried, as is a write of the record whose answer was lost', async () => {
  const site = await siteWith({ 'content/a.md': bare('a') });
  const s3 = await startS3(site);
  const faults = new Map<string, (number | 'drop')[]>([
    ['a/index.html', [503, 'drop']],
    [RECORD, ['drop']],
  ]);
  s3.interfere = ({ method, key }) => (method === 'PUT' ? faults.get(key)?.shift() : undefined);
  await publish(site, 's3://site');
  expect([...faults.values()].flat()).toEqual([]);
  expect(await s3.text('a/index.html')).toBe(site.read('public/a/index.html'));
});

test('a store that rejects conditions is used without them, with a warning', async () => {
  const site = await siteWith({ 'content/a.txt': 'a' });
  const s3 = await startS3(site);
  s3.interfere = ({ headers }) => (headers['if-match'] || headers['if-none-match'] ? 501 : undefined);
  expect(codesOf(await publish(site, 's3://site'))).toEqual(['s3-conditions']);
  expect(await s3.text('a.txt')).toBe('a');
});

test('a store that compares ETags without their quotes keeps its conditions', async () => {
  const site = await siteWith({ 'content/a.txt': 'a' });
  const s3 = await startS3(site);
  s3.interfere = ({ headers }) => (headers['if-match']?.startsWith('"') ? 412 : undefined);
  expect(codesOf(await publish(site, 's3://site'))).toEqual([]);
  expect(await s3.text(RECORD)).not.toContain('lease');
  const writes = s3.requests.filter(({ method, key }) => method === 'PUT' && key === RECORD);
  expect(writes.at(-1)!.headers).toHaveProperty('if-match');
});

test('a store that rejects the redirect header gets the page alone', async () => {
  const site = await siteWith({ 'content/a.md': bare('a', 'aliases: [/b/, /c/]') });
  const s3 = await startS3(site);
  await publish(site, 's3://site/amazon');
  const redirect = s3.requests.find(({ method, key }) => method === 'PUT' && key === 'amazon/b/index.html')!;
  expect(redirect.headers['x-amz-website-redirect-location']).toBe(`${HOST}a/`);
  s3.interfere = ({ headers }) => (headers['x-amz-website-redirect-location'] ? 501 : undefined);
  expect(codesOf(await publish(site, 's3://site'))).toEqual(['s3-redirects']);
  expect(await s3.text('b/index.html')).toBe(site.read('public/b/index.html'));
  expect((await publish(site, 's3://site', { repair: true })).uploaded).toEqual([]);
});

test('a plus in a URL, and a key that is also a folder, each get a warning', async () => {
  const files = { 'content/c++.md': 'x', 'content/a.md': 'x', 'content/a/b.md': 'x' };
  const site = await siteWith(files, { roots: [{ ...ROOT, urlStyle: 'extensionless' }] });
  await startS3(site);
  expect((await publish(site, 's3://site')).diagnostics).toMatchObject([
    { code: 's3-plus', message: expect.stringContaining(`${HOST}c++`) },
    { code: 's3-key', message: expect.stringContaining('"a" beside "a/b"') },
  ]);
});

test('a missing bucket, a denial, missing credentials and a long key each get a message', async () => {
  const site = await siteWith({ 'content/a.txt': 'a' });
  const s3 = await startS3(site);
  await site.build();
  const hintOf = async (target: string) => (await deployed(site, target)).diagnostics.map(({ hint }) => hint).join();
  expect(await hintOf('s3://nowhere')).toContain('create the bucket');
  site.write(`content/${'b'.repeat(40)}.txt`, 'b');
  await site.build();
  expect(await hintOf(`s3://site/${'long/'.repeat(200)}`)).toBe('Shorten its path.');
  s3.interfere = ({ method }) => (method === 'PUT' ? 507 : undefined);
  expect(await hintOf('s3://site')).toContain('is full');
  s3.interfere = () => 403;
  expect(await hintOf('s3://site')).toContain('s3:ListBucket');

  vi.stubEnv('AWS_SECRET_ACCESS_KEY', undefined);
  const { status, stderr } = await runCli(['deploy', 's3://site'], { cwd: site.dir });
  expect(status).toBe(1);
  expect(stderr).toContain('Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY');
  expect(stderr).not.toMatch(/\n\s+at /);
});
