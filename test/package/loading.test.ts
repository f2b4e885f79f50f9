import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { modulesRunBy } from '../support/cli.js';
import { siteWith } from '../support/site.js';

const top = fileURLToPath(new URL('../../', import.meta.url));

const SPIES = {
  'hooks.mjs': `
    import { appendFileSync } from 'node:fs';
    export function load(url, context, next) {
      appendFileSync(new URL('loaded.txt', import.meta.url), url + '\\n');
      return next(url, context);
    }`,
  'spy.mjs': `
    import { appendFileSync } from 'node:fs';
    import { createRequire, register } from 'node:module';
    register('./hooks.mjs', import.meta.url);
    const { cache } = createRequire(import.meta.url);
    process.on('exit', () => appendFileSync(new URL('loaded.txt', import.meta.url), Object.keys(cache).join('\\n')));`,
};

/** The packages that a real process loads, and the folders or files of src/ that went into its bundles. */
async function loadedBy(...args: string[]) {
  const site = await siteWith(SPIES);
  execFileSync(process.execPath, ['--import', pathToFileURL(site.path('spy.mjs')).href, ...args], { cwd: top });
  const loaded = site.read('loaded.txt').replaceAll('\\', '/').split('\n');
  const bundles = loaded.filter((url) => url.startsWith(`${pathToFileURL(top)}dist/`));
  const code = bundles.map((url) => readFileSync(new URL(url), 'utf8')).join('\n');
  const distinct = (names: string[]) => [...new Set(names)].sort();
  return {
    packages: distinct(loaded.flatMap((url) => /.*\/node_modules\/([^/]+)/.exec(url)?.[1] ?? [])),
    parts: distinct([...code.matchAll(/^\/\/ src\/([^/\n]+)/gm)].map(([, part]) => part!)),
  };
}

const importing = (name: string) => loadedBy('--input-type=module', '-e', `import '${name}';`);

test('pubmap/location loads no package and nothing else of Pubmap', async () => {
  expect(await importing('pubmap/location')).toEqual({ packages: [], parts: ['location'] });
});

test('pubmap, which every config imports, loads no package until it is called', async () => {
  const { packages, parts } = await importing('pubmap');
  expect(packages).toEqual([]);
  expect(parts).toEqual(['diagnostics', 'index.ts', 'location']);
});

test('the help loads none of the build', async () => {
  const run = await modulesRunBy(['--help'], (await siteWith()).path('coverage'), {
    env: { XDG_CACHE_HOME: '/dev/null' },
  });
  expect(run).toContain('src/cli/help.ts');
  expect(run).not.toMatch(/src\/(config|markup|render|pipeline)\/|node_modules\/(?!cac)/);
});
