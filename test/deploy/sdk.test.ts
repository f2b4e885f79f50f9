import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { siteWith } from '../support/site.js';
import { startS3 } from './s3-server.js';

const top = fileURLToPath(new URL('../../', import.meta.url));

test('a Pubmap installed without the SDK says how to get it, and then finds the project’s', async () => {
  const site = await siteWith({ 'content/a.txt': 'a' });
  const s3 = await startS3(site);
  await site.build();
  const link = (name: string, into: string) =>
    fs.ensureSymlinkSync(join(top, 'node_modules', name), site.path(`${into}/node_modules/${name}`), 'junction');
  for (const name of ['dist', 'package.json']) fs.copySync(join(top, name), site.path(`../global/${name}`));
  for (const name of Object.keys(fs.readJsonSync(join(top, 'package.json')).dependencies)) link(name, '../global');
  const args = [site.path('../global/dist/cli.js'), 'deploy', 's3://site'];
  const run = () =>
    promisify(execFile)(process.execPath, args, { cwd: site.dir, env: { ...process.env, NODE_PATH: '' } });

  await expect(run()).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('npm install --save-dev @aws-sdk/client-s3'),
  });
  link('@aws-sdk/client-s3', '.');
  await run();
  expect(await s3.text('a.txt')).toBe('a');
});
