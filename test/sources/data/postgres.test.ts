import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { runCli } from '../../support/cli.js';
import { siteWith } from '../../support/site.js';
import { needTool } from '../../support/tools.js';
import { dataOf } from './load.js';
import { binaries, makeServer, PASSWORD } from './postgres-server.js';

let server;
beforeAll(async () => {
  server = binaries && (await makeServer());
  await server?.start();
});
afterAll(() => server?.remove());
beforeEach(async ({ skip }) => {
  needTool(skip, 'the PostgreSQL server', binaries !== undefined);
  await server.execute(`DROP TABLE IF EXISTS products; CREATE TABLE products (id text, name text);
    INSERT INTO products VALUES ('007', 'Thé'), ('012', 'Rice')`);
});

const PAGES = {
  'templates/page.liquid': '{{ content }}',
  'content/tea.liquid': '{{ data.products[0].name }}',
  'content/rice.liquid': '{{ data.products[1].name }}',
};

const shop = ({ query = 'SELECT * FROM products ORDER BY id;', database = server.uri, files = PAGES } = {}) =>
  siteWith(files, { data: { products: { database, query } } });

test('one changed row renders just the page that shows it', async () => {
  const site = await shop();
  expect(await site.build()).toMatchObject({ ok: true, diagnostics: [] });
  expect(site.read('public/tea/index.html')).toBe('Thé');
  await server.execute(`UPDATE products SET name = 'Oats' WHERE id = '012'`);
  expect(await site.build()).toMatchObject({ rendered: 1, written: 1 });
  expect(site.read('public/rice/index.html')).toBe('Oats');
});

test.each(['America/Los_Angeles', 'Asia/Tokyo'])('values are the same on a machine in %s', async (TZ) => {
  const values = {
    "date '2024-03-01'": '2024-03-01',
    "timestamp '2024-03-01 10:00'": '2024-03-01T10:00:00',
    "timestamptz '2024-03-01 10:00:00.5+01'": '2024-03-01T09:00:00.5Z',
    "interval '90 minutes'": 'PT1H30M',
    '7::int8': 7,
    '9007199254740993': '9007199254740993',
    '9.50': '9.50',
    '0.1::float8': 0.1,
    false: false,
    null: null,
    "'\\x00ff'::bytea": 'AP8=',
    [`'{"id": 12345678901234567890}'::jsonb`]: { id: '12345678901234567890' },
    "array[date '2024-03-01', null]": ['2024-03-01', null],
    "array['a,b', 'c']": ['a,b', 'c'],
    'array[[1], [2]]': [[1], [2]],
  };
  const query = `SELECT ${Object.keys(values).map((sql, at) => `${sql} AS c${at}`)}`;
  const site = await shop({ query, files: { 'content/rows.json.liquid': '{{ data.products | json }}' } });
  expect(await runCli(['build'], { cwd: site.dir, env: { TZ } })).toMatchObject({ status: 0 });
  expect(Object.values(JSON.parse(site.read('public/rows.json'))[0])).toEqual(Object.values(values));
});

test.each([
  ['DELETE FROM products RETURNING id', 'read-only'],
  ['WITH gone AS (DELETE FROM products RETURNING id) SELECT * FROM gone', 'read-only'],
  ['COMMIT; DELETE FROM products', 'multiple commands'],
  ['DO $$ BEGIN SET TRANSACTION READ WRITE; DELETE FROM products; END $$', 'read-write mode'],
  ['COMMIT', 'not a query'],
  ['SELECT * FROM prodcts', 'does not exist'],
])('%s is an error, and the next query runs', async (query, cause) => {
  const database = server.uri;
  const site = await siteWith(
    {},
    { data: { bad: { database, query }, left: { database, query: 'SELECT count(*) FROM products' } } },
  );
  expect(await dataOf(site)).toMatchObject({
    data: { left: [{ count: 2 }] },
    diagnostics: [{ code: 'database', message: expect.stringContaining(cause) }],
  });
});

test('a connection that is lost in a query is an error', async () => {
  const site = await shop({ query: 'SELECT pg_terminate_backend(pg_backend_pid())' });
  expect((await dataOf(site)).diagnostics).toMatchObject([{ message: expect.stringContaining('terminat') }]);
});

test('a server that never answers is given up on', async () => {
  const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void silent.close());
  await once(silent, 'listening');
  const site = await shop({ database: `postgres://shop@127.0.0.1:${silent.address().port}/shop?connect_timeout=0.2` });
  expect((await dataOf(site)).diagnostics).toMatchObject([{ message: expect.stringContaining('timeout') }]);
});

test('a database that is down is one error, and deletes nothing', async () => {
  const site = await shop({ files: { ...PAGES, 'content/old.md': '' } });
  await site.build();
  const before = site.list();
  site.remove('content/old.md');
  await server.stop();
  onTestFinished(() => server.start());
  expect(await site.build()).toMatchObject({
    ok: false,
    removed: 0,
    diagnostics: [{ message: expect.stringMatching(/"products" from postgres:\/\/shop:\*\*\*@.*ECONNREFUSED/) }],
  });
  expect([site.list(), site.read('public/tea/index.html')]).toEqual([before, 'Thé']);
});

test.each([
  ['right', (uri) => uri, 'rendered'],
  [
    'in the query',
    (uri) => `${uri.replace(/:[^:]*@/, '@')}?password=${encodeURIComponent(PASSWORD)}&user=other`,
    'authentication failed',
  ],
  ['wrong', (uri) => uri.replace('@', 'x@'), 'authentication failed'],
  ['not encoded', (uri) => decodeURIComponent(uri), 'percent-encode'],
  ['missing', (uri) => uri.replace(/:[^:]*@/, '@'), 'asks for a password'],
])('a password that is %s is in no message and no file', async (_, change, said) => {
  const site = await shop({ database: change(server.uri) });
  const env = { XDG_CACHE_HOME: site.path('../cache'), PGPASSWORD: undefined };
  const { stdout, stderr } = await runCli(['build', '--json'], { cwd: site.dir, env });
  expect(stdout).toContain(said);
  const written = site.list('..').filter((name) => !name.endsWith('publish.config.ts'));
  expect([stdout, stderr, ...written.map((name) => site.read(`../${name}`))].join()).not.toMatch(/7x(@|%40)Qz/);
  expect(site.list('../cache').join()).not.toContain('config');
});

test('a self-signed server is refused with a hint, and both of the hint’s ways work', async ({ skip }) => {
  needTool(skip, 'openssl');
  const database = `${server.uri}?sslmode=require`;
  const site = await shop({ database });
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  execFileSync('openssl', [...request.split(' '), ...names], { cwd: site.dir, stdio: 'ignore' });
  site.write('both.pem', site.read('cert.pem') + site.read('key.pem'));
  await server.stop();
  await server.start(site.path('both.pem'));

  expect((await site.build()).diagnostics).toMatchObject([
    { code: 'database', message: expect.stringMatching(/self.signed/), hint: expect.stringContaining('no-verify') },
  ]);
  const env = { NODE_EXTRA_CA_CERTS: site.path('cert.pem') };
  expect(await runCli(['build'], { cwd: site.dir, env })).toMatchObject({ status: 0 });
  const unchecked = await shop({ database: database.replace('require', 'no-verify') });
  expect(await unchecked.build()).toMatchObject({ ok: true });
});
