import { expect, test } from 'vitest';
import { Project } from '../../src/import/project.js';
import { readScript } from '../../src/import/script/read-script.js';
import { oldProject } from '../support/importing.js';

async function read(code: string, files = {}) {
  const site = await oldProject({ 'c/config.ts': code, ...files });
  return { site, ...(await readScript(new Project(site.dir), 'c/config.ts')) };
}

test('constants, functions, loops and the project’s own modules are worked out', async () => {
  const code = `
    import { defineConfig, type Item } from 'not-installed';
    import path from 'node:path';
    import { items } from './parts/index.js';
    import about from '../package.json' with { type: 'json' };
    const versions: Item[] = [];
    for (let major = +about.version.split('.')[0]; major > 1; major--) versions.push(\`v\${major}\`);
    export default defineConfig({
      base: process.env.PREVIEW ? '/preview/' : '/',
      versions,
      menu: [...items.map(link), ...require('./more')],
      folder: path.resolve(__dirname, '../docs'),
    } satisfies object);
    function link({ name, top = '/' }) { switch (name) { case 'a': return top; default: return top + name; } }`;
  const { value, unknown } = await read(code, {
    'c/parts/index.ts': "export const items = [{ name: 'a' }, { name: 'b' }] as const;",
    'c/more.js': "module.exports = ['/c'];",
    'package.json': '{ "version": "3.1.0" }',
  });
  expect(value).toEqual({ base: '/', versions: ['v3', 'v2'], menu: ['/', '/b', '/c'], folder: 'docs' });
  expect(unknown).toEqual([]);
});

test('nothing is run, and what depends on a package is named', async () => {
  const { site, value, unknown } = await read(`
    import fs from 'node:fs';
    fs.writeFileSync(__dirname + '/ran', '');
    let base = '/';
    if (fs.existsSync('x')) base = '/x/';
    export default { title: 'T', base, menu: ['a', ...fs.readdirSync('.')], year: \`\${new Date()}\`, made: ''.constructor };`);
  expect(value).toEqual({ title: 'T', menu: ['a'] });
  expect(unknown).toEqual(['base', 'menu.1', 'year']);
  expect(site.list('.')).toEqual(['c/config.ts']);
});

test.each(['for (let i = 0; true; ) {}', 'const f = () => f() + f(); f();', 'while (true) {}'])(
  'code that never ends is given up: %s',
  async (code) => {
    const { value } = await read(`module.exports = { a: 1 }; ${code}`);
    expect(value).toEqual({ a: 1 });
  },
);

test('a syntax error has its file and line', async () => {
  await expect(read('\nexport default {;')).rejects.toMatchObject({ diagnostics: [{ file: 'c/config.ts', line: 2 }] });
});
