import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import yaml from 'js-yaml';
import { expect, test } from 'vitest';
import { startSshd } from '../deploy/places/sshd.js';
import { startS3 } from '../deploy/s3-server.js';
import { CLI, runCli } from '../support/cli.js';
import { ROOT, siteWith, type TestSite } from '../support/site.js';
import { needTool } from '../support/tools.js';

const FILE = '.github/workflows/pubmap.yml';

const init = (site: TestSite, ...args: string[]) => runCli(['init', '--ci', 'github', ...args], { cwd: site.dir });
const stepsOf = (site: TestSite) => (yaml.load(site.read(FILE)) as any).jobs.publish.steps;

test('a new site’s workflow passes actionlint', async ({ skip }) => {
  needTool(skip, 'actionlint');
  const site = await siteWith();
  expect(await init(site, '../new')).toMatchObject({ status: 0, stdout: expect.stringContaining('PUBMAP_TARGET') });
  expect(spawnSync('actionlint', [site.path(`../new/${FILE}`)], { encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });
});

test('it caches the config’s own paths, and is never overwritten', async () => {
  const site = await siteWith(
    { 'content/a.txt': 'a' },
    { cache: 'tmp/cache', roots: [{ ...ROOT, output: 'my site' }] },
  );
  await init(site);
  const cache = stepsOf(site).find(({ uses }) => uses?.startsWith('actions/cache'));
  expect(cache.with.path).toBe('tmp/cache\npublish-manifest.json\nmy site\n');
  site.write(FILE, 'mine');
  expect((await init(site)).stdout).toContain('Kept .github');
  expect(site.read(FILE)).toBe('mine');
});

test('an unknown service is refused before anything is written', async () => {
  const site = await siteWith();
  expect(await runCli(['init', '../new', '--ci', 'gitlab'], { cwd: site.dir })).toMatchObject({ status: 2 });
  expect(site.exists('../new')).toBe(false);
});

/** Runs the steps that build and deploy. As on GitHub, a secret or variable that is not set is empty. */
async function runSteps(site: TestSite, settings: Record<string, string>) {
  await init(site);
  for (const { run, env = {} } of stepsOf(site).filter(({ name }) => ['Build', 'Deploy'].includes(name))) {
    const empty = Object.fromEntries(Object.keys(env).map((name) => [name, '']));
    const script = `npx() { shift 2; "$NODE" "$CLI" "$@"; }\n${run}`;
    const all = { ...empty, ...process.env, ...settings, NODE: process.execPath, CLI, HOME: site.path('../runner') };
    await promisify(execFile)('bash', ['-e', '-c', script], { cwd: site.dir, env: all });
  }
}

test('its steps deploy over SFTP', async () => {
  const site = await siteWith({ 'content/a.txt': 'a' });
  const { target } = await startSshd(site);
  const [SSH_KEY, SSH_KNOWN_HOSTS] = ['id_ed25519', 'known_hosts'].map((name) =>
    site.read(`../home/.ssh/${name}`).trim(),
  );
  await runSteps(site, { PUBMAP_TARGET: target, SSH_KEY: SSH_KEY!, SSH_KNOWN_HOSTS: SSH_KNOWN_HOSTS! });
  expect(site.read('../server/www/a.txt')).toBe('a');
});

test('its steps deploy to S3', async () => {
  const site = await siteWith({ 'content/a.txt': 'a' });
  const s3 = await startS3(site);
  await runSteps(site, { PUBMAP_TARGET: 's3://site' });
  expect(await s3.text('a.txt')).toBe('a');
});
