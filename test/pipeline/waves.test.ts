// A feature of the test's own, with each kind of producer that the core offers.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { QUESTIONS } from '../../src/render/questions.js';
import { filePath } from '../../src/site/output-path.js';
import { Route } from '../../src/site/route.js';
import { siteWith } from '../support/site.js';
import { expectSameAsClean } from './rebuilds/clean-build.js';

const runs = vi.hoisted(() => ({ slow: 0 }));

vi.mock('../../src/features/index.js', () => {
  const routeOf = (site, path, producer, params?) =>
    new Route(site.roots[0], filePath(path), { kind: 'generated', producer, params });
  const words = {
    route: {
      indexes(site) {
        const ids = site.allPages().map(({ id }) => id);
        site.add(routeOf(site, 'words.txt', 'words', ids));
        site.add(routeOf(site, 'slow.txt', 'slow'));
      },
    },
    finish: ({ route }, output) =>
      route.kind === 'page' ? { ...output, exports: { word: /<p>(\w+)/.exec(output.content)![1] } } : undefined,
    routeLate: (site, exportsOf) =>
      site.allPages().map(({ id }) => routeOf(site, `by-word/${exportsOf(id).word}.txt`, 'text', id)),
    producers: {
      words: {
        late: true,
        produce: ({ reader, route }) => ({
          content: route.params.map((id) => reader.ask(QUESTIONS.exported, id, 'word')).join(),
        }),
      },
      slow: { libraries: ['some-peer'], produce: () => (runs.slow++, sleep(5, { content: 'waited' })) },
    },
  };
  return { words };
});

const FILES = { 'content/a.md': 'one thing', 'content/b.md': 'two' };

test('a late job reads what others exported, and runs again only when that changes', async () => {
  const site = await siteWith(FILES);
  expect(await site.build()).toMatchObject({ ok: true });
  expect([site.read('public/words.txt'), site.read('public/slow.txt')]).toEqual(['one,two', 'waited']);
  site.write('content/a.md', 'one other thing');
  expect(await site.build()).toMatchObject({ rendered: 1 });
  site.write('content/a.md', 'three');
  const result = await site.build();
  expect(site.read('public/words.txt')).toBe('three,two');
  await expectSameAsClean(site, result);
});

test('routes named by content are in the manifest, and go when the content does', async () => {
  const site = await siteWith(FILES);
  await site.build();
  site.write('content/a.md', 'three');
  expect(await site.build()).toMatchObject({ removed: 1 });
  expect(site.list('public/by-word')).toEqual(['three.txt', 'two.txt']);
  site.expectManifestMatchesDisk();
});

test('two late routes with one name are a collision', async () => {
  const site = await siteWith({ ...FILES, 'content/c.md': 'two' });
  expect(await site.build()).toMatchObject({ ok: false, diagnostics: [{ code: 'collision' }] });
});

test("an upgrade of a producer's library runs its jobs again, and no others", async () => {
  const peer = (version: string) => JSON.stringify({ name: 'some-peer', version });
  const site = await siteWith({ ...FILES, 'node_modules/some-peer/package.json': peer('1.0.0') });
  site.write('node_modules/some-peer/index.js', '');
  await site.build();
  runs.slow = 0;
  await site.build();
  expect(runs.slow).toBe(0);
  site.write('node_modules/some-peer/package.json', peer('1.1.0'));
  expect(await site.build()).toMatchObject({ rendered: 0 });
  expect(runs.slow).toBe(1);
});
