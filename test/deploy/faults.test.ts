import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { spawnCli } from '../support/cli.js';
import { siteWith, type TestSite } from '../support/site.js';
import { bare, codesOf, contentsOf, deployed, HOST, publish, WITH_IMMUTABLE } from './deploying.js';
import { RECORD, type Request, startS3 } from './s3-server.js';

type S3 = Awaited<ReturnType<typeof startS3>>;

/** Each version has a page and assets of its own, and changes the home page. */
async function buildVersion(site: TestSite, version: number) {
  site.remove('content');
  const images = [`assets/logo.${version}.png`, `photo${version}.png`];
  for (const image of images) site.write(`content/${image}`, image);
  const body = images.map((image) => `![](/${image})`).join(' ');
  for (const page of ['index', `only${version}`]) site.write(`content/${page}.md`, bare(body));
  expect((await site.build()).ok).toBe(true);
}

async function contentsOfBucket(s3: S3, prefix = '') {
  const keys = (await s3.keys(prefix)).filter((key) => key.startsWith(prefix) && !key.endsWith(RECORD));
  return Object.fromEntries(await Promise.all(keys.map(async (key) => [key.slice(prefix.length), await s3.text(key)])));
}

function expectNoMissingAsset(live: Record<string, string>) {
  const used = Object.values(live).flatMap((text) => [...text.matchAll(/src="\/([^"]+)"/g)].map(([, key]) => key!));
  expect(used.length).toBeGreaterThan(0);
  expect(used.filter((key) => !(key in live))).toEqual([]);
}

const withoutRetired = (live: object, version: number) =>
  Object.fromEntries(
    Object.entries(live).filter(([key]) => !key.startsWith('assets/') || key.includes(`.${version}.`)),
  );

function gate() {
  let open!: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open: () => open() };
}

const OPTIONS = { allowLost: true, leaseMs: 60_000 };

// Version 2 is being deployed over version 1 when the fault comes. The next run has 2 again, goes back, or goes on.
describe.each([1, 2, 3])('a fault at each step, then a deploy of version %i', (next) => {
  test('on S3', async () => {
    const site = await siteWith({}, WITH_IMMUTABLE);
    const s3 = await startS3(site);
    let step = 0;
    for (let failed = true; failed; step++) {
      const target = `s3://site/${step}`;
      await s3.put(`${step}/foreign.txt`, 'theirs');
      await buildVersion(site, 1);
      await deployed(site, target);
      await buildVersion(site, 2);
      // The link goes down for good, as if the process had died: not even the lease is given back.
      let writes = 0;
      s3.interfere = ({ method }) => ((writes += Number(!['GET', 'HEAD'].includes(method))) > step ? 403 : undefined);
      failed = !(await deployed(site, target, OPTIONS)).ok;
      s3.interfere = () => {};
      expectNoMissingAsset(await contentsOfBucket(s3, `${step}/`));

      await buildVersion(site, next);
      const record = JSON.parse(await s3.text(`${step}/${RECORD}`));
      // This process lives on, so the lease is handed to one that cannot exist.
      if (record.lease) {
        await s3.put(`${step}/${RECORD}`, JSON.stringify({ ...record, lease: { ...record.lease, pid: 2 ** 30 } }));
      }
      expect(await deployed(site, target, OPTIONS)).toMatchObject({ ok: true });
      const right = { ...contentsOf(site, 'public'), 'foreign.txt': 'theirs' };
      expect(withoutRetired(await contentsOfBucket(s3, `${step}/`), next)).toEqual(right);
      expect((await deployed(site, target)).uploaded).toEqual([]);
      expect(await contentsOfBucket(s3, `${step}/`)).toEqual(right);
    }
    expect(step).toBeGreaterThan(10);
  });

  test('in a directory', async () => {
    const site = await siteWith({}, WITH_IMMUTABLE);
    let step = 1;
    for (let stopped = true; stopped; step++) {
      const target = `../www${step}`;
      site.write(`${target}/foreign.txt`, 'theirs');
      await buildVersion(site, 1);
      await deployed(site, target);
      await buildVersion(site, 2);
      const stop = new AbortController();
      let done = 0;
      const onProgress = () => void (++done === step && stop.abort());
      await deployed(site, target, { ...OPTIONS, onProgress, signal: stop.signal }).catch(() => {});
      stopped = stop.signal.aborted;
      expectNoMissingAsset(contentsOf(site, target));

      await buildVersion(site, next);
      expect(await deployed(site, target, OPTIONS)).toMatchObject({ ok: true });
      const right = { ...contentsOf(site, 'public'), 'foreign.txt': 'theirs' };
      expect(withoutRetired(contentsOf(site, target), next)).toEqual(right);
      await deployed(site, target);
      expect(contentsOf(site, target)).toEqual(right);
    }
    expect(step).toBeGreaterThan(8);
  });
});

test('one failed upload stops the later steps and every delete, and the next run sends only the rest', async () => {
  const site = await siteWith({}, WITH_IMMUTABLE);
  const s3 = await startS3(site);
  await buildVersion(site, 1);
  await deployed(site, 's3://site');
  await buildVersion(site, 2);
  s3.interfere = ({ key }) => (key === 'index.html' ? 403 : undefined);
  const failed = await deployed(site, 's3://site', OPTIONS);
  expect(failed).toMatchObject({ ok: false, deleted: [], purge: [] });
  expect(await s3.text('sitemap.xml')).toContain('only1');
  s3.interfere = () => {};
  const { uploaded, purge } = await deployed(site, 's3://site', OPTIONS);
  expect(uploaded).toContain(HOST);
  expect(uploaded).not.toContain(`${HOST}photo2.png`);
  expect(purge).toContain(`${HOST}photo2.png`);
});

test('a foreign object that an interrupted deploy meant to replace is not deleted', async () => {
  const site = await siteWith({ 'content/a.txt': 'a', 'content/shared.txt': 'ours' });
  const s3 = await startS3(site);
  await s3.put('shared.txt', 'theirs');
  await site.build();
  s3.interfere = ({ key }) => (key === 'shared.txt' ? 403 : undefined);
  expect((await deployed(site, 's3://site')).ok).toBe(false);
  s3.interfere = () => {};
  site.remove('content/shared.txt');
  expect(codesOf(await publish(site, 's3://site'))).toEqual(['altered']);
  expect(await s3.text('shared.txt')).toBe('theirs');
});

test.for(['SIGKILL', 'SIGINT'] as const)('after %s, the next run finishes at once', async (signal, { skip }) => {
  skip(process.platform === 'win32', 'Windows has no signals');
  const site = await siteWith({}, WITH_IMMUTABLE);
  const s3 = await startS3(site);
  await buildVersion(site, 1);
  const { child, done } = spawnCli(['deploy', 's3://site'], { cwd: site.dir });
  s3.interfere = async ({ key }) => {
    if (key !== 'sitemap.xml') return;
    child.kill(signal);
    return done.then(() => 403);
  };
  expect(await done).toMatchObject(signal === 'SIGINT' ? { status: 130 } : { signal });
  s3.interfere = () => {};
  await buildVersion(site, 2);
  const waits: string[] = [];
  expect(await deployed(site, 's3://site', { onWait: (place) => waits.push(place) })).toMatchObject({ ok: true });
  expect(waits).toEqual([]);
  expect(withoutRetired(await contentsOfBucket(s3), 2)).toEqual(contentsOf(site, 'public'));
});

describe('two deploys at once', () => {
  async function twoSites() {
    const sites = [await siteWith(), await siteWith()] as const;
    for (const [index, site] of sites.entries()) await buildVersion(site, index + 1);
    return sites;
  }

  const isRecordWrite = ({ method, key }: Request) => method === 'PUT' && key === RECORD;

  test('that both find the target free take turns', async () => {
    const sites = await twoSites();
    const s3 = await startS3(sites[0]);
    const both = gate();
    let arrived = 0;
    s3.interfere = (request) => {
      if (!isRecordWrite(request)) return;
      if (++arrived === 2) both.open();
      return both.opened;
    };
    const results = await Promise.all(sites.map((site) => deployed(site, 's3://site', OPTIONS)));
    expect(results).toMatchObject([{ ok: true }, { ok: true }]);
    const last = sites[results.findIndex(({ deleted }) => deleted.length > 0)]!;
    expect(await contentsOfBucket(s3)).toEqual(contentsOf(last, 'public'));
    expect(await deployed(last, 's3://site')).toMatchObject({ ok: true, uploaded: [], deleted: [] });
  });

  test('a slow one keeps its lease, also on a store that ignores conditions', async () => {
    const [slow, eager] = await twoSites();
    const s3 = await startS3(slow);
    s3.rewrite = (headers) => void (delete headers['if-match'], delete headers['if-none-match']);
    const [started, outlasted] = [gate(), gate()];
    let renewals = 0;
    s3.interfere = (request) => {
      if (isRecordWrite(request) && ++renewals === 9) outlasted.open();
      if (request.key !== 'index.html') return;
      started.open();
      return outlasted.opened;
    };
    const options = { allowLost: true, leaseMs: 3000 };
    const first = deployed(slow, 's3://site', options);
    await started.opened;
    expect(await Promise.all([first, deployed(eager, 's3://site', options)])).toMatchObject([
      { ok: true },
      { ok: true },
    ]);
    expect(await contentsOfBucket(s3)).toEqual(contentsOf(eager, 'public'));
  });

  test('one that falls silent is taken over, and cannot write the record when it wakes', async () => {
    const [silent, next] = await twoSites();
    const s3 = await startS3(silent);
    const [stuck, woken] = [gate(), gate()];
    let writes = 0;
    s3.interfere = (request) => {
      if (!isRecordWrite(request) || ++writes !== 2) return;
      stuck.open();
      return woken.opened;
    };
    const first = deployed(silent, 's3://site');
    await stuck.opened;
    expect(await deployed(next, 's3://site', { leaseMs: 300 })).toMatchObject({ ok: true });
    const record = await s3.text(RECORD);
    woken.open();
    expect(codesOf(await first)).toEqual(['taken-over']);
    expect(await s3.text(RECORD)).toBe(record);
    expect(await contentsOfBucket(s3)).toEqual(contentsOf(next, 'public'));
  });

  test('to a directory, from two processes', async () => {
    const sites = await twoSites();
    const target = sites[0].path('../www');
    fs.ensureDirSync(target);
    const runs = await Promise.all(
      sites.map((site) => spawnCli(['deploy', target, '--allow-lost', '--json'], { cwd: site.dir }).done),
    );
    expect(runs).toMatchObject([{ status: 0 }, { status: 0 }]);
    const last = sites[runs.findIndex(({ stdout }) => JSON.parse(stdout).deleted.length > 0)]!;
    expect(contentsOf(last, target)).toEqual(contentsOf(last, 'public'));
  });
});
