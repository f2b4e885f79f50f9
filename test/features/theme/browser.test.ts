import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { exampleSite, page, themed } from './themed.js';

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');
const PHONE = { width: 320, height: 640 };
const DESKTOP = { width: 1366, height: 800 };

const newWindow = useBrowser();

/** A tab whose requests are answered from the manifest. What is not in it is refused, and noted. */
async function tabOn(site, context) {
  const tab = await (await newWindow(context))('about:blank');
  const { roots, files } = site.manifest();
  const faults: string[] = [];
  tab.on('pageerror', ({ message }) => faults.push(message));
  await tab.route('**', (route) => {
    const file = files.find(({ url }) => url === route.request().url());
    if (file) {
      return route.fulfill({ path: site.path(`${roots.find(({ name }) => name === file.root).output}/${file.path}`) });
    }
    faults.push(`asked for ${route.request().url()}`);
    return route.abort();
  });
  return { tab, faults };
}

const overflow = () => document.documentElement.scrollWidth - innerWidth;

test('axe finds no violation, nothing scrolls sideways and nothing is fetched from outside', async (context) => {
  const { tab, faults } = await tabOn(await exampleSite(), context);
  const audit = async (label: string) => {
    for (const colorScheme of ['light', 'dark'] as const) {
      await tab.emulateMedia({ colorScheme });
      const { violations } = await tab.evaluate(() => axe.run({ resultTypes: ['violations'], preload: false }));
      for (const { id, nodes } of violations) faults.push(`${label} ${colorScheme}: ${id} at ${nodes[0].target}`);
    }
  };
  for (const viewport of [PHONE, DESKTOP]) {
    await tab.setViewportSize(viewport);
    for (const path of [
      '',
      'blog/',
      'blog/moving/',
      'tags/',
      '404.html',
      'de/',
      'ar/blog/',
      'docs/ar/writing/links/',
      'docs/writing/markdown/',
      'docs/writing/more-syntax/',
    ]) {
      await tab.goto(`https://example.org/${path}`);
      await tab.addScriptTag({ path: AXE });
      await audit(`/${path} at ${viewport.width}`);
      expect(await tab.evaluate(overflow), path).toBe(0);
    }
    if (viewport !== PHONE) continue;
    await tab.locator('.languages summary').click();
    await audit('the open languages');
    await tab.keyboard.press('Escape');
    await tab.getByText('On this page').click();
    await tab.getByRole('button', { name: 'Menu' }).click();
    await audit('the open menu');
  }
  expect(faults).toEqual([]);
});

test('long words, titles, code and tables do not widen a phone’s page', async (context) => {
  const long = 'Long'.repeat(30);
  const matter = { title: long, description: long, tags: [long] };
  const body = `${long} \`${long}\`\n\n    ${long}\n\n|${long}|\n|-|\n\n## ${long}\n## B\n## C\n\n<iframe width="900"></iframe>`;
  const files = ['index', 'a/index', 'a/b', 'a/c'].map((name) => [`content/${name}.md`, page(matter, body)]);
  const { tab } = await tabOn(await themed(Object.fromEntries(files), { taxonomies: ['tags'] }), context);
  await tab.setViewportSize(PHONE);
  for (const path of ['', 'a/b/', 'tags/']) {
    await tab.goto(`https://example.org/${path}`);
    expect(await tab.evaluate(overflow), path).toBe(0);
  }
});

test('the menu and the contents work from file://, with no script', async (context) => {
  const site = await themed(
    {
      'content/index.md': '# Home',
      'content/guide/one.md': '# One',
      'content/guide/two.md': '# Two\n## A\n## B',
      'templates/theme.js': '',
    },
    { links: 'relative' },
  );
  const tab = await (await newWindow(context))(pathToFileURL(site.path('public/guide/one/index.html')).href);
  const entry = tab.getByRole('navigation', { name: 'Pages' }).getByRole('link', { name: 'Two' });
  await tab.setViewportSize(PHONE);
  expect(await entry.isVisible()).toBe(false);
  await tab.getByRole('button', { name: 'Menu' }).click();
  await entry.click();
  await tab.waitForURL(/two\/index\.html$/);
  await tab.setViewportSize(DESKTOP);
  expect(await entry.isVisible()).toBe(true);
  const { x, y } = (await tab.locator('.toc a').last().boundingBox())!;
  await tab.mouse.click(x + 20, y + 10);
  await tab.waitForURL(/#b$/);
});

test('the sidebar stays below the header, its groups fold, and the contents mark the right heading at the end', async (context) => {
  const body = `# one\n## A\n${'\nText\n'.repeat(60)}\n## B\n\nText\n\n## C\n\nText`;
  const site = await themed({ 'content/g/one.md': body, 'content/g/two.md': '', 'content/h/three.md': '' });
  const { tab } = await tabOn(site, context);
  await tab.setViewportSize(DESKTOP);
  await tab.goto('https://example.org/g/one/');
  const marked = () => tab.locator('.toc [aria-current]').allTextContents();
  await tab.evaluate(() => scrollTo(0, 1e6));
  await expect.poll(marked).toEqual(['C']);
  const [bar, sidebar] = await Promise.all(['.bar', '.sidebar'].map((name) => tab.locator(name).boundingBox()));
  expect(sidebar!.y).toBe(bar!.y + bar!.height);
  await tab.locator('.toc a[href="#b"]').dispatchEvent('click');
  await expect.poll(marked).toEqual(['B']);

  const entry = tab.getByRole('link', { name: 'three' });
  expect(await entry.isVisible()).toBe(true);
  await tab.getByRole('button', { name: 'H', expanded: true }).press('Enter');
  await tab.goto('https://example.org/g/two/');
  expect(await tab.locator('.sidebar a:visible').allTextContents()).toEqual(['G', 'one', 'two', 'H']);
});

test('the switch overrules the system’s colours, in diagrams too, and is remembered', async (context) => {
  const files = { 'content/index.md': '```mermaid\ngraph TD; A-->B\n```' };
  const { tab } = await tabOn(
    await themed(files, {}, { site: { schemeSwitch: true }, markdown: { diagrams: true } }),
    context,
  );
  const colours = () =>
    tab.evaluate(() =>
      ['body', '.diagram svg', '.diagram text']
        .map((name) => getComputedStyle(document.querySelector(name)!))
        .map((style) => style.backgroundColor + style.fill),
    );
  await tab.emulateMedia({ colorScheme: 'dark' });
  await tab.goto('https://example.org/');
  const dark = await colours();
  await tab.emulateMedia({ colorScheme: 'light' });
  await tab.reload();
  const light = await colours();
  expect(light.filter((colour) => dark.includes(colour))).toEqual([]);
  await tab.getByRole('button', { name: 'Dark colours', pressed: false }).click();
  expect(await colours()).toEqual(dark);
  await tab.reload();
  expect(await colours()).toEqual(dark);
  await tab.getByRole('button', { name: 'Dark colours', pressed: true }).click();
  expect(await colours()).toEqual(light);
});
