import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';
import { pathToFileURL } from 'node:url';
import fs from 'fs-extra';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { loadConfig } from '../../src/index.js';
import { commitDates } from '../../src/sources/git-dates.js';
import { ROOT, siteWith } from '../support/site.js';
import { needTool } from '../support/tools.js';

beforeEach(({ skip }) => needTool(skip, 'git'));
afterEach(() => vi.unstubAllEnvs());

const GIT_ROOT = { ...ROOT, lastmod: 'git' };
const [JANUARY, MARCH, MAY] = ['2024-01-01T10:00:00+00:00', '2024-03-01T10:00:00+09:00', '2024-05-01T10:00:00-07:00'];

function git(cwd, args, time = JANUARY) {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: devNull, GIT_COMMITTER_DATE: time };
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args], {
    cwd,
    env,
    stdio: 'pipe',
  });
}

function commit(site, time, files = {}) {
  for (const [path, text] of Object.entries(files)) site.write(path, text);
  git(site.dir, ['add', '.']);
  git(site.dir, ['commit', '-m', 'Edit'], time);
}

async function repositoryWith(files, roots = [GIT_ROOT], top = '.') {
  const site = await siteWith(files, { roots });
  git(site.path(top), ['init', '-b', 'main']);
  commit(site, JANUARY);
  return site;
}

async function datesIn(dir) {
  const diagnostics = [];
  const { dates, watched } = await commitDates(await loadConfig(dir), diagnostics);
  return { dates: Object.fromEntries(dates), watched, diagnostics };
}

test('each source has its last commit, whatever its name and the git config', async () => {
  const odd = process.platform === 'win32' ? [] : ['\nline.md', '"q" *.md', 'back\\slash.md'];
  const names = ['thèse 日本.md', '-n $(x).md', 'deep/b.md', ...odd];
  const site = await repositoryWith({ '[c]/a.md': '', 'c/other.md': '' }, [
    { ...GIT_ROOT, source: '[c]', name: 'www' },
  ]);
  commit(site, MARCH, Object.fromEntries(names.map((name) => [`[c]/${name}`, name])));
  site.write('[c]/uncommitted.md', '');
  fs.appendFileSync(site.path('.git/config'), '[log]\nshowRoot = false\nfollow = true\n[color]\nui = always\n');
  vi.stubEnv('GIT_DIR', site.path('elsewhere'));
  const { dates, diagnostics } = await datesIn(site.dir);
  expect(diagnostics).toEqual([]);
  expect(dates).toMatchObject({
    'www/a.md': JANUARY,
    ...Object.fromEntries(names.map((name) => [`www/${name}`, MARCH])),
  });
  expect(Object.keys(dates).join()).not.toMatch(/other|uncommitted/);
});

test('a project may be in a subfolder, behind a symlink, and its own source', async () => {
  const site = await repositoryWith({ 'a.md': '' }, [{ ...GIT_ROOT, source: '.' }], '..');
  const other = await siteWith();
  other.symlink(site.dir, 'link');
  expect((await datesIn(other.path('link'))).dates).toMatchObject({ 'site/a.md': JANUARY });
});

test('the manifest has the commit time of a page with no date of its own', async () => {
  const site = await repositoryWith({ 'content/a.md': '', 'content/b.md': '---\ndate: 2020-02-02\n---' });
  const lastmods = async () => {
    await site.build();
    return ['a.md', 'b.md'].map((name) => site.manifest().files.find(({ source }) => source === name).lastmod);
  };
  site.write('content/a.md', 'edited');
  expect(await lastmods()).toEqual([JANUARY, '2020-02-02']);
  commit(site, MAY);
  expect(await lastmods()).toEqual([MAY, '2020-02-02']);
});

test('a merge dates only the files that it changed itself', async () => {
  const site = await repositoryWith({ 'content/a.md': '' });
  git(site.dir, ['checkout', '-b', 'side']);
  commit(site, MARCH, { 'content/b.md': 'b' });
  git(site.dir, ['checkout', 'main']);
  commit(site, MARCH, { 'content/c.md': 'c' });
  git(site.dir, ['merge', '--no-commit', 'side']);
  commit(site, MAY, { 'content/a.md': 'merged' });
  expect((await datesIn(site.dir)).dates).toEqual({
    'content/a.md': MAY,
    'content/b.md': MARCH,
    'content/c.md': MARCH,
  });
});

test('git runs once for all the roots that ask, and not at all if none does', async () => {
  const roots = ['a', 'b', 'c'].map((name) => ({ source: name, output: `public/${name}`, url: `/${name}/` }));
  const asking = roots.map((root) => (root.source === 'c' ? root : { ...root, lastmod: 'git' }));
  const site = await repositoryWith({ 'a/x.md': '', 'b/x.md': '', 'c/x.md': '' }, asking);
  vi.stubEnv('GIT_TRACE', site.path('../trace'));
  expect((await datesIn(site.dir)).dates).toEqual({ 'a/x.md': JANUARY, 'b/x.md': JANUARY });
  site.configure({ roots });
  expect(await datesIn(site.dir)).toEqual({ dates: {}, watched: [], diagnostics: [] });
  expect(site.read('../trace').match(/built-in: git/g)).toHaveLength(1);
});

test('a shallow clone warns, and gives only the dates that are true', async () => {
  const site = await repositoryWith({ 'content/old.md': '' });
  commit(site, MARCH, { 'content/edge.md': 'a' });
  commit(site, MAY, { 'content/new.md': 'b' });
  git(site.dir, ['clone', '--depth=2', pathToFileURL(site.dir).href, '../clone']);
  const { dates, diagnostics } = await datesIn(site.path('../clone'));
  expect(dates).toEqual({ 'content/new.md': MAY });
  expect(diagnostics).toMatchObject([{ severity: 'warning', hint: expect.stringContaining('--unshallow') }]);
});

test.each(['.', '../second'])('a commit in the working tree %s changes a watched file', async (tree) => {
  const site = await repositoryWith({ 'content/a.md': '' });
  git(site.dir, ['worktree', 'add', '../second']);
  git(site.dir, ['pack-refs', '--all']);
  const { watched } = await datesIn(site.path(tree));
  const look = () => watched.map((file) => site.exists(file) && site.read(file));
  const before = look();
  site.write(`${tree}/content/a.md`, 'new');
  git(site.path(tree), ['commit', '-am', 'Edit'], MAY);
  expect(look()).not.toEqual(before);
  expect((await datesIn(site.path(tree))).dates).toEqual({ 'content/a.md': MAY });
});

test('no repository, a damaged one and no git are each a warning; no commit yet is none', async () => {
  const site = await siteWith({ 'content/a.md': '' }, { roots: [GIT_ROOT] });
  const messages = async () =>
    (await datesIn(site.dir)).diagnostics.map((found) => `${found.severity}: ${found.message}`);
  expect(await messages()).toEqual([expect.stringMatching(/^warning: .* no git repository/)]);
  git(site.dir, ['init']);
  expect(await messages()).toEqual([]);
  site.write('.git/config', '[');
  expect(await messages()).toEqual([expect.stringMatching(/^warning: git gave no commit dates: .*config/)]);
  vi.stubEnv('PATH', site.dir);
  expect(await messages()).toEqual([expect.stringMatching(/^warning: git is not installed/)]);
});
