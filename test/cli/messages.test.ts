import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ProjectFiles } from '../../src/cli/project-files.js';
import { packageFile } from '../../src/runtime/installation.js';
import { CLI, runCli, spawnCli } from '../support/cli.js';
import { ROOT, siteWith } from '../support/site.js';

const PAGE = '# Home\n\nRead [the café guide](guid.md) first.\n';
const BROKEN_LINK = { 'content/index.md': PAGE, 'content/guide.md': 'Guide' };
const ROOTS = `roots: [${JSON.stringify(ROOT)}]`;

test('a message has the file as seen from here, an excerpt and a hint', async () => {
  const site = await siteWith(BROKEN_LINK);
  const { status, stdout, stderr } = await runCli(['build', '--config', 'project'], { cwd: site.path('..') });
  expect(status).toBe(0);
  expect(stderr.split(' warning: ')[0]).toBe(`${join('project', 'content', 'index.md')}:3:23`);
  expect(stderr).toContain(
    ['  3 | Read [the café guide](guid.md) first.', `    | ${' '.repeat(22)}^^^^^^^`, '  Did you mean'].join('\n'),
  );
  expect(stdout).toMatch(/, 1 warning\n$/);
});

test('so has a message about the config', async () => {
  const site = await siteWith({}, `export default {\n  ${ROOTS},\n  timezon: 'UTC',\n};`);
  const found = await runCli(['build', '--config', 'project'], { cwd: site.path('..') });
  expect(found.status).toBe(2);
  expect(found.stderr).toContain(`${join('project', 'publish.config.ts')}:3:3 error: unknown key "timezon"`);
  expect(found.stderr).toContain("3 |   timezon: 'UTC',");
});

test('the excerpt of a UTF-16 file with CRLF is its text', async () => {
  const site = await siteWith({ 'content/index.md': Buffer.from(`\ufeff${PAGE.replaceAll('\n', '\r\n')}`, 'utf16le') });
  expect((await runCli(['build'], { cwd: site.dir })).stderr).toContain('3 | Read [the café guide](guid.md) first.\n');
});

test("the theme's files are quoted from the package", () => {
  const label = `(theme)/${readdirSync(packageFile('templates')).find((name) => name.endsWith('.liquid'))}`;
  const { nameOf, textOf } = new ProjectFiles('elsewhere');
  expect(nameOf(label)).toBe(label);
  expect(textOf(label)).toContain('{');
  expect(textOf('(theme)/missing.liquid')).toBeUndefined();
});

test('errors come after warnings', async () => {
  const site = await siteWith({ 'content/a.md': '---\ntitle: [\n---\n', 'content/z.md': '[x](nowhere.md)' });
  expect((await runCli(['build'], { cwd: site.dir })).stderr).toMatch(/z\.md\S* warning[^]*a\.md\S* error/);
});

test.each([
  `export default { ${ROOTS}, bad: 1, data: { a: { database: 'postgres://app:hunter2@localhost/a', query: 'q' } } };`,
  `export default { data: { a: { database: 'db:pg://app:hunter2@localhost/a' query: 'q' } } };`,
  `const word = 'hunter2' oops;\nexport default { data: { a: { database: 'pg://app:' + word + '@localhost' } } };`,
  `throw new Error('cannot reach postgres://app:hunter2@localhost/a');`,
  `throw new Error('cannot reach postgres://localhost/a?user=app&password=hunter2');`,
])('no password is shown for: %s', async (config) => {
  const site = await siteWith({}, config);
  const { status, stdout, stderr } = await runCli(['build', '--json'], { cwd: site.dir });
  expect(status).toBe(2);
  expect(stderr).toContain('publish.config.ts:1:');
  expect(stdout + stderr).not.toContain('hunter2');
});

test.each([
  [{}, false],
  [{ FORCE_COLOR: '1' }, true],
  [{ FORCE_COLOR: '0' }, false],
])('in a pipe, with %j, colour is %s', async (env, color) => {
  expect((await runCli(['nope'], { env })).stderr.includes('\x1b[')).toBe(color);
});

test.each([
  ['throws from a timer', `setTimeout(() => { throw new TypeError('late'); }); await new Promise(() => {});`, 'late'],
  ['leaves a rejection unhandled', `Promise.reject(new Error('loose')); await new Promise(() => {});`, 'loose'],
  ['waits for ever', 'await new Promise(() => {});', '[stalled]'],
])('a config that %s gets a message and no stack trace', async (_, code, message) => {
  const site = await siteWith({}, `${code} export default { ${ROOTS} };`);
  const { status, stdout, stderr } = await runCli(['build', '--json'], { cwd: site.dir });
  expect(status).toBe(1);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(JSON.parse(stdout).ok).toBe(false);
});

test('a timer that a config leaves running does not hold the process', async () => {
  const site = await siteWith({ 'content/a.md': 'A' }, `setInterval(() => {}, 1000); export default { ${ROOTS} };`);
  expect((await runCli(['build'], { cwd: site.dir })).status).toBe(0);
});

test('a result larger than a pipe arrives whole', async () => {
  const links = Array.from({ length: 3000 }, (_, n) => `[x](missing-${n}.md)`).join('\n\n');
  const site = await siteWith({ 'content/index.md': links });
  const { stdout, stderr } = await runCli(['build', '--json'], { cwd: site.dir });
  expect(JSON.parse(stdout).diagnostics).toHaveLength(3000);
  expect(stderr.match(/\[broken-link\]/g)).toHaveLength(3000);
});

test.each(['stdout', 'stderr'] as const)('a closed %s is no fault', async (stream) => {
  const site = await siteWith(BROKEN_LINK);
  const { child, done } = spawnCli(['build'], { cwd: site.dir });
  child[stream].destroy();
  const { status, stderr } = await done;
  expect(status).toBe(0);
  expect(stderr).not.toContain('EPIPE');
  site.expectManifestMatchesDisk();
});

test('a result that cannot be written is a fault', ({ skip }) => {
  skip(!existsSync('/dev/full'), 'needs /dev/full');
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = spawnSync(process.execPath, [CLI, '--version'], { stdio: ['ignore', full, 'pipe'] });
  closeSync(full);
  expect(status).toBe(1);
  expect(String(stderr)).toMatch(/^error: cannot print the result: ENOSPC.*\n$/);
});
