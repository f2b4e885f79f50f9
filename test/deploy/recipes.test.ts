import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, onTestFinished, test } from 'vitest';
import { CLI } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';
import { isInstalled, needTool } from '../support/tools.js';
import { contentsOf, publish } from './deploying.js';
import { RECORD } from './s3-server.js';

const top = fileURLToPath(new URL('../../', import.meta.url));
const env = { ...process.env, PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) };

/** The first code block in a language after a heading of the manual. */
const recipe = (heading: string, language: string) =>
  fs
    .readFileSync(join(top, 'docs/deploy.md'), 'utf8')
    .split(`# ${heading}\n`)[1]!
    .split(`\`\`\`${language}\n`)[1]!
    .split('```')[0]!;

const NAMES = [
  'index.md',
  '#1 issue.md',
  ';semi.txt',
  'my note.md',
  'thèse/日本語.md',
  '50%.md',
  'why?.md',
  'q&a.md',
  'a [b]*.txt',
];
const FILES = Object.fromEntries(NAMES.map((name) => [`content/${name}`, 'one']));

test('the rsync recipe leaves a copy equal to the output', async ({ skip }) => {
  skip(process.platform !== 'linux', 'this needs the rsync of Linux');
  needTool(skip, 'rsync');
  const site = await siteWith({
    ...FILES,
    'content/#old/deep/x.md': 'x',
    'content/to-folder': 'x',
    'content/to-file/x.txt': 'x',
  });
  const script = `pubmap() { "$NODE" "$CLI" "$@"; }\n${recipe('rsync', 'sh').replace('server:/var/www/site/', '../www/')}`;
  const run = () =>
    spawnSync('sh', ['-c', script], { cwd: site.dir, env: { ...env, NODE: process.execPath, CLI }, encoding: 'utf8' });
  const expectEqualCopy = () => {
    expect(run()).toMatchObject({ status: 0 });
    expect(fs.readdirSync(site.path('../www'), { recursive: true }).sort()).toEqual(
      fs.readdirSync(site.path('public'), { recursive: true }).sort(),
    );
    expect(contentsOf(site, '../www')).toEqual(contentsOf(site, 'public'));
  };
  expectEqualCopy();

  for (const name of NAMES) site.write(`content/${name}`, 'two');
  for (const name of ['#old', 'to-folder', 'to-file', 'a [b]*.txt']) site.remove(`content/${name}`);
  for (const name of ['to-folder/x.txt', 'to-file']) site.write(`content/${name}`, 'x');
  const before = contentsOf(site, '../www');
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('is lost') });
  expect(contentsOf(site, '../www')).toEqual(before);

  // The same size and the same second, which rsync would take for the same file.
  for (const folder of ['public', '../www']) fs.utimesSync(site.path(`${folder}/;semi.txt`), 1e9, 1e9);
  site.configure({ redirects: { '/%23old/deep/x/': null } });
  expectEqualCopy();
  expectEqualCopy();

  site.write('../www/to-folder/theirs.txt', 'theirs');
  site.remove('content/to-folder');
  expect(run()).toMatchObject({ status: 0 });
  expect(site.list('../www/to-folder')).toEqual(['theirs.txt']);
});

test('the shell script leaves a copy equal to the output, whatever the names', async ({ skip }) => {
  skip(process.platform === 'win32', 'this needs sh');
  needTool(skip, 'jq');
  const odd = { "content/it's $(x) `y`.txt": 'x', 'content/-n.txt': 'x' };
  const site = await siteWith({ ...FILES, ...odd, 'content/to-folder': 'x', 'content/to-file/deep/x.txt': 'x' });
  const text = recipe('A shell script', 'sh');
  expect(text.trim().split('\n')).toHaveLength(10);
  const script = `pubmap() { "$NODE" "$CLI" "$@"; }\n${text.replace('/var/www/site', '../www')}`;
  const run = () =>
    spawnSync('sh', ['-c', script], { cwd: site.dir, env: { ...env, NODE: process.execPath, CLI }, encoding: 'utf8' });
  const expectSteps = (count: number) => {
    expect(run()).toMatchObject({ status: 0 });
    expect(contentsOf(site, '../www')).toEqual(contentsOf(site, 'public'));
    expect(site.read('steps.ndjson').split('\n').slice(0, -1)).toHaveLength(count);
  };
  await site.build();
  expectSteps(site.manifest().files.length);
  expectSteps(0);
  for (const name of ['to-folder', 'to-file', '-n.txt']) site.remove(`content/${name}`);
  for (const name of ['to-folder/x.txt', 'to-file', ';semi.txt']) site.write(`content/${name}`, 'two');
  expectSteps(6);

  site.remove('content/q&a.md');
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('is lost') });
  expect(site.read('steps.ndjson')).toBe('');
});

test.for(['directory', 'file', 'extensionless'] as const)(
  'nginx answers every URL in the %s style',
  async (urlStyle, { skip }) => {
    needTool(skip, 'nginx', isInstalled('nginx', '-v', env));
    const more = { 'content/thèse.md': '---\naliases: [old one, older.html]\n---\n', 'content/404.md': 'Not here' };
    const site = await siteWith({ ...FILES, ...more }, { roots: [{ ...ROOT, urlStyle }] });
    await publish(site, '../www');
    const probe = createServer();
    await once(probe.listen(0, '127.0.0.1'), 'listening');
    const origin = `127.0.0.1:${(probe.address() as AddressInfo).port}`;
    await once(probe.close(), 'close');
    const temporaries = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path tmp;`);
    const server = recipe('nginx', 'nginx')
      .replace('listen 80', `listen ${origin}`)
      .replace('/var/www/site', site.path('../www'));
    site.write(
      '../nginx.conf',
      `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${temporaries.join(' ')} ${server} }`,
    );
    const nginx = spawn('nginx', ['-p', site.path('..'), '-c', 'nginx.conf', '-e', 'stderr'], { env, stdio: 'ignore' });
    const closed = once(nginx, 'close');
    onTestFinished(async () => void (nginx.kill('SIGKILL'), await closed));
    const get = (path: string) => fetch(`http://${origin}${path}`, { redirect: 'manual' });
    await expect.poll(async () => (await get('/')).status).toBe(200);

    for (const { url, path } of site.manifest().files) {
      const response = await get(new URL(url).pathname);
      expect([url, response.status, await response.text()]).toEqual([url, 200, site.read(`public/${path}`)]);
    }
    expect((await get(`/${RECORD}`)).status).toBe(404);
  },
);

test('the GitHub Pages recipe publishes the output and its record to the branch', async ({ skip }) => {
  skip(process.platform === 'win32', 'this needs sh');
  needTool(skip, 'git');
  const site = await siteWith(
    { ...FILES, 'content/ends.txt': 'a\r\n', 'content/lf.txt': 'a\n' },
    { roots: [{ ...ROOT, host: 'github' }] },
  );
  site.write('../gitconfig', '[user]\nname = Test\nemail = test@example.org\n[core]\nautocrlf = true\n');
  const git = { GIT_CONFIG_GLOBAL: site.path('../gitconfig'), GIT_CONFIG_NOSYSTEM: '1' };
  const script = `set -e
    pubmap() { "$NODE" "$CLI" "$@"; }
    git init --bare ../remote && git init -b main && git remote add origin "$PWD/../remote"
    git commit --allow-empty -m Start && git branch gh-pages
    ${recipe('GitHub Pages', 'sh')}
    git clone -b gh-pages ../remote ../served && rm -rf ../served/.git`;
  execFileSync('sh', ['-c', script], {
    cwd: site.dir,
    env: { ...env, ...git, NODE: process.execPath, CLI },
    stdio: 'pipe',
  });
  expect(contentsOf(site, '../served')).toEqual({ ...contentsOf(site, 'public'), '.gitattributes': '* -text\n' });
  expect(site.exists(`../served/${RECORD}`)).toBe(true);
});

test('the example site’s script copies what changed', async () => {
  const site = await siteWith(FILES);
  const run = () =>
    execFileSync(process.execPath, [join(top, 'example-site/deploy.mjs'), '../www'], {
      cwd: site.dir,
      encoding: 'utf8',
    });
  await site.build();
  run();
  site.remove('content/;semi.txt');
  site.write('content/a [b]*.txt', 'two');
  await site.build();
  expect(run().trim().split('\n')).toHaveLength(2);
  expect(contentsOf(site, '../www/content')).toEqual(contentsOf(site, 'public'));
});
