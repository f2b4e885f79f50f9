import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { runConcurrently } from '../../src/deploy/concurrently.js';
import { sha256 } from '../../src/text/digest.js';
import { CLI, runCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';
import { needTool } from '../support/tools.js';
import { bare, codesOf, contentsOf, deployed, HOST, publish, WITH_IMMUTABLE } from './deploying.js';
import { contentsAt, PLACES } from './places/index.js';
import { RECORD } from './s3-server.js';

const BLOG = fileURLToPath(new URL('../../../shared/sites/rust-blog/content', import.meta.url));
const ODD_NAMES = ['50% thèse.txt', 'a b/#1?.txt', "it's&[x]*.txt", '日本語/%41.txt'];

describe.each(Object.entries(PLACES))('%s', (kind, open) => {
  test('gets every file, then only what changed, and loses no URL unasked', async () => {
    const odd = Object.fromEntries(ODD_NAMES.map((name) => [`content/${name}`, name]));
    const pages = { 'content/a.md': bare('a', 'aliases: [/old/]'), 'content/deep/er/b.md': bare('b') };
    const site = await siteWith(
      { ...odd, ...pages, 'content/empty.txt': '', 'content/assets/s.1.css': '' },
      WITH_IMMUTABLE,
    );
    const place = await open(site);
    await publish(site, place.target);
    expect(await contentsAt(place)).toEqual(contentsOf(site, 'public'));
    for (const { path, type, headers } of site.manifest().files) {
      const stored = (await place.get(path))!.headers;
      if (stored) expect(stored).toMatchObject({ ...headers, 'content-type': type });
    }
    expect(await publish(site, place.target, { repair: true })).toMatchObject({ uploaded: [], deleted: [] });

    site.remove('content/deep');
    site.rename('content/assets/s.1.css', 'content/assets/s.2.css');
    await site.build();
    const before = await contentsAt(place);
    expect(codesOf(await deployed(site, place.target))).toEqual(['lost-url', 'lost-urls']);
    expect(await contentsAt(place)).toEqual(before);
    expect(await publish(site, place.target, { allowLost: true })).toMatchObject({
      uploaded: [`${HOST}assets/s.2.css`, `${HOST}sitemap.xml`],
      deleted: [`${HOST}deep/er/b/`],
    });
    expect((await publish(site, place.target)).deleted).toEqual([`${HOST}assets/s.1.css`]);
    expect(await contentsAt(place)).toEqual(contentsOf(site, 'public'));
  });

  test('a file becomes a folder and a folder a file, and a large file arrives whole', async () => {
    const large = randomBytes(9 * 2 ** 20);
    const site = await siteWith({ 'content/x': 'file', 'content/film.mp4': large });
    const place = await open(site);
    await publish(site, place.target);
    expect(sha256((await place.get('film.mp4'))!.body)).toBe(sha256(large));
    expect((await publish(site, place.target, { repair: true })).uploaded).toEqual([]);
    site.remove('content/film.mp4');
    for (const name of ['x/y/z.txt', 'x']) {
      site.remove('content/x');
      site.write(`content/${name}`, name);
      expect(codesOf(await publish(site, place.target))).toEqual([]);
      expect(await contentsAt(place)).toEqual(contentsOf(site, 'public'));
    }
  });

  test('a dry run marks the files of others that it would replace, and a deploy keeps them', async () => {
    const site = await siteWith({ 'content/a.txt': 'a', 'content/same.txt': 'same', 'content/new.txt': 'new' });
    const place = await open(site);
    const theirs = { 'a.txt': 'theirs', 'same.txt': 'same', 'other.txt': 'other' };
    for (const [key, text] of Object.entries(theirs)) await place.put(key, text);
    await site.build();
    const { stdout, stderr } = await runCli(['deploy', place.target, '--dry-run'], { cwd: site.dir });
    expect(stdout.split('\n').filter((line) => line.includes('replaces'))).toEqual([expect.stringContaining('/a.txt')]);
    expect(stderr).toContain('would replace 1 file that');
    expect(await place.keys()).toEqual(Object.keys(theirs).sort());

    expect(codesOf(await publish(site, place.target))).toEqual(['kept']);
    expect(Object.values(contentsOf(site, '.pubmap-kept'))).toEqual(['theirs']);
    expect(await contentsAt(place)).toEqual({ ...contentsOf(site, 'public'), 'other.txt': 'other' });
  });

  test('--repair sends what is missing or differs, and an altered file is never deleted', async () => {
    const site = await siteWith(Object.fromEntries([...'abcd'].map((name) => [`content/${name}.txt`, name])));
    const place = await open(site);
    await publish(site, place.target);
    await place.remove('a.txt');
    await place.put('b.txt', 'B');
    await place.put('c.txt', 'C');
    site.remove('content/c.txt');
    await site.build();
    const { stdout } = await runCli(['deploy', place.target, '--repair', '--json'], { cwd: site.dir });
    expect(JSON.parse(stdout)).toMatchObject({ ok: true, uploaded: [`${HOST}a.txt`, `${HOST}b.txt`], deleted: [] });
    expect(await contentsAt(place)).toEqual({ ...contentsOf(site, 'public'), 'c.txt': 'C' });
    expect(Object.values(contentsOf(site, '.pubmap-kept'))).toEqual(['B']);
  });

  test('a deploy waits for the lease of another machine, and takes over when that falls silent', async () => {
    const site = await siteWith({ 'content/a.txt': 'a' });
    const place = await open(site);
    const lease = { machine: 'another', pid: 1, beat: '' };
    await place.put(RECORD, JSON.stringify({ version: 1, url: HOST, lease, files: [], pending: [] }));
    const waits: string[] = [];
    await publish(site, place.target, { leaseMs: 1000, onWait: (name) => waits.push(name) });
    expect(waits).toHaveLength(1);
    expect(JSON.parse((await place.get(RECORD))!.body.toString())).not.toHaveProperty('lease');
  });

  if (kind !== 'directory') {
    test('a dropped connection and wrong credentials are clear errors that show no secret', async () => {
      const site = await siteWith({ 'content/a.md': bare('a'), 'content/big.txt': 'x'.repeat(500_000) });
      const place = await open(site);
      await site.build();
      const run = () => runCli(['deploy', place.target], { cwd: site.dir });
      place.link!.bytesLeft = 200_000;
      const dropped = await run();
      expect(dropped).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(`cannot upload .*big.txt: .+\\[${kind}]`),
      });
      expect(await place.keys()).not.toContain('big.txt');
      place.link!.bytesLeft = Infinity;
      expect(await run()).toMatchObject({ status: 0 });
      expect(await contentsAt(place)).toEqual(contentsOf(site, 'public'));

      const secret = place.spoilCredentials!();
      const refused = await run();
      expect(refused).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/Check (the user|the key|AWS_ACCESS)/),
      });
      const files = [...Object.values(contentsOf(site, '.')), (await place.get(RECORD))!.body];
      expect([refused.stdout, refused.stderr, ...files].join()).not.toContain(secret);
      expect(dropped.stderr + refused.stderr).not.toMatch(/\n\s+at /);
    });
  }

  test(
    'the Rust blog reads back equal, and a fresh clone sends only its edit',
    { timeout: 600_000 },
    async ({ skip }) => {
      skip(!fs.existsSync(BLOG), '../shared/sites/rust-blog is not here');
      const config = { roots: [{ ...ROOT, headers: { '**/*.png': { 'Cache-Control': 'max-age=600' } } }] };
      const [site, clone] = [await siteWith({}, config), await siteWith({}, config)];
      const place = await open(site);
      for (const one of [site, clone]) fs.copySync(BLOG, one.path('content'));
      await publish(site, place.target);
      const { files } = site.manifest();
      expect(files.length).toBeGreaterThan(1000);
      expect(await place.keys()).toEqual([RECORD, ...files.map(({ path }) => path)].sort());
      await runConcurrently(files, 8, async (file) => {
        const { body, headers } = (await place.get(file.path))!;
        expect(sha256(body)).toBe(file.sha256);
        if (headers) expect(headers).toMatchObject({ ...file.headers, 'content-type': file.type });
      });

      const post = files.find((file) => file.kind === 'page' && file.url.includes('/2019/'))!;
      const text = clone.read(`content/${post.source}`);
      clone.remove(`content/${post.source}`);
      clone.write(`content/${post.source}`, `${text}\nA last word.\n`);
      expect(await publish(clone, place.target)).toMatchObject({ uploaded: [post.url], deleted: [] });
      expect((await place.get(post.path))!.body.toString()).toContain('A last word.');
    },
  );
});

test('a directory on a full disk gets a message, and no part of a file', async ({ skip }) => {
  needTool(skip, 'unshare');
  const site = await siteWith({ 'content/big.txt': 'x'.repeat(2 ** 21), '../www/.keep': '' });
  await site.build();
  const script = 'mount -t tmpfs -o size=1m none ../www && { "$0" "$1" deploy ../www; ls -A ../www; }';
  const run = spawnSync('unshare', ['-rm', 'sh', '-c', script, process.execPath, CLI], {
    cwd: site.dir,
    encoding: 'utf8',
  });
  skip(run.status !== 0, 'no user namespace can be made here');
  expect(run.stderr).toContain('the disk is full');
  expect(run.stdout).not.toMatch(/big|tmp/);
});
