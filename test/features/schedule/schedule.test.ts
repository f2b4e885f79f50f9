import { expect, test } from 'vitest';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';
import { runCli } from '../../support/cli.js';
import { type Files, ROOT, siteWith } from '../../support/site.js';
import { eventually, watching } from '../../support/watching.js';

const page = (matter: string) => `---\n${matter}\n---\ntext`;
const scheduled = (files: Files, config = {}) =>
  siteWith(files, { roots: [{ ...ROOT, schedule: true, taxonomies: ['tags'] }], ...config });

const FILES = {
  'content/index.md': page('feed: true'),
  'content/soon/index.md': page(
    'date: 2020-01-01\npublishDate: 2030-01-01 09:00\nexpiryDate: 2031-01-01\ntags: offer\naliases: /old/',
  ),
  'content/soon/price.txt': '',
  'content/other/a.md': 'always',
};

test('a page appears and expires, with all that follows from it', async () => {
  const site = await scheduled(FILES, { timezone: 'Europe/Berlin' });
  const shown = () => [
    site.exists('public/soon'),
    site.exists('public/tags'),
    ...['feed.xml', 'sitemap.xml'].map((name) => site.read(`public/${name}`).includes('/soon/')),
  ];
  for (const [now, isShown, nextChange] of [
    ['2029-12-31', false, '2030-01-01T08:00:00.000Z'],
    ['2030-01-01T08:00:00Z', true, '2030-12-31T23:00:00.000Z'],
    ['2031-01-01', false, undefined],
  ] as const) {
    const result = await site.build({ now });
    expect([result.nextChange, ...shown()]).toEqual([nextChange, ...Array(4).fill(isShown)]);
    await expectSameAsClean(site, result, { now });
  }
  expect(await site.build({ now: '2032-01-01' })).toMatchObject({ rendered: 0, written: 0 });
});

test('what goes with an expired page does not stop a deploy', async () => {
  const site = await scheduled(FILES, { deploy: { live: { [ROOT.url]: '../live' } } });
  for (const now of ['2030-06-01', '2031-06-01']) {
    expect(await runCli(['build', '--now', now], { cwd: site.dir })).toMatchObject({ status: 0 });
    expect(await runCli(['deploy', 'live'], { cwd: site.dir })).toMatchObject({ status: 0 });
  }
  expect(site.manifest().gone).toEqual(
    expect.arrayContaining(['soon/', 'old/', 'tags/offer/'].map((path) => ROOT.url + path)),
  );
  expect(site.exists('../live/soon')).toBe(false);
});

test('a date that cannot be read hides its page', async () => {
  const site = await scheduled({ 'content/a.md': page('publishDate: someday') });
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'date', line: 2 }]);
  expect(site.exists('public/a')).toBe(false);
  expect(await runCli(['build', '--now', 'soon'], { cwd: site.dir })).toMatchObject({ status: 2 });
});

test('a watcher publishes a page when it is due', async () => {
  const site = await scheduled({ 'content/a.md': page(`date: ${new Date(Date.now() + 4000).toISOString()}`) });
  await watching(site);
  await eventually(() => expect(site.exists('public/a/index.html')).toBe(true));
});
