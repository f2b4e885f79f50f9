import { expect, test } from 'vitest';
import { commented, imported, moduleText } from '../../src/import/config-text.js';
import type { Generator } from '../../src/import/generator.js';
import { importSite } from '../../src/import/import-site.js';
import { Move } from '../../src/import/move.js';
import { asFields, asText } from '../../src/import/project.js';
import { reportOf } from '../../src/import/report.js';
import { runCli } from '../support/cli.js';
import { oldProject } from '../support/importing.js';

const toy: Generator = {
  name: 'toy',
  title: 'Toy',
  detect: (project) => project.firstFile('toy.yml'),
  read(project, move, file) {
    const old = asFields(project.data(file!));
    move.config.site = { title: commented('From toy.yml.', old.title) };
    move.roots.push({ source: 'pages', output: move.output, url: move.siteUrl(asText(old.url)) });
    move.addTemplate('default.liquid', '{{ site.title }}');
    move.carry('The title');
  },
};

const TITLE = `It's "a" \\ \u2028 \${title}`;
const OLD = { 'toy.yml': JSON.stringify({ title: TITLE }), 'pages/a.md': 'A', '_pubmap/mine.txt': 'mine' };

test('an import adds a config that builds, beside what was there', async () => {
  const site = await oldProject(OLD);
  const result = await importSite(site.dir, {}, [toy]);
  expect(result.created).toEqual(['_pubmap-2/templates/default.liquid', 'publish.config.ts']);
  expect(site.list('.')).toEqual([...Object.keys(OLD), ...result.created].sort());
  expect(reportOf(result, '.')).toMatch(/Carried over:\n {2}- The title\n\nNot carried over:\n {2}- The site’s host/);
  expect(await site.build()).toMatchObject({ ok: true });
  expect(site.read('_pubmap-2/public/a/index.html')).toContain('\\ \u2028 ${title}');
  await expect(importSite(site.dir, {}, [toy])).rejects.toThrow('publish.config.ts exists already');
});

test('a broken old config is named with its line, and nothing is written', async () => {
  const site = await oldProject({ 'toy.yml': 'a: 1\na: 2\n' });
  await expect(importSite(site.dir, {}, [toy])).rejects.toMatchObject({ diagnostics: [{ file: 'toy.yml', line: 2 }] });
  expect(site.list('.')).toEqual(['toy.yml']);
});

test('a project one folder down is pointed to', async () => {
  const site = await oldProject({ 'website/toy.yml': '' });
  await expect(importSite(site.dir, {}, [toy])).rejects.toMatchObject({
    diagnostics: [{ code: 'import-unknown', hint: expect.stringContaining('website') }],
  });
});

test.each([
  ['https://old.example/docs', 'https://new.example/', 'https://old.example/docs/'],
  ['/docs', 'https://new.example', 'https://new.example/docs/'],
  ['/docs/', 'https://new.example/manual', 'https://new.example/manual/'],
  ['//old.example', undefined, 'https://old.example/'],
  ['', undefined, '/'],
])('the old URL %j with --url %j is %j', (old, given, url) => {
  expect(new Move('_pubmap', given).siteUrl(old)).toBe(url);
});

test('a config is written as a person would', () => {
  const value = { a: commented('Why.', ['x']), 'b/*': { c: undefined, d: 1 }, nav: imported('nav', 'n.ts') };
  expect(moduleText('Top.', value)).toBe(
    "// Top.\nimport nav from './n.ts';\n\nexport default {\n  // Why.\n  a: ['x'],\n  'b/*': { d: 1 },\n  nav,\n};\n",
  );
});

test.each([
  [[], 'import-unknown'],
  [['--from', 'gatsby'], 'usage'],
  [['--url', 'example.org'], 'usage'],
  [['missing'], 'usage'],
])('pubmap import %j is refused', async (args, code) => {
  const site = await oldProject({ 'a.md': 'A' });
  const { status, stdout } = await runCli(['import', '--json', ...args], { cwd: site.dir });
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, created: [], diagnostics: [{ code }] });
});
