import { expect, test } from 'vitest';
import { bare, HOST, publish, WITH_IMMUTABLE } from '../deploy/deploying.js';
import { runCli } from '../support/cli.js';
import { ROOT, siteWith, type TestSite } from '../support/site.js';

async function stepsOf(site: TestSite, old: string) {
  await site.build();
  const { stdout, status } = await runCli(['diff', old, '--format', 'ndjson'], { cwd: site.dir });
  expect(status).toBe(0);
  site.write('live.json', site.read('publish-manifest.json'));
  return stdout.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
}

const brief = (steps: { action: string; key: string }[]) => steps.map(({ action, key }) => `${action} ${key}`);

test('an empty file is a first deploy, and later steps have the order of a deploy', async () => {
  const files = { 'content/my é.md': bare('a'), 'content/assets/s.1.css': '', 'content/z.png': 'z', 'live.json': '' };
  const site = await siteWith(files, WITH_IMMUTABLE);
  const first = await stepsOf(site, 'live.json');
  expect(brief(first).slice(0, 3)).toEqual(['put z.png', 'put assets/s.1.css', 'put my é/index.html']);
  expect(first[1]).toEqual({
    action: 'put',
    file: 'public/assets/s.1.css',
    key: 'assets/s.1.css',
    url: `${HOST}assets/s.1.css`,
    type: 'text/css; charset=utf-8',
    headers: { 'cache-control': 'public, max-age=31536000, immutable' },
  });
  await publish(site, '../www');
  site.rename('content/assets/s.1.css', 'content/assets/s.2.css');
  site.remove('content/z.png');
  for (const old of ['live.json', '../www/.pubmap-deploy.json']) {
    expect(brief(await stepsOf(site, old))).toEqual(['put assets/s.2.css', 'delete z.png']);
  }
});

test('a key that passes to another URL is not deleted', async () => {
  const site = await siteWith(
    { 'content/a.txt': 'a', 'live.json': '\n' },
    { roots: [{ ...ROOT, url: `${HOST}docs/` }] },
  );
  expect(brief(await stepsOf(site, 'live.json'))).toContain('put a.txt');
  site.configure({ roots: [{ ...ROOT, url: 'https://example.net/manual/' }] });
  expect(brief(await stepsOf(site, 'live.json')).filter((step) => step.includes('a.txt'))).toEqual([]);
});

test('a failed build gives no steps', async () => {
  const site = await siteWith({ 'content/a.md': '---\na: [\n---\n', 'live.json': '' });
  await site.build();
  const result = await runCli(['diff', 'live.json', '--format', 'ndjson'], { cwd: site.dir });
  expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('failed-build') });
});
