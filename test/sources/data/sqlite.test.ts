import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import fs from 'fs-extra';
import { expect, onTestFinished, test } from 'vitest';
import { CLI } from '../../support/cli.js';
import { siteWith } from '../../support/site.js';
import { eventually, watching } from '../../support/watching.js';
import { dataOf } from './load.js';

const PRODUCTS = `CREATE TABLE products (id TEXT, name TEXT); INSERT INTO products VALUES ('007', '<Tea>'), ('012', 'Rice')`;
const PAGES = {
  'templates/page.liquid': '{{ content }}',
  'content/tea.liquid': '{{ data.products[0].name }}',
  'content/rice.liquid': '{{ data.products[1].name }}',
};

function execute(file, sql) {
  new Database(file).exec(sql).close();
}

async function shop({ query = 'SELECT * FROM products', database = 'sqlite:shop.db', files = PAGES } = {}) {
  const site = await siteWith(files, { data: { products: { database, query } } });
  execute(site.path('shop.db'), PRODUCTS);
  return site;
}

test('one changed row renders just the page that shows it', async () => {
  const site = await shop();
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  expect(site.read('public/tea/index.html')).toBe('&lt;Tea&gt;');
  execute(site.path('shop.db'), `UPDATE products SET name = 'Oats' WHERE id = '012'`);
  expect(await site.build()).toMatchObject({ rendered: 1, written: 1 });
  expect(site.read('public/rice/index.html')).toBe('Oats');
});

test('with a page for each row, only the pages of changed rows are touched', async () => {
  const each = '---\neach: data.products\npermalink: /p/{{ item.id }}/\n---\n{{ item.name }}';
  const site = await shop({ files: { 'templates/page.liquid': '{{ content }}', 'content/product.liquid': each } });
  const after = (sql) => {
    execute(site.path('shop.db'), sql);
    return site.build();
  };
  expect(await site.build()).toMatchObject({ ok: true, rendered: 2 });
  expect(await after(`UPDATE products SET name = 'Oats' WHERE id = '012'`)).toMatchObject({ rendered: 1, written: 1 });
  expect(site.read('public/p/012/index.html')).toBe('Oats');
  expect(await after(`DELETE FROM products WHERE id = '007'`)).toMatchObject({ rendered: 0, removed: 1 });
  expect(await after('DROP TABLE products')).toMatchObject({ ok: false, removed: 0 });
  expect(site.read('public/p/012/index.html')).toBe('Oats');
});

test('values are plain data', async () => {
  const site = await shop({ query: 'SELECT * FROM kinds' });
  execute(
    site.path('shop.db'),
    `CREATE TABLE kinds (small INTEGER, big INTEGER, part REAL, day DATE, bytes BLOB, sold BOOLEAN, more JSON, none TEXT);
     INSERT INTO kinds VALUES (7, 9007199254740993, 0.1, '2024-03-01', x'00ff', 0, '{"a":[1]}', NULL)`,
  );
  expect((await dataOf(site)).data.products).toEqual([
    {
      small: 7,
      big: '9007199254740993',
      part: 0.1,
      day: '2024-03-01',
      bytes: 'AP8=',
      sold: false,
      more: { a: [1] },
      none: null,
    },
  ]);
});

test.each([
  ['DELETE FROM products RETURNING id', 'readonly'],
  ['DROP TABLE products', 'not a query'],
  ["VACUUM INTO 'COPY'", 'not a query'],
  ['SELECT 1; DELETE FROM products', 'more than one statement'],
  ['SELECT * FROM prodcts', 'no such table: prodcts'],
  ['SELECT id, name AS id FROM products', 'two columns'],
])('%s is an error and writes nothing', async (query, cause) => {
  const site = await shop();
  site.configure({
    data: { products: { database: 'sqlite:shop.db', query: query.replace('COPY', site.path('copy.db')) } },
  });
  const look = () => [site.list('.'), fs.readFileSync(site.path('shop.db'))];
  const before = look();
  expect((await dataOf(site)).diagnostics).toMatchObject([
    { code: 'database', message: expect.stringContaining(cause) },
  ]);
  expect(look()).toEqual(before);
});

test.each([
  ['sqlite:gone.db', 'no such file'],
  ['sqlite:publish.config.ts', 'not a database'],
  ['shop.db', 'names no engine'],
  ['mysql://127.0.0.1/shop', 'only SQLite and PostgreSQL'],
])('the database %s is an error with a hint', async (database, cause) => {
  expect(await dataOf(await shop({ database }))).toMatchObject({
    failed: ['products'],
    diagnostics: [{ file: 'publish.config.ts', message: expect.stringContaining(cause), hint: expect.any(String) }],
  });
});

test('a database in a source folder is not published', async () => {
  const site = await shop({ database: 'sqlite:content/shop.db' });
  execute(site.path('content/shop.db'), `PRAGMA journal_mode = WAL; ${PRODUCTS}`);
  await site.build();
  expect(await site.build()).toMatchObject({ ok: true });
  expect(site.list().join()).not.toContain('shop');
});

test.each(['DELETE', 'WAL'])('watch sees a commit in journal mode %s, and then rests', async (mode) => {
  const site = await shop();
  execute(site.path('shop.db'), `PRAGMA journal_mode = ${mode}`);
  const { starts } = await watching(site);
  const writer = new Database(site.path('shop.db'));
  onTestFinished(() => void writer.close());
  writer.exec(`UPDATE products SET name = 'Oats'`);
  await eventually(() => expect(site.read('public/rice/index.html')).toBe('Oats'));
  await eventually(async () => {
    const before = starts();
    await sleep(700);
    expect(starts()).toBe(before);
  });
});

test('a Pubmap without the driver says how to install it, and then finds the project’s', async () => {
  const site = await shop();
  const top = dirname(dirname(CLI));
  for (const name of ['dist', 'templates', 'package.json']) {
    fs.copySync(join(top, name), site.path(`../global/${name}`));
  }
  const install = (name, folder) =>
    fs.ensureSymlinkSync(join(top, 'node_modules', name), site.path(`${folder}/node_modules/${name}`), 'junction');
  for (const name of Object.keys(fs.readJsonSync(join(top, 'package.json')).dependencies)) install(name, '../global');
  const env = { ...process.env, NODE_PATH: '' };
  const build = () =>
    spawnSync(process.execPath, ['../global/dist/cli.js', 'build'], { cwd: site.dir, env, encoding: 'utf8' });
  expect(build()).toMatchObject({ status: 1, stderr: expect.stringContaining('npm install better-sqlite3@12') });
  install('better-sqlite3', '.');
  expect(build()).toMatchObject({ status: 0 });
});
