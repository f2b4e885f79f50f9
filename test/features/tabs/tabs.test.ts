import { expect, test } from 'vitest';
import { converted, htmlOf } from '../../support/markdown.js';
import { expectSameAsClean } from '../../pipeline/rebuilds/clean-build.js';
import { pathToFileURL } from 'node:url';
import { useBrowser } from '../../support/browser.js';
import { ROOT, siteWith } from '../../support/site.js';

const panel = (label: string, code: string) =>
  `<div class="tab"><p class="tab-label">${label}</p><pre><code>${code}\n</code></pre></div>`;
const MKDOCS = '=== "A & B"\n\n    ```\n    one\n    ```\n\n=== "C"\n    ```\n    two\n    ```\n\nafter';

test.each([
  MKDOCS,
  ':::tabs key:a\n== A & B\n```\none\n```\n== C\n\n```\ntwo\n```\n:::\n\nafter',
  '::: code-group\n\n``` [A & B]\none\n```\n\n```[C]\ntwo\n```\n\n:::\n\nafter',
  `import Tabs from '@theme/Tabs';\n\n<Tabs\n  values={[{label: 'C', value: 'c'}]}>\n  <TabItem value="a" label="A & B">\n    \`\`\`\n    one\n    \`\`\`\n  </TabItem>\n<TabItem value="c">\n\n\`\`\`\ntwo\n\`\`\`\n\n</TabItem>\n</Tabs>\n\nafter`,
])('each spelling gives one markup: %j', async (body) => {
  expect(await htmlOf(body)).toBe(
    `<div class="tab-group">${panel('A &amp; B', 'one')}${panel('C', 'two')}</div><p>after</p>`,
  );
});

test('a container that is left open ends with the one around it', async () => {
  const { site, diagnostics } = await converted(':::tabs\n== A\n::: code-group\n```\n== no\n```\n:::\n\nafter');
  expect(site.read('public/a/index.html')).toMatch(/<code>== no\n<\/code><\/pre>(\s*<\/div>){4}\s*<p>after<\/p>/);
  expect(diagnostics).toMatchObject([{ message: '"::: code-group" is never closed', line: 3 }]);
});

test('its files are published while a page needs them', async () => {
  const { site } = await converted(MKDOCS, { 'content/b.md': 'plain' });
  expect(site.list('public/assets')).toHaveLength(2);
  expect(site.read('public/b/index.html')).not.toContain('tabs.');
  site.write('content/a.md', 'plain');
  await expectSameAsClean(site, await site.build());
  expect(site.list('public/assets')).toEqual([]);
});

const newWindow = useBrowser();

test('tabs work by keyboard, and every panel shows in print and without scripts', async (context) => {
  const files = {
    'content/a.md': `${MKDOCS}\n\n=== "D"\n    x\n=== "E"\n    ## Deep`,
    'templates/page.liquid': '<!DOCTYPE html><head></head>{{ content }}',
  };
  const site = await siteWith(files, { markdown: { tabs: true }, roots: [{ ...ROOT, links: 'relative' }] });
  await site.build();
  const url = pathToFileURL(site.path('public/a/index.html')).href;
  const page = await (await newWindow(context))(`${url}#deep`);
  const shown = (tab = page) =>
    tab
      .locator('pre:visible')
      .allInnerTexts()
      .then((texts) => texts.join('').replace(/\s/g, ''));
  expect(await page.locator('#deep').isVisible()).toBe(true);
  await page.getByRole('tab').first().focus();
  expect(await shown()).toBe('one');
  await page.keyboard.press('ArrowRight');
  expect(await shown()).toBe('two');
  expect(await page.locator('[role=tab][aria-selected=true]:focus').innerText()).toBe('C');
  await page.emulateMedia({ media: 'print' });
  expect(await shown()).toBe('onetwo');
  const plain = await page.context().browser()!.newPage({ javaScriptEnabled: false });
  await plain.goto(url);
  expect(await shown(plain)).toBe('onetwo');
});
