import mime from 'mime-types';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { contentType } from '../../src/text/content-type.js';
import { modulesRunBy, runCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';

test('a build with nothing to do loads neither the bundler nor a parser', async () => {
  const site = await siteWith({
    'content/a.md': '---\ntitle: A\n---\n',
    'content/b.md': '+++\ntitle = "B"\n+++\n',
  });
  const env = { XDG_CACHE_HOME: site.path('../cache') };
  const loaded = async () => {
    const run = await modulesRunBy(['build'], site.path('../coverage'), { cwd: site.dir, env });
    // V8 reports no coverage for code that it takes from its cache.
    for (const name of site.list('../cache').filter((file) => file.includes('code-'))) site.remove(`../cache/${name}`);
    const names = ['esbuild', 'js-yaml', 'smol-toml', 'picomatch', 'fastest-levenshtein'];
    return names.filter((name) => new RegExp(`node_modules.${name}\\b`).test(run));
  };
  expect(await loaded()).toEqual(['esbuild', 'js-yaml', 'smol-toml']);
  expect(await loaded()).toEqual([]);
});

test('a throw is reported at its own file and line, also from the cached bundle', async () => {
  const config = `import './lib/a.ts';\nexport default ${JSON.stringify({ roots: [ROOT] })};`;
  const site = await siteWith({ 'lib/a.ts': 'type A = 1;\n\nthrow new Error("no token");' }, config);
  for (let run = 0; run < 2; run++) {
    const result = await runCli(['build'], { cwd: site.dir, env: { XDG_CACHE_HOME: site.path('../cache') } });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/a\.ts:3:7 error: no token/) });
  }
});

test('a config can import all that the library exports', async () => {
  const config = `import * as pubmap from 'pubmap';
    const { Location } = await import('pubmap/location');
    console.error(Object.keys(pubmap).sort().join(), pubmap.Location === Location);
    export default pubmap.defineConfig(${JSON.stringify({ roots: [ROOT] })});`;
  const { status, stderr } = await runCli(['build'], { cwd: (await siteWith({ 'content/a.md': '' }, config)).dir });
  expect([status, stderr.trim()]).toEqual([0, `${Object.keys(library).sort().join()} true`]);
});

test('the command gives every file ending the type that the library does', async () => {
  const names = Object.keys(mime.types).flatMap((ending) =>
    /^(md|markdown|liquid|bak|tmp)$/.test(ending) ? [] : `a.${ending}`,
  );
  const site = await siteWith(Object.fromEntries(names.map((name) => [`content/${name}`, ''])));
  await runCli(['build'], { cwd: site.dir });
  const types = new Map(JSON.parse(site.read('publish-manifest.json')).files.map(({ path, type }) => [path, type]));
  expect(names.filter((name) => types.get(name) !== contentType(name))).toEqual([]);
});
