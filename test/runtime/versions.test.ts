import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { dependencyVersions } from '../../src/runtime/dependencies.js';
import { installedVersion } from '../../src/runtime/versions.js';
import { siteWith, type TestSite } from '../support/site.js';

const top = fileURLToPath(new URL('../../', import.meta.url));
const ours = (name: string) => join(top, 'node_modules', name);

/** The packages that these tests edit, and so copy. The others are links to the repository's. */
const COPIED = ['highlight.js', 'mime-types', 'mime-db'];

/** The node_modules folder that holds a package, and in which it finds its dependencies. */
const LAYOUTS = {
  npm: () => 'node_modules',
  pnpm: (name: string) => `node_modules/.pnpm/${name}@1.0.0/node_modules`,
};

const FILES = {
  'content/index.md': '```lua\nlocal a\n```',
  'content/a.ics': '',
  'script.mjs': `import { build } from 'pubmap'; console.log(JSON.stringify(await build()));`,
};

function link(target: string, path: string) {
  if (fs.existsSync(path)) return;
  fs.ensureDirSync(dirname(path));
  fs.symlinkSync(target, path, 'junction');
}

/** A site with its own copy of Pubmap, which can be bundled again in place. */
async function installed(modulesOf: (name: string) => string) {
  const site = await siteWith(FILES);
  const home = (name: string) => site.path(`${modulesOf(name)}/${name}`);
  for (const name of ['package.json', 'dist', 'scripts', 'src', 'templates']) {
    fs.copySync(join(top, name), join(home('pubmap'), name));
  }
  const filter = (path: string) => !/highlight\.js[\\/](es|scss|styles)$/.test(path);
  for (const name of COPIED) fs.copySync(ours(name), home(name), { filter, dereference: true });
  for (const user of ['pubmap', ...COPIED]) {
    for (const name of Object.keys(fs.readJsonSync(join(home(user), 'package.json')).dependencies ?? {})) {
      link(COPIED.includes(name) ? home(name) : ours(name), site.path(`${modulesOf(user)}/${name}`));
    }
  }
  link(ours('@orama/stemmers'), join(home('pubmap'), 'node_modules/@orama/stemmers'));
  link(home('pubmap'), site.path('node_modules/pubmap'));

  const node = (...args: string[]) =>
    execFileSync(process.execPath, args, { cwd: site.dir, encoding: 'utf8', stdio: 'pipe' });
  return {
    site,
    byCommand: () => JSON.parse(node('node_modules/pubmap/dist/cli.js', 'build', '--json')),
    byLibrary: () => JSON.parse(node('script.mjs')),
    bundle: () => node('node_modules/pubmap/scripts/build.mjs', '--quick'),
    upgrade(name: string, file: string, old: string, replacement: string) {
      const [code, description] = [join(home(name), file), join(home(name), 'package.json')];
      site.write(code, site.read(code).replace(old, replacement));
      fs.writeJsonSync(description, { ...fs.readJsonSync(description), version: '99.0.0' });
    },
  };
}

const calendarType = (site: TestSite) => site.manifest().files.find(({ path }) => path === 'a.ics')!.type;

describe.each(Object.entries(LAYOUTS))('installed as %s does', (_, layout) => {
  test('the command and the library share a cache, and both follow a grammar that is not bundled', async () => {
    const { site, byCommand, byLibrary, upgrade } = await installed(layout);
    expect(byCommand()).toMatchObject({ rendered: 1 });
    expect(byLibrary()).toMatchObject({ rendered: 0, diagnostics: [] });
    expect(site.read('public/index.html')).toContain('hljs-keyword');

    upgrade('highlight.js', 'lib/languages/lua.js', ' local ', ' ');
    expect(byCommand()).toMatchObject({
      rendered: 1,
      diagnostics: [{ code: 'cache', message: expect.stringContaining('a library') }],
    });
    expect(site.read('public/index.html')).not.toContain('hljs-keyword');
    expect(byLibrary()).toMatchObject({ rendered: 0 });
  });

  test('the library follows a dependency’s dependency at once, and the command once it is bundled', async () => {
    const { site, byCommand, byLibrary, bundle, upgrade } = await installed(layout);
    byLibrary();
    const store = fs.readFileSync(site.path('.pubmap/store'));
    upgrade('mime-db', 'db.json', '"text/calendar"', '"text/x-new"');
    expect(byLibrary()).toMatchObject({ rendered: 1 });
    expect(calendarType(site)).toContain('text/x-new');

    site.write('.pubmap/store', store);
    expect(byCommand()).toMatchObject({ rendered: 0 });
    expect(calendarType(site)).toContain('text/calendar');
    bundle();
    expect(byCommand()).toMatchObject({ rendered: 1 });
    expect(calendarType(site)).toContain('text/x-new');
    expect(byLibrary()).toMatchObject({ rendered: 0 });
  });
});

test('the key is the same wherever and however Pubmap is installed', async () => {
  const keys = new Set<string>();
  for (const layout of Object.values(LAYOUTS)) {
    const { site, byLibrary } = await installed(layout);
    byLibrary();
    keys.add(/^(.*) \d+\n/.exec(site.read('.pubmap/store'))![1]!);
  }
  expect(keys.size).toBe(1);
});

test('nested copies, cycles, missing packages and look-alike fields are all told apart', async () => {
  const site = await siteWith({
    'package.json': '{ "dependencies": { "a": "*", "@scope/b": "*", "gone": "*" } }',
    'node_modules/a/package.json': '{ "version": "1.0.0", "dependencies": { "@scope/b": "*" } }',
    'node_modules/a/node_modules/@scope/b/package.json': '{ "version": "2.0.0", "dependencies": { "a": "*" } }',
    'node_modules/@scope/b/package.json': '{ "version": "3.0.0", "tool": { "version": "9" } }',
  });
  expect(dependencyVersions(site.dir).sort()).toEqual([
    '>@scope/b@3.0.0',
    '>a@1.0.0',
    '>gone@missing',
    '@scope/b@2.0.0>a@1.0.0',
    'a@1.0.0>@scope/b@2.0.0',
  ]);
});

test('a peer’s version is that of the project’s copy, else of Pubmap’s, and the peer is not run', async () => {
  const site = await siteWith({
    'node_modules/pg/package.json': '{ "version": "1.2.3", "exports": "./index.js" }',
    'node_modules/pg/index.js': 'throw new Error("loaded");',
  });
  expect(installedVersion('pg', site.dir)).toBe('1.2.3');
  expect(installedVersion('pg', site.path('..'))).toBe(fs.readJsonSync(ours('pg/package.json')).version);
  expect(installedVersion('no-such-peer', site.dir)).toBeUndefined();
});
