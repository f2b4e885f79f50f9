import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { TextCache } from '../../src/incremental/text-cache.js';
import { ROOT, siteWith, type TestSite } from '../support/site.js';

const BODY = 'Fresh prose, 日本語.\n\n```js\nlet Fresh = 1;\n```\n';
const FILES = {
  'content/plain.md': BODY,
  'content/liquid.md': `---\nliquid: true\n---\n{{ 1 }} ${BODY}`,
  'content/snippet.md': `--8<-- "part.txt"\n\n${BODY}`,
  'content/index.liquid': '{% for p in pages %}{% if p != page %}{{ p.excerpt }}{% endif %}{% endfor %}',
  'part.txt': 'Part',
  'templates/page.liquid': '{{ content }}',
};
const PAGES = ['plain/', 'liquid/', 'snippet/', ''].map((page) => `public/${page}index.html`);
const markdown = { snippets: true };
const sizeOfTexts = (site: TestSite) => fs.statSync(site.path('.pubmap/texts')).size;

/** Marks every kept text, so that a page shows where its HTML came from. */
function markTexts(site: TestSite): void {
  const texts = new TextCache(site.path('.pubmap'));
  for (const [, key] of site.read('.pubmap/texts').matchAll(/\[("(?:[^"\\]|\\.)*"),[01],\d+,\d+\]/g)) {
    texts.set(JSON.parse(key!), texts.get(JSON.parse(key!))!.replace(/Fresh(?= prose| = 1| <span|<\/span>)/g, 'Kept'));
  }
  texts.flush();
}

test('an edit to a layout converts and highlights nothing again', async () => {
  const site = await siteWith(FILES, { markdown });
  await site.build();
  const before = PAGES.map(site.read);
  const size = sizeOfTexts(site);
  site.write('templates/page.liquid', '{{ content }}!');
  expect(await site.build()).toMatchObject({ rendered: 4 });
  expect(PAGES.map(site.read)).toEqual(before.map((html) => `${html}!`));
  expect(sizeOfTexts(site)).toBe(size);

  markTexts(site);
  site.write('templates/page.liquid', '{{ content }}');
  await site.build();
  expect(PAGES.map(site.read)).toEqual(before.map((html) => html.replaceAll('Fresh', 'Kept')));
  await site.build({ force: true });
  expect(PAGES.map(site.read)).toEqual(before);
});

test.each([
  ['a setting', { markdown: { ...markdown, typography: true } }, '“Quoted”'],
  ['a setting of the root', { roots: [{ ...ROOT, markdown: { typography: true } }], markdown }, '“Quoted”'],
  ['highlighting', { markdown: { ...markdown, highlight: false } }, '>let a'],
])('a change to %s converts again', async (_, config, expected) => {
  const body = '"Quoted"\n\n```js\nlet a\n```';
  const site = await siteWith(
    { 'content/a.md': body, 'content/b.md': `---\nliquid: true\n---\n${body}` },
    { markdown },
  );
  await site.build();
  site.configure(config);
  await site.build();
  for (const page of ['a', 'b']) expect(site.read(`public/${page}/index.html`)).toContain(expected);
});

test('damage anywhere is only a miss', async () => {
  const site = await siteWith();
  const file = site.path('cache/texts');
  const written = { a: 'café', b: '日本語 \ud83d', c: '' };
  for (const [key, text] of Object.entries(written)) {
    const texts = new TextCache(site.path('cache'));
    texts.set(key, text);
    texts.flush();
  }
  const whole = fs.readFileSync(file);
  const found = (bytes: Buffer) => {
    fs.writeFileSync(file, bytes);
    const texts = new TextCache(site.path('cache'));
    const all = Object.keys(written).map((key) => [key, texts.get(key)]);
    texts.flush();
    return Object.fromEntries(all.filter(([, text]) => text !== undefined));
  };
  expect(found(whole)).toEqual(written);
  for (let at = 0; at < whole.length; at++) {
    const flipped = Buffer.from(whole).fill(whole[at]! ^ 1, at, at + 1);
    for (const bytes of [flipped, whole.subarray(0, at), Buffer.concat([whole.subarray(0, at), whole])]) {
      expect(written).toMatchObject(found(bytes));
    }
  }
});

test('the texts of earlier edits do not pile up', async () => {
  const site = await siteWith();
  const sizes = [];
  for (let round = 0; round < 30; round++) {
    site.write('content/a.md', `${round} ${'word '.repeat(20_000)}`);
    await site.build();
    sizes.push(site.exists('.pubmap/texts') ? sizeOfTexts(site) : 0);
  }
  expect(Math.max(...sizes)).toBeGreaterThan(1_000_000);
  expect(Math.max(...sizes)).toBeLessThan(1_600_000);
});
