import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';
import { bare, codesOf, contentsOf, deployed, HOST, publish, WITH_IMMUTABLE } from './deploying.js';
import { RECORD, startS3 } from './s3-server.js';

const CDN = 'https://cdn.example.org/';
const FILES = { 'www/index.md': bare('Home'), 'docs/a.md': bare('A'), 'assets/logo.png': 'png' };
const roots = [
  { source: 'www', output: 'public/www', url: HOST },
  { source: 'docs', output: 'public/docs', url: `${HOST}docs/` },
  { source: 'assets', output: 'public/cdn', url: CDN, render: false },
];

test('a named target publishes several hosts, and every host’s assets go before any page', async () => {
  const site = await siteWith(FILES, {
    roots,
    deploy: { live: { [HOST]: '../www', 'https://CDN.example.org': 's3://site/cdn/' } },
  });
  const s3 = await startS3(site);
  const seen: boolean[] = [];
  s3.interfere = ({ key }) => void (key === 'cdn/logo.png' && seen.push(site.exists('../www/index.html')));
  await publish(site, 'live');
  expect(seen).toEqual([false]);
  expect(await s3.keys()).toEqual([`cdn/${RECORD}`, 'cdn/logo.png', 'cdn/robots.txt']);
  expect(site.list('../www')).toEqual(expect.arrayContaining(['index.html', 'docs/a/index.html']));

  site.write('assets/logo.png', 'new');
  site.write('www/index.md', bare('New'));
  expect((await publish(site, 'live', { url: CDN })).uploaded).toEqual([`${CDN}logo.png`]);
  expect((await publish(site, 'live', { url: '/' })).uploaded).toEqual([HOST]);
});

test('--url makes an empty place that URL’s, and no other part may then replace it', async () => {
  const site = await siteWith(FILES, { roots });
  await publish(site, '../docs', { url: `${HOST}docs` });
  expect(contentsOf(site, '../docs')).toEqual(contentsOf(site, 'public/docs'));
  expect(codesOf(await deployed(site, '../docs', { url: CDN }))).toEqual(['other-site']);
  await publish(site, '../docs', { url: CDN, allowLost: true });
  expect(contentsOf(site, '../docs')).toEqual(contentsOf(site, 'public/cdn'));
});

test('--url updates part of a place, and neither deletes nor loses the rest', async () => {
  const pages = ['a', 'docs/a', 'docs/b', 'docs-old/a'].map((name) => [`content/${name}.md`, bare(name)]);
  const site = await siteWith({ ...Object.fromEntries(pages), 'content/assets/s.1.css': '' }, WITH_IMMUTABLE);
  await publish(site, '../www');
  for (const name of ['a.md', 'docs/b.md', 'docs-old']) site.remove(`content/${name}`);
  site.write('content/docs/a.md', bare('New'));
  expect(await publish(site, '../www', { url: '/docs/', allowLost: true })).toMatchObject({
    uploaded: [`${HOST}docs/a/`],
    deleted: [`${HOST}docs/b/`],
    lost: [`${HOST}docs/b/`],
  });
  // The pages outside the part may still use the old stylesheet, however often the part is deployed.
  site.rename('content/assets/s.1.css', 'content/assets/s.2.css');
  for (let run = 0; run < 2; run++) expect((await publish(site, '../www', { url: '/assets/' })).deleted).toEqual([]);
  expect((await publish(site, '../www', { allowLost: true })).lost).toEqual([`${HOST}a/`, `${HOST}docs-old/a/`]);
  expect(contentsOf(site, '../www')).toEqual(contentsOf(site, 'public'));
});

test('a folder that becomes a place of its own keeps its files', async () => {
  const site = await siteWith(FILES, { roots, deploy: { live: { [HOST]: '../www' } } });
  expect(codesOf(await publish(site, 'live'))).toEqual(['unplaced']);
  const before = contentsOf(site, '../www/docs');
  site.configure({ roots, deploy: { live: { [HOST]: '../www', [`${HOST}docs/`]: '../www/docs' } } });
  expect(await publish(site, 'live')).toMatchObject({ deleted: [], lost: [] });
  expect(contentsOf(site, '../www/docs')).toEqual(before);
  expect(site.read(`../www/${RECORD}`)).not.toContain('docs/a');
});

test.each([
  ['../out', {}, /2 hosts/],
  ['lvie', {}, /no target named "lvie"/],
  ['twice', {}, /maps .* and /],
  ['nested', {}, /would both be/],
  ['gs://bucket', { url: CDN }, /cannot deploy to/],
  ['me@server:/var/www', { url: CDN }, /cannot deploy to/],
  ['s3://', { url: CDN }, /not an S3 place/],
  ['./publish.config.ts', { url: CDN }, /not a directory/],
  ['../out', { url: 'docs' }, /not a URL prefix/],
  ['../out', { url: '/dosc/' }, /nothing to deploy under https:\/\/example.org\/dosc\//],
  ['./www', { url: CDN }, /is the source "www"/],
  ['./docs/site', { url: CDN }, /lies inside the source "docs"/],
  ['./public', { url: CDN }, /holds the output/],
  ['./public/cdn/copy', { url: CDN }, /lies inside the output/],
  ['..', { url: CDN }, /holds the source/],
  ['../link/new', { url: CDN }, /lies inside the source "www"/],
])('the target %s is refused with %o', async (target, options, message) => {
  const deploy = {
    live: { [HOST]: '../out' },
    twice: { [HOST]: '../out', [CDN]: '../out/' },
    nested: { [HOST]: '../out', [CDN]: '../out/img' },
  };
  const site = await siteWith({ ...FILES, 'www/img/logo.png': 'other' }, { roots, deploy });
  site.symlink('project/www', '../link');
  await site.build();
  const before = site.list('..');
  await expect(deployed(site, target, options)).rejects.toMatchObject({
    name: 'ConfigError',
    message: expect.stringMatching(message),
  });
  expect(site.list('..')).toEqual(before);
});

test('a build deploys from a machine that has only its manifest and output', async () => {
  const site = await siteWith({ 'content/a.md': 'A' }, { roots: [ROOT] });
  await publish(site, '../www');
  site.write('content/b.txt', 'b');
  await site.build();
  for (const name of ['public', 'publish-manifest.json']) site.rename(name, `../job/${name}`);
  const run = (...flags: string[]) => runCli(['deploy', '../www', '--json', ...flags], { cwd: site.path('../job') });
  expect(JSON.parse((await run()).stdout)).toMatchObject({ ok: true, uploaded: [`${HOST}b.txt`] });
  expect(await run('--max-deletes', 'many')).toMatchObject({ status: 2 });
  expect(await run('--manifest', 'none.json')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('pubmap build'),
  });
});
