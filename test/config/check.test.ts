import { describe, expect, test } from 'vitest';
import { ConfigError, loadConfig } from '../../src/index.js';
import { ROOT, siteWith } from '../support/site.js';

async function faultsOf(config) {
  const thrown = await loadConfig((await siteWith({}, config)).dir).catch((error) => error);
  expect(thrown).toBeInstanceOf(ConfigError);
  return thrown.diagnostics;
}

const rootWith = (keys) => ({ roots: [{ ...ROOT, ...keys }] });

test.each([
  [{ timzone: 'UTC' }, 'unknown key "timzone"', 'Did you mean "timezone"?'],
  [rootWith({ urlstyle: 'file' }), 'unknown key "roots[0].urlstyle"', 'Did you mean "urlStyle"?'],
  [rootWith({ math: true }), 'unknown key "roots[0].math"', '"math" belongs in "markdown".'],
  [rootWith({ timezone: 'UTC' }), 'unknown key "roots[0].timezone"', 'belongs at the top'],
  [{ markdown: { hilight: false } }, 'unknown key "markdown.hilight"', 'Did you mean "highlight"?'],
  [{ urlStyle: 'file' }, 'unknown key "urlStyle"', 'belongs in one of "roots"'],
  [rootWith({ links: 'relativ' }), '"roots[0].links" must be one of', 'Did you mean "relative"?'],
  [rootWith({ exclude: '*.tmp' }), '"roots[0].exclude" must be of type array', 'brackets'],
  [rootWith({ url: undefined }), '"roots[0].url" is missing', 'required'],
  [{ roots: [ROOT, { ...ROOT, source: 'b/content' }] }, 'two roots are named "content"', '"name"'],
])('%j names the key and the way out', async (config, message, hint) => {
  expect(await faultsOf(config)).toMatchObject([
    { file: 'publish.config.ts', message: expect.stringContaining(message), hint: expect.stringContaining(hint) },
  ]);
});

test.each([
  [{ roots: [] }, 'at least one root'],
  [{ timezone: 'Mars/Olympus' }, 'IANA'],
  [{ site: [] }, 'must be an object'],
  [rootWith({ output: '' }), 'must not be empty'],
  [rootWith({ name: 'a/b' }), 'slash'],
  [rootWith({ headers: { '**': { 'x-a': 'one\r\nx-b: two' } } }), 'one line'],
  ...[
    'example.org',
    'ftp://a.example/',
    '//a.example/',
    'https://a.example/?q',
    'https://u:p@a.example/',
    '/a/../b',
  ].map((url) => [rootWith({ url }), '"roots[0].url" must be like']),
])('%j is refused', async (config, message) => {
  expect((await faultsOf(config))[0].message).toContain(message);
});

test('every unknown key is reported at once, each at its line', async () => {
  const faults = await faultsOf(`export default {
    roots: [
      { source: 'a', output: 'out/a', url: '/a/' },
      { source: 'b', output: 'out/b', url: 'b' },
      { source: 'c', output: 'out/c', url: '/c/', exlude: [],
        rendr: false },
    ],
    tempates: [],
    cach: 'x',
  };`);
  expect(faults.map(({ line }) => line).sort()).toEqual([4, 5, 6, 8, 9]);
});

test('a misspelt required key is one fault', async () => {
  expect(await faultsOf({ roots: [{ source: 'content', ouput: 'public', url: '/' }] })).toMatchObject([
    { message: 'unknown key "roots[0].ouput"', hint: expect.stringContaining('Did you mean "output"?') },
  ]);
});

test('a value that contains itself is a wrong config', async () => {
  const text = `const site = {}; site.self = site; export default { site, roots: [${JSON.stringify(ROOT)}] };`;
  expect(await faultsOf(text)).toMatchObject([{ code: 'limit', file: 'publish.config.ts' }]);
});

test('a fault under "data" does not show the password', async () => {
  const faults = await faultsOf({ data: { rows: { database: ['pg://u:secret@db/x'], query: 'select 1' } } });
  expect(JSON.stringify(faults)).not.toContain('secret');
  expect(faults[0].line).toBeUndefined();
});

describe('dangerous outputs', () => {
  test.each([
    [rootWith({ output: '.' }), 'is the project folder'],
    [rootWith({ output: '..' }), 'contains the project folder'],
    [rootWith({ output: 'content' }), 'is the source "content"'],
    [rootWith({ source: 'site/content', output: 'site' }), 'contains the source "site/content"'],
    [{ roots: [ROOT, { source: 'public/raw', output: 'other', url: '/raw/' }] }, 'contains the source "public/raw"'],
    [rootWith({ output: 'templates/out' }), 'lies inside the template folder'],
    [rootWith({ output: '.git' }), 'is the repository'],
    [rootWith({ output: 'data' }), 'is the data folder'],
    [{ data: { rows: 'public/rows.json' } }, 'contains the data file "public/rows.json"'],
    [{ cache: 'public/.cache' }, 'contains the cache'],
    [{ manifest: 'public/manifest.json' }, 'contains the manifest'],
  ])('%j', async (config, message) => {
    expect(await faultsOf(config)).toMatchObject([
      { code: 'dangerous-output', message: expect.stringContaining(message) },
    ]);
  });

  test.each([
    [{ cache: 'content' }, 'the cache "content" is the source "content"'],
    [{ cache: '.' }, 'the cache "." is the project folder'],
    [{ manifest: 'publish.config.ts' }, 'the manifest "publish.config.ts" is the config'],
    [{ manifest: 'package.json' }, 'the manifest "package.json" is the package file'],
  ])('%j would overwrite the project', async (config, message) => {
    expect(await faultsOf(config)).toContainEqual(
      expect.objectContaining({ code: 'dangerous-output', message: expect.stringContaining(message) }),
    );
  });

  test.each(['.', '..', 'content'])('a symlink to %s is seen through before any write', async (target) => {
    const site = await siteWith({ 'content/index.md': '# Home' });
    site.symlink(target, 'public');
    await expect(site.build()).rejects.toMatchObject({ diagnostics: [{ code: 'dangerous-output' }] });
    expect(site.list('..')).toEqual(['project/content/index.md', 'project/public', 'project/publish.config.ts']);
  });

  test('an output may lie inside a source, or outside the project', async () => {
    const site = await siteWith(
      {},
      {
        roots: [
          { ...ROOT, source: '.' },
          { source: 'b', output: '../out', url: '/b' },
        ],
      },
    );
    expect((await loadConfig(site.dir)).roots.map(({ name }) => name)).toEqual(['site', 'b']);
  });
});
