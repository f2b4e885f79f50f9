import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { diffManifests, planDeploy, PubmapError, readManifest } from '../../src/manifest/index.js';
import { ROOT, siteWith } from '../support/site.js';

const top = new URL('../../', import.meta.url);
const FIXTURE = new URL('../fixtures/manifest-v1.json', import.meta.url);
const validate = new Ajv({ strict: true }).compile(createRequire(import.meta.url)('pubmap/manifest.schema.json'));
const paths = (files) => files.map(({ path }) => path);

test('pubmap/manifest has its exports, and loads no renderer or config code', () => {
  const args = ['--input-type=module', '-e', "console.log(Object.keys(await import('pubmap/manifest')).join())"];
  const names = execFileSync(process.execPath, args, { cwd: fileURLToPath(top), encoding: 'utf8' });
  expect(names.trim()).toBe('PubmapError,diffManifests,planDeploy,readManifest');

  const imports = new Set(['./manifest.js']);
  const parts = new Set<string>();
  for (const name of imports) {
    const code = name.startsWith('./') ? readFileSync(new URL(`dist/${name}`, top), 'utf8') : '';
    for (const [, next] of code.matchAll(/(?:from |import |import\()"([^"\s]+)"/g)) imports.add(next!);
    for (const [, part] of code.matchAll(/^\/\/ src\/([^/\n]+)/gm)) parts.add(part!);
  }
  expect([...parts].sort()).toEqual(['diagnostics', 'location', 'manifest', 'runtime', 'text']);
  expect([...imports].filter((name) => !/^(\.\/|node:)/.test(name))).toEqual(['valibot']);
});

test('the version 1 fixture and the manifests of real builds are read, and pass the schema', async () => {
  const files = {
    'content/50% #é.md': '---\ndate: 2026-03-01 10:00\naliases: [old]\ntags: [a]\n---\n',
    'content/index.md': '---\nfeed: true\n---\n',
    'content/s.css': 'a {}',
  };
  const manifests = [await readManifest(FIXTURE)];
  for (const url of ['https://bücher.example:8443/ü/', '/']) {
    const root = { ...ROOT, url, fingerprint: ['*.css'], taxonomies: ['tags'], host: 'netlify' as const };
    const site = await siteWith(files, { roots: [root], redirects: { gone: null, away: 'https://example.com/?a#b' } });
    for (const text of ['Fine', '---\n: [\n---\n']) {
      site.write('content/page.md', text);
      await site.build({ drafts: url === '/' });
      manifests.push(await readManifest(site.path('publish-manifest.json')));
    }
  }
  expect(manifests.map(({ ok }) => ok)).toEqual([true, true, false, true, false]);
  for (const manifest of manifests) expect(validate(manifest) || validate.errors).toBe(true);
});

test.each([
  ['files[0].sha256 must be 64', (manifest) => (manifest.files[0].sha256 = 'abc')],
  ['files[1].path must be a relative path', (manifest) => (manifest.files[1].path = '../x')],
  ['files[0].size must not be negative', (manifest) => (manifest.files[0].size = -1)],
  ['files[0].kind must be', (manifest) => (manifest.files[0].kind = 'other')],
  ['roots[0].url must be', (manifest) => (manifest.roots[0].url = 'example.org')],
  ['ok is missing', (manifest) => delete manifest.ok],
  ['of version 2, from a newer Pubmap', (manifest) => (manifest.version = 2)],
])('the reader and the schema both refuse: %s', async (message, spoil) => {
  const manifest = await readManifest(FIXTURE);
  spoil(manifest);
  const site = await siteWith({ 'm.json': JSON.stringify(manifest) });
  await expect(readManifest(site.path('m.json'))).rejects.toThrow(message);
  expect(validate(manifest)).toBe(false);
});

test('a manifest is read as Windows saves it and with unknown keys; what is no manifest gets a message', async () => {
  const text = readFileSync(FIXTURE, 'utf8');
  const site = await siteWith({
    wide: Buffer.from(`\ufeff${text.replace('"ok"', '"later": 1, "ok"').replaceAll('\n', '\r\n')}`, 'utf16le'),
    cut: text.slice(0, 400),
    empty: '',
    null: 'null',
    rootless: text.replace('"name":"www"', '"name":"other"'),
  });
  expect(await readManifest(site.path('wide'))).toEqual({ ...JSON.parse(text), later: 1 });
  const faults = {
    cut: 'cut short',
    empty: 'empty',
    null: 'not a JSON object',
    rootless: 'does not list',
    none: 'no manifest',
    content: 'is a folder',
  };
  for (const [name, message] of Object.entries(faults)) {
    const thrown = await readManifest(site.path(name)).catch((error) => error);
    expect(thrown).toBeInstanceOf(PubmapError);
    expect(thrown.message).toContain(message);
  }
});

test('a type or a header alone is a change; the order of headers and the source are not', async () => {
  const old = await readManifest(FIXTURE);
  const changedBy = (edit: object) =>
    diffManifests(old, { ...old, files: old.files.map((file) => ({ ...file, ...(file.path === 'logo.png' && edit) })) })
      .changed;
  const { headers } = old.files.find(({ path }) => path === 'logo.png')!;
  expect(paths(changedBy({ type: 'image/apng' }))).toEqual(['logo.png']);
  expect(paths(changedBy({ headers: { ...headers, vary: 'accept' } }))).toEqual(['logo.png']);
  expect(changedBy({ source: 'x', headers: Object.fromEntries(Object.entries(headers).reverse()) })).toEqual([]);
});

test('a plan sends assets first, deletes pages first, and retires fingerprinted assets', async () => {
  const full = await readManifest(FIXTURE);
  const steps = [
    ['logo.png'],
    ['site.6732cf9a27.css'],
    ['a b/index.html'],
    ['old/index.html'],
    ['robots.txt', 'robots.txt', 'sitemap.xml'],
  ];
  expect(planDeploy(undefined, full).uploads.map(paths)).toEqual(steps);
  expect(planDeploy(full, full)).toEqual({ uploads: [], deletes: [], retired: [], lost: [], purge: [] });
  const { deletes, retired, lost, purge } = planDeploy(full, {
    ...full,
    files: [],
    gone: ['https://example.org/old/'],
  });
  expect(paths(deletes)).toEqual([
    'robots.txt',
    'robots.txt',
    'sitemap.xml',
    'old/index.html',
    'a b/index.html',
    'logo.png',
  ]);
  expect([paths(retired), paths(lost), purge.length]).toEqual([['site.6732cf9a27.css'], ['a b/index.html'], 6]);
  expect(() => planDeploy(full, { ...full, ok: false })).toThrow('failed');
  expect(() => planDeploy(full, { ...full, drafts: true })).toThrow('drafts');
});

test('a page that only drops its extension is neither lost nor deleted', async () => {
  const site = await siteWith({ 'content/a.md': 'A' }, { roots: [{ ...ROOT, urlStyle: 'file' }] });
  await site.build();
  const old = site.manifest();
  site.configure({ roots: [{ ...ROOT, urlStyle: 'extensionless' }] });
  await site.build();
  expect(planDeploy(old, site.manifest())).toMatchObject({ deletes: [], lost: [] });
});
