import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { siteWith } from '../support/site.js';

const PAGES = Object.fromEntries(
  Array.from({ length: 820 }, (_, i) => [
    `content/s${i % 4}/p${i}.md`,
    `---\ntitle: Page ${i}\ntags: [t${i % 3}]\n---\n[next](../s${(i + 1) % 4}/p${i + 1}.md#part) **bold**\n\n## Part\n`,
  ]),
);
const FILES = { ...PAGES, 'templates/page.liquid': '{{ page.title | shout }} {{ content }} {{ page.next.url }}' };

/** The plugin leaves a file behind when it runs on a worker, so that a test can tell. */
const config = (onWorker = '', onMain = '') => `
import { existsSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
export default {
  roots: [{ source: 'content', output: 'public', url: 'https://example.org/', taxonomies: ['tags'] }],
  plugins: [{
    name: 'all-hooks',
    filters: { shout(text) {
      if (!isMainThread) { writeFileSync('worked', ''); ${onWorker} } else { ${onMain} }
      return text.toUpperCase();
    } },
    markdown: { name: 'plain', strong: (node) => ({ type: 'text', value: 'was bold' }) },
    transform: async ({ content }) => content + '<!-- end -->',
  }],
};`;

async function build(site, workers: number) {
  const { stdout, status } = await runCli(['build', '--json'], {
    cwd: site.dir,
    env: { PUBMAP_WORKERS: String(workers) },
  });
  return { ...JSON.parse(stdout), status };
}

test('workers run the plugins, and give the bytes and warnings of one thread', async () => {
  const [alone, helped] = [await siteWith(FILES, config()), await siteWith(FILES, config())];
  const expected = await build(alone, 0);
  expect(expected).toMatchObject({ ok: true, diagnostics: [{ code: 'broken-link' }] });
  expect(await build(helped, 2)).toEqual(expected);
  expect([alone.exists('worked'), helped.exists('worked')]).toEqual([false, true]);
  expect(helped.read('publish-manifest.json')).toBe(alone.read('publish-manifest.json'));
  expect(helped.read('public/s0/p0/index.html')).toMatch(/^PAGE 0 .*was bold[^]*<!-- end -->$/);
  helped.expectManifestMatchesDisk();

  // What a worker read is recorded as well, and one edit starts none.
  helped.remove('worked');
  for (const site of [alone, helped]) site.write('content/s1/p1.md', '---\nslug: moved\n---\n## Part');
  expect(await build(helped, 2)).toEqual(await build(alone, 0));
  expect(helped.read('public/s0/p0/index.html')).toContain('/s1/moved/#part');
  expect(helped.exists('worked')).toBe(false);

  // Each batch's record builds on what its worker sent with earlier ones.
  for (const site of [alone, helped]) {
    for (let page = 3; page < 820; page += 31) {
      site.write(`content/s${page % 4}/p${page}.md`, `---\nslug: m${page}\n---\n`);
    }
  }
  expect(await build(helped, 2)).toEqual(await build(alone, 0));
  expect(helped.read('publish-manifest.json')).toBe(alone.read('publish-manifest.json'));
});

test('a lone worker converts and writes, and gives the bytes, warnings and errors of one thread', async () => {
  const files = {
    ...PAGES,
    'content/a-deep.md': `---\ntitle: Deep\n---\n${'> '.repeat(300)}x`,
    'content/a-code.md': '```js\nconst a = 1;\n```',
    'content/a-large.md': 'é word '.repeat(40_000),
    'content/a-blocked.md': 'Its folder cannot be made.',
    'public/a-code': 'not ours',
  };
  const [alone, helped] = [await siteWith(files), await siteWith(files)];
  for (const site of [alone, helped]) site.symlink('../nowhere', 'public/a-blocked');
  const portable = async (site, workers) => {
    const { diagnostics, ...counts } = await build(site, workers);
    return { ...counts, faults: diagnostics.map(({ code, file, line }) => [code, file, line]) };
  };
  const expected = await portable(alone, 0);
  expect(expected.faults).toEqual([
    ['kept', undefined, undefined],
    ['output', 'content/a-blocked.md', undefined],
    ['limit', 'content/a-deep.md', 4],
    ['broken-link', 'content/s3/p819.md', 5],
  ]);
  expect(await portable(helped, 1)).toEqual(expected);
  expect(helped.read('publish-manifest.json')).toBe(alone.read('publish-manifest.json'));
  expect(helped.read('public/a-code/index.html')).toContain('hljs-keyword');
});

test('a lone worker takes whole jobs when they are slow', async () => {
  const slowUntilHelped =
    "if (!existsSync('worked')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 16);";
  const site = await siteWith(FILES, config('', slowUntilHelped));
  expect(await build(site, 1)).toMatchObject({ ok: true });
  expect(site.exists('worked')).toBe(true);
  site.expectManifestMatchesDisk();
});

test.each([
  ['exits', 'process.exit(3);'],
  ['throws outside a hook', "process.nextTick(() => { throw new Error('late'); });"],
])('a worker that %s fails its pages and not the process', async (_, death) => {
  const site = await siteWith(FILES, config(death));
  const { status, diagnostics, rendered } = await build(site, 2);
  expect(status).toBe(1);
  expect(rendered).toBeGreaterThan(0);
  expect(diagnostics).toContainEqual(
    expect.objectContaining({ code: 'worker', file: expect.stringMatching(/\.(md|liquid)$/) }),
  );
  site.remove('content/s0');
  expect(await build(site, 0)).toMatchObject({ ok: true });
  site.expectManifestMatchesDisk();
});
