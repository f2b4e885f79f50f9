import { expect, test } from 'vitest';
import { loadConfig } from '../../src/index.js';
import { runCli } from '../support/cli.js';
import { type Files, ROOT, siteWith } from '../support/site.js';

const importing = (specifier: string, files: Files) =>
  siteWith(
    { 'content/a.txt': '', 'lib/title.ts': `export default 'local';`, ...files },
    `import title from '${specifier}'; export default { roots: [${JSON.stringify(ROOT)}], site: { title } };`,
  );
const paths = (map: object) => JSON.stringify({ compilerOptions: { paths: map } });

test.each<[string, string, Files]>([
  ['a wildcard', '@/title', { 'tsconfig.json': paths({ '@/*': ['./none/*', './lib/*'] }) }],
  ['an exact name', '~title', { 'tsconfig.json': paths({ '~title': ['./lib/title.ts'] }) }],
  ['baseUrl', 'title.js', { 'tsconfig.json': '{"compilerOptions":{"baseUrl":"lib"}}' }],
  ['a jsconfig', '$lib/title', { 'jsconfig.json': paths({ '$lib/*': ['./lib/*'] }) }],
  ['a tsconfig further up', '#x/title', { '../tsconfig.json': paths({ '#x/*': ['./project/lib/*'] }) }],
  [
    'a base, a BOM and comments',
    '@/title',
    {
      'tsconfig.json': '\ufeff{ // why\r\n"extends": "./ts/base",\r\n}',
      'ts/base.json': paths({ '@/*': ['../lib/*'] }),
    },
  ],
  [
    'an import of an import',
    './a',
    { 'a.js': `export { default } from '@/title';`, 'tsconfig.json': paths({ '@/*': ['./lib/*'] }) },
  ],
  ['a broken tsconfig that no import needs', './lib/title', { 'tsconfig.json': '{ nonsense' }],
])('an import is found with %s', async (_, specifier, files) => {
  const site = await importing(specifier, files);
  expect((await loadConfig(site.dir)).site.title).toBe('local');
});

test('an installed package wins over an alias', async () => {
  const site = await importing('title', {
    'tsconfig.json': paths({ title: ['./lib/title.ts'] }),
    'node_modules/title/index.js': `module.exports = 'package';`,
  });
  expect((await loadConfig(site.dir)).site.title).toBe('package');
});

test('a change to the paths is watched for, and seen by the next run', async () => {
  const site = await importing('@/title', {
    'tsconfig.json': '{ "extends": "./base.json" }',
    'base.json': paths({ '@/*': ['./lib/*'] }),
    'other/title.ts': `export default 'other';`,
    'content/t.txt.liquid': '{{ site.title }}',
  });
  expect((await loadConfig(site.dir)).code.files).toContain(site.path('base.json'));
  const run = () => runCli(['build'], { cwd: site.dir, env: { XDG_CACHE_HOME: site.path('../cache') } });
  await run();
  site.write('base.json', paths({ '@/*': ['./other/*'] }));
  await run();
  expect(site.read('public/t.txt')).toBe('other');
  site.write('base.json', '{ nonsense');
  expect(await run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/^base\.json:1:/m) });
});
