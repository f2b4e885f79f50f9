import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';

const LIST_LOADED = `process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')));`;

test('a build with nothing to do loads neither the bundler nor a parser', async () => {
  const site = await siteWith({
    'content/a.md': '---\ntitle: A\n---\n',
    'content/b.md': '+++\ntitle = "B"\n+++\n',
    'list-loaded.cjs': LIST_LOADED,
  });
  const env = { XDG_CACHE_HOME: site.path('../cache'), NODE_OPTIONS: '--require ./list-loaded.cjs' };
  const loaded = async () => {
    const { status, stdout } = await runCli(['build'], { cwd: site.dir, env });
    expect(status).toBe(0);
    const names = ['esbuild', 'js-yaml', 'smol-toml', 'picomatch', 'fastest-levenshtein'];
    return names.filter((name) => new RegExp(`node_modules.${name}\\b`).test(stdout));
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
