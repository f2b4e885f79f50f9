import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

/** Each may import only from itself and from those before it. */
const LAYERS = [
  'location',
  'runtime',
  'diagnostics',
  'text',
  'config',
  'markup',
  'sources',
  'site',
  'incremental',
  'render',
  'features',
  'manifest',
  'output',
  'pipeline',
  'watch',
  'serve',
  'deploy',
  'import',
  'index.ts',
  'cli',
];

const src = new URL('../../src/', import.meta.url);
const sources = new Map(
  readdirSync(src, { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll('\\', '/'))
    .filter((name) => name.endsWith('.ts'))
    .map((name) => [name, readFileSync(new URL(name, src), 'utf8')]),
);

const importsIn = (file: string, text = '') =>
  [...text.matchAll(/(?:from |import |import\()'(\.[^']*)\.js'/g)].map(
    ([, path]) => `${posix.join(posix.dirname(file), path!)}.ts`,
  );

const importsOf = (file: string) => importsIn(file, sources.get(file));

/** Within a layer, types may name each other, as a job names its templates and they their job. */
const codeImportsOf = (file: string) => importsIn(file, sources.get(file)?.replace(/^(im|ex)port type [^;]*;/gm, ''));

const rankOf = (file: string) => LAYERS.indexOf(file.split('/')[0]!);

test('every file is in a layer', () => {
  expect([...sources.keys()].filter((file) => rankOf(file) === -1)).toEqual([]);
});

test('imports point only to earlier layers', () => {
  const edges = [...sources.keys()].flatMap((from) => importsOf(from).map((to) => ({ from, to })));
  expect(edges).toContainEqual({ from: 'index.ts', to: 'pipeline/build.ts' });
  expect(edges.filter(({ from, to }) => rankOf(to) > rankOf(from))).toEqual([]);
});

test('no files load each other in a cycle', () => {
  const cycles: string[] = [];
  const seen = new Set<string>();
  function visit(file: string, trail: string[]) {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of codeImportsOf(file)) visit(next, [...trail, file]);
  }
  for (const file of sources.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});

test('only the command line prints or exits', () => {
  const printing = [...sources].filter(([, text]) => /\bprocess\.(stdout|stderr|exit|exitCode)\b/.test(text));
  expect(printing.map(([file]) => file).filter((file) => !file.startsWith('cli/'))).toEqual([]);
});

const featureOf = (file: string) => /^features\/([^/]+)\//.exec(file)?.[1];

test('a feature is imported only by itself and by the list, which only the pipeline reads', () => {
  const edges = [...sources.keys()].flatMap((from) => importsOf(from).map((to) => ({ from, to })));
  const intoFeatures = edges.filter(({ from, to }) => featureOf(to) && featureOf(to) !== featureOf(from));
  expect(new Set(intoFeatures.map(({ from }) => from))).toEqual(new Set(['features/index.ts']));
  expect(edges.filter(({ to }) => to === 'features/index.ts').map(({ from }) => from)).toEqual([
    'pipeline/features.ts',
  ]);
  const folders = new Set([...sources.keys()].flatMap((file) => featureOf(file) ?? []));
  expect(new Set(intoFeatures.map(({ to }) => featureOf(to)))).toEqual(folders);
});

test('a page knows its route and a route its root, and not the other way round', () => {
  expect(importsOf('site/page.ts')).toContain('site/route.ts');
  expect(importsOf('site/route.ts')).not.toContain('site/page.ts');
  const ofSite = (file: string) => importsOf(file).filter((imported) => imported.startsWith('site/'));
  expect([ofSite('site/root.ts'), ofSite('site/address.ts')]).toEqual([['site/address.ts'], ['site/output-path.ts']]);
});
