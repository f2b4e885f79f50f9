import { expect, test } from 'vitest';
import { runCli } from '../../support/cli.js';
import { siteWith } from '../../support/site.js';

async function folderWith(files = {}) {
  const site = await siteWith({}, '');
  site.remove('publish.config.ts');
  for (const [path, text] of Object.entries<string>(files)) site.write(path, text);
  return { site, run: (...args: string[]) => runCli(args, { cwd: site.dir }) };
}

test('starts a site that builds with no warning and no install', async () => {
  const { site, run } = await folderWith();
  const { status, stdout } = await run('init', 'new/my site');
  expect(status).toBe(0);
  expect(stdout).toMatch(/\n {2}cd ['"]new\/my site['"]\n.* serve /);
  expect(await run('build', 'new/my site', '--strict')).toMatchObject({ status: 0, stderr: '' });
  expect(site.read('new/my site/public/blog/feed.xml')).toContain('<title>First post</title>');
  expect(site.read('new/my site/public/index.html')).toContain('data-search-results');
  expect(site.read('new/my site/.gitignore')).toContain('/public/\n');
});

test.each([
  ['its own result', { 'publish.config.ts': 'mine', 'content/index.md': 'mine', '.gitignore': 'mine' }, []],
  ['a config of another type', { 'publish.config.mjs': 'mine' }, ['.gitignore']],
  ['an author’s pages', { 'content/README.md': 'mine' }, ['.gitignore', 'publish.config.ts']],
])('keeps %s, and says so', async (_, files, added) => {
  const { site, run } = await folderWith(files);
  const { status, stdout } = await run('init');
  expect(status).toBe(0);
  expect(stdout).toContain(`Kept ${Object.keys(files)[0]!.split('/')[0]}`);
  expect(stdout).not.toContain(' cd ');
  expect(site.list('.')).toEqual([...Object.keys(files), ...added].sort());
  for (const path of Object.keys(files)) expect(site.read(path)).toBe('mine');
});

test('names the lines that a kept .gitignore lacks', async () => {
  const { run } = await folderWith({ '.gitignore': 'node_modules\r\npublic\r\n' });
  expect((await run('init')).stdout).toContain(
    'Kept .gitignore; add these lines to it: .pubmap/ /publish-manifest.json',
  );
});

test.each(['file', 'file/below'])('"%s" is a wrong call, since a file is there', async (folder) => {
  const { run } = await folderWith({ file: '' });
  expect(await run('init', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"file" is not a folder'),
  });
});
