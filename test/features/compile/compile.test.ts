import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';
import { spawnCli } from '../../support/cli.js';
import { type Files, ROOT, siteWith } from '../../support/site.js';
import { eventually, expectSettled, watching } from '../../support/watching.js';

const compiling = (files: Files, root = {}) =>
  siteWith(
    { 'templates/page.liquid': '{{ content }}', ...files },
    { site: { ink: 'blue' }, roots: [{ ...ROOT, compile: ['css/*.*', 'js/*.*'], ...root }] },
  );
const assetsOf = (site) =>
  site.manifest().files.flatMap(({ kind, path }) => (kind === 'asset' ? path.replace(/\.[\da-f]{10}\./, '.#.') : []));

const STYLES = {
  'content/a.md': '<link rel="stylesheet" href="css/site.scss">',
  'content/css/site.scss': '@use "parts/card";\n@use "kit/all";',
  'content/css/other.sass': 'b\n  color: red',
  'content/css/parts/_card.scss': '.card {\n  background: url(dot.png);\n}',
  'content/css/parts/dot.png': 'one',
  'node_modules/kit/_all.scss': '@font-face { font-family: k; src: url("fonts/k.woff2?v=1"); }',
  'node_modules/kit/fonts/k.woff2': 'font',
};

test('Sass is compiled and minified, and each url() is read from its own file', async () => {
  const site = await compiling(STYLES);
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  expect(assetsOf(site)).toEqual(['assets/k.#.woff2', 'css/other.css', 'css/parts/dot.png', 'css/site.css']);
  expect(site.read('public/css/site.css')).toMatch(
    /^\.card\{background:url\(parts\/dot.png\)\}@font-face.*url\("?\/assets\/k\.\w+\.woff2\?v=1/,
  );
  expect(site.read('public/a/index.html')).toContain('href="/css/site.css"');
  expect(await site.build()).toMatchObject({ written: 0 });
});

test('a fingerprint follows a partial, and an image in it', async () => {
  const site = await compiling(STYLES, { fingerprint: ['css/**'] });
  const links = new Set();
  for (const [path, text] of [
    ['parts/dot.png', 'one'],
    ['parts/dot.png', 'two'],
    ['parts/_card.scss', 'a { top: 0 }'],
  ]) {
    site.write(`content/css/${path}`, text);
    await expectSameAsClean(site, await site.build());
    links.add(site.read('public/a/index.html'));
  }
  expect(links.size).toBe(3);
});

test('a fault has its own file and line, and the last good output stays', async () => {
  const site = await compiling({ ...STYLES, 'content/js/a.ts': 'import "./lib/b";', 'content/js/lib/b.ts': 'f();' });
  await site.build();
  const before = [assetsOf(site), site.read('public/css/site.css')];
  site.write('content/css/parts/_card.scss', '\na { top: $nope }');
  site.write('content/js/lib/b.ts', '\n\nlet = = 1');
  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'compile', file: 'content/css/parts/_card.scss', line: 2 },
    { code: 'compile', file: 'content/js/lib/b.ts', line: 3 },
  ]);
  expect([assetsOf(site), site.read('public/css/site.css')]).toEqual(before);
  site.write('content/js/lib/b.ts', '');
  site.write('content/css/parts/_card.scss', '\n\na { background: url(gone.png) }');
  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'broken-link', file: 'content/css/parts/_card.scss', line: 3 },
  ]);
});

test('scripts are bundled, and what they import is published only if it is linked', async () => {
  const site = await compiling({
    'content/js/app.ts':
      'import { two } from "./lib/two.js";\nimport one from "one";\nimport "./lib/look.css";\nconst sum: number = one + two;\nout.push(sum);',
    'content/js/plain.js': 'function greet() { out.push("hi") }',
    'content/js/lib/two.js': 'export { two } from "./deep.js";',
    'content/js/lib/deep.js': 'export const two = 2;',
    'content/js/lib/look.css': 'a { color: red }',
    'node_modules/one/index.js': 'module.exports = 1;',
  });
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  expect(assetsOf(site)).toEqual(['js/app.css', 'js/app.js', 'js/plain.js']);
  const out = [];
  runInNewContext(`${site.read('public/js/app.js')};${site.read('public/js/plain.js')};greet()`, { out });
  expect(out).toEqual([3, 'hi']);
  site.write('content/a.md', '<script type="module" src="js/lib/two.js"></script>');
  await expectSameAsClean(site, await site.build());
  expect(assetsOf(site)).toEqual(['js/app.css', 'js/app.js', 'js/lib/deep.js', 'js/lib/two.js', 'js/plain.js']);
});

test("a watcher remakes only the stylesheet whose partial changed, in Jekyll's layout too", async () => {
  const files = {
    'content/css/a.scss': '\ufeff---\r\n---\r\n@import "base"; b { color: {{ site.ink }} }',
    'content/css/b.scss': 'i { top: 0 }',
    '_sass/base.scss': 'a { top: 0 }',
  };
  const site = await compiling(files, { compile: { entries: ['css/*'], loadPaths: ['_sass'] } });
  const { results } = await watching(site);
  site.write('_sass/base.scss', 'a { top: 1px }');
  await eventually(() => expect(results.at(-1)).toMatchObject({ written: 1 }));
  expect(site.read('public/css/a.css')).toBe('a{top:1px}b{color:#00f}\n');
  await expectSettled(site);
});

test('the preview has source maps, and the output none', async ({ onTestFinished }) => {
  const site = await compiling({ ...STYLES, 'content/js/a.ts': 'f(1 as number);' });
  const { child, done } = spawnCli(['serve', '--port', '0'], { cwd: site.dir });
  onTestFinished(() => (child.kill(), done));
  const origin = await new Promise((found) =>
    child.stdout.on('data', (text) => /http:\S+(?=\/\n)/.test(text) && found(/http:\S+(?=\/\n)/.exec(text)![0])),
  );
  for (const [path, source] of [
    ['css/site.css', 'parts/_card.scss'],
    ['js/a.js', 'a.ts'],
  ]) {
    const link = /sourceMappingURL=(\S+)/.exec(await (await fetch(`${origin}/${path}`)).text())![1];
    expect((await (await fetch(origin + link)).json()).sources).toContain(source);
    expect(site.read(`public/${path}`)).not.toContain('sourceMappingURL');
  }
});

test('globs that match nothing get a warning', async () => {
  const site = await compiling({ 'content/s.scss': 'a { b: c }' }, { compile: ['content/s.scss'] });
  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'compile', message: expect.stringContaining('"content/s.scss"') },
  ]);
});
