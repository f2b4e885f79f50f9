import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as toolkit from '../../src/location/index.js';

const page = readFileSync(new URL('../../docs/location.md', import.meta.url), 'utf8');
const examples = [...page.matchAll(/^```js\r?\n(.*?)^```/gms)].map(([, code = '']) => ({
  code,
  imports: /import \{ (.*) \} from 'pubmap\/location'/.exec(code)?.[1] ?? '',
}));

const startFolder = process.cwd();
let folder: string;

beforeAll(() => {
  folder = realpathSync.native(mkdtempSync(path.join(tmpdir(), 'location-docs-')));
  process.chdir(folder);
  for (const file of ['theme/page.html', 'theme/menu.yaml', 'site/page.html']) {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, '');
  }
  if (process.platform !== 'win32') symlinkSync('site', 'current');
});

afterAll(() => {
  process.chdir(startFolder);
  rmSync(folder, { recursive: true });
});

test.for(examples)('the example of $imports gives the results it shows', ({ code, imports }, { skip }) => {
  if (process.platform === 'win32' && imports === 'symlink') skip('Windows lets only privileged users make symlinks');
  const body = code
    .replace(/^import (.*) from (.*);/gm, 'const $1 = modules[$2];')
    .replace(/^(.*); \/\/ => (.*)/gm, 'expect($1).toEqual($2);');
  expect.assertions(code.split('// =>').length - 1);
  new Function('modules', 'expect', body)({ 'pubmap/location': toolkit, 'node:path': path }, expect);
});

test('every export has an example', () => {
  expect(new Set(examples.flatMap(({ imports }) => imports.split(', ')))).toEqual(new Set(Object.keys(toolkit)));
});
