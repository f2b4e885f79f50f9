import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { ConfigError, loadConfig } from '../../src/index.js';
import { type Files, ROOT, siteWith } from '../support/site.js';

const roots = `roots: [${JSON.stringify(ROOT)}]`;

async function faultOf(config: string, files: Files = {}) {
  const thrown = await loadConfig((await siteWith(files, config)).dir).catch((error) => error);
  expect(thrown).toBeInstanceOf(ConfigError);
  return thrown.diagnostics[0];
}

test.each(['ts', 'mts', 'js', 'mjs'])('finds and runs publish.config.%s', async (type) => {
  const typed = type.endsWith('ts') ? ': string' : '';
  const site = await siteWith({}, `const title${typed} = 'Hi';\nexport default { site: { title }, ${roots} };`);
  if (type !== 'ts') site.rename('publish.config.ts', `publish.config.${type}`);
  expect(await loadConfig(site.dir)).toMatchObject({
    site: { title: 'Hi' },
    file: site.path(`publish.config.${type}`),
  });
});

test('fills in defaults, with paths relative to the config file', async () => {
  const site = await siteWith(
    {},
    { builtInTheme: true, roots: [{ ...ROOT, url: 'HTTPS://Bücher.example:443/my docs' }] },
  );
  expect(await loadConfig('../project/publish.config.ts', { cwd: site.path('../elsewhere') })).toMatchObject({
    dir: site.dir,
    templates: [site.path('templates')],
    manifest: site.path('publish-manifest.json'),
    cache: site.path('.pubmap'),
    timezone: 'UTC',
    markdown: { highlight: true },
    roots: [
      {
        name: 'content',
        source: site.path('content'),
        output: site.path('public'),
        url: 'https://xn--bcher-kva.example/my%20docs/',
        render: true,
        urlStyle: 'directory',
        links: 'hostless',
        symlinks: 'inside',
      },
    ],
  });
});

test('imports local modules, JSON, packages, and pubmap where it is not installed', async () => {
  const site = await siteWith(
    {
      'lib/a.ts': `export const a: string = import.meta.dirname;`,
      'lib/b.cjs': `module.exports = require('node:path').basename(__filename);`,
      'lib/c.json': '{ "c": 3 }',
      'node_modules/pkg/package.json': '{ "name": "pkg", "type": "module", "exports": "./main.js" }',
      'node_modules/pkg/main.js': 'export default "from pkg";',
    },
    `import { createRequire } from 'node:module';
     import { defineConfig } from 'pubmap';
     import pkg from 'pkg';
     import { a } from './lib/a.js';
     import b from './lib/b.cjs';
     import c from './lib/c.json' with { type: 'json' };
     const require = createRequire(import.meta.url);
     const sep = require('node:path').posix.sep;
     export default defineConfig({ site: { a, b, ...c, pkg, sep, here: await import.meta.dirname }, ${roots} });`,
  );
  const config = await loadConfig(site.dir);
  expect(config.site).toEqual({ a: site.path('lib'), b: 'b.cjs', c: 3, pkg: 'from pkg', sep: '/', here: site.dir });
  expect(config.code.files).toContain(site.path('lib/a.ts'));
});

test('a second load sees an edit to an imported module', async () => {
  const site = await siteWith(
    { 'n.ts': 'export default 1' },
    `import n from './n'; export default { site: { n }, ${roots} }`,
  );
  await loadConfig(site.dir);
  site.write('n.ts', 'export default 2');
  expect((await loadConfig(site.dir)).site).toEqual({ n: 2 });
});

test('takes an object, or its own result', async () => {
  const site = await siteWith();
  const config = await loadConfig({ roots: [ROOT] }, { cwd: site.dir });
  expect(config.roots[0].source).toBe(site.path('content'));
  expect(await loadConfig(config)).toBe(config);
});

test('reads a config saved as UTF-16, and warns of a legacy code page', async () => {
  const text = `export default {\r\n site: { title: 'Café' }, ${roots} };\r\n`;
  const site = await siteWith({ 'publish.config.ts': Buffer.from(`\ufeff${text}`, 'utf16le') });
  expect((await loadConfig(site.dir)).site.title).toBe('Café');
  site.write('publish.config.ts', Buffer.from(text, 'latin1'));
  expect((await loadConfig(site.dir)).site.title).toBe('Café');
  expect((await site.build()).diagnostics).toMatchObject([{ code: 'encoding', file: 'publish.config.ts', line: 2 }]);
});

describe('a config that cannot run', () => {
  test('is missing', async () => {
    const site = await siteWith();
    site.remove('publish.config.ts');
    await expect(loadConfig(site.dir)).rejects.toMatchObject({ diagnostics: [{ code: 'no-config' }] });
    await expect(loadConfig(site.path('x.ts'))).rejects.toMatchObject({ diagnostics: [{ code: 'no-config' }] });
  });

  test('has a syntax error in an import', async () => {
    const fault = await faultOf(`import './lib/a.ts';`, { 'lib/a.ts': '\nconst = 1;' });
    expect(fault).toMatchObject({ code: 'config-syntax', file: 'lib/a.ts', line: 2, column: 7 });
  });

  test('imports what is not there', async () => {
    const fault = await faultOf(`\nimport x from 'no-such-package';\nexport default x;`);
    expect(fault).toMatchObject({ file: 'publish.config.ts', line: 2, hint: expect.stringContaining('install') });
  });

  test('is in an encoding that is not read', async () => {
    const fault = await faultOf('', { 'publish.config.ts': Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]) });
    expect(fault).toMatchObject({ code: 'encoding', file: 'publish.config.ts' });
  });

  test('throws', async () => {
    const fault = await faultOf(`import './a.ts';`, { 'a.ts': '\n\nthrow new Error("no token");' });
    expect(fault).toMatchObject({ code: 'config-threw', message: 'no token' });
  });

  test.each(['', 'export const roots = [];', 'export default [];', 'export default () => ({});'])(
    'exports no object: %j',
    async (text) => expect((await faultOf(text)).message).toBe('the config must export an object by default'),
  );
});

describe('the digest of the code', () => {
  const config = `import a from './a.js'; import b from './b.js'; import 'pkg';
    export default { plugins: [{ name: import.meta.url, filters: { a, b } }], ${roots} };`;
  const files = {
    'a.js': 'export default () => 1;',
    'b.js': 'export default () => 2;',
    'node_modules/pkg/package.json': '{ "name": "pkg", "version": "1.0.0" }',
    'node_modules/pkg/index.js': '',
  };
  const digestOf = async (dir: string) => (await loadConfig(dir)).code.digest;

  test('is equal in a copy of the project, and through a symlink', async () => {
    const site = await siteWith(files, config);
    fs.copySync(site.dir, site.path('../deeper/copy'));
    site.symlink('project', '../link');
    const digest = await digestOf(site.dir);
    expect(await digestOf(site.path('../deeper/copy'))).toBe(digest);
    expect(await digestOf(site.path('../link'))).toBe(digest);
  });

  test.each([
    ['two modules swap their contents', { 'a.js': files['b.js'], 'b.js': files['a.js'] }],
    ['a package changes', { 'node_modules/pkg/index.js': '// changed' }],
  ])('changes when %s', async (_, changes) => {
    const site = await siteWith(files, config);
    const before = await digestOf(site.dir);
    for (const [path, text] of Object.entries(changes)) site.write(path, text);
    expect(await digestOf(site.dir)).not.toBe(before);
  });
});
