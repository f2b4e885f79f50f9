import { exec, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import type net from 'node:net';
import { promisify } from 'node:util';
import fs from 'fs-extra';
import ssh from 'ssh2';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SftpStore } from '../../src/deploy/sftp-store.js';
import { runCli } from '../support/cli.js';
import { siteWith, type TestSite } from '../support/site.js';
import { codesOf, contentsOf, deployed, publish } from './deploying.js';
import { listen, need, useOnly } from './places/servers.js';
import { makeKey, startSshd } from './places/sshd.js';

const KNOWN_HOSTS = '../home/.ssh/known_hosts';
const SFTP_SERVER = '/usr/lib/openssh/sftp-server';

async function setUp(files = {}) {
  const site = await siteWith({ 'content/a.txt': 'a', ...files });
  const sshd = await startSshd(site);
  await site.build();
  const problem = async (target = sshd.target) => (await deployed(site, target)).diagnostics[0];
  return { site, ...sshd, problem };
}

test.each(['is unknown', 'has changed'])('a host key that %s is refused, with a command that adds it', async (what) => {
  const { site, knownAs, problem } = await setUp();
  site.write(KNOWN_HOSTS, what === 'is unknown' ? '' : `${knownAs} ${makeKey(site.path('../other'))}\n`);
  const refusal = await problem();
  expect(refusal).toMatchObject({ code: 'host-key', message: expect.stringContaining(what) });
  const fingerprint = execFileSync('ssh-keygen', ['-lf', site.path('../sshd/ed25519.pub')], { encoding: 'utf8' });
  expect(refusal!.hint).toContain(fingerprint.split(' ')[1]);
  expect(site.list('../server')).toEqual([]);
  await promisify(exec)(refusal!.hint!.split(/(?:with|run): /)[1]!);
  expect(await problem()).toBeUndefined();
});

test('known_hosts may be hashed, hold patterns, or know only one type of key', async () => {
  const { site, knownAs, hostKey, otherHostKey, problem } = await setUp();
  execFileSync('ssh-keygen', ['-H', '-f', site.path(KNOWN_HOSTS)], { stdio: 'ignore' });
  expect(await problem()).toBeUndefined();
  for (const [text, code] of [
    [`\ufeff# note\r\nother,${knownAs} ${otherHostKey} comment\r\n`, undefined],
    [`[127.0.0.?]:* ${hostKey}`, undefined],
    [`*,!${knownAs} ${hostKey}`, 'host-key'],
    [`127.0.0.1 ${hostKey}`, 'host-key'],
    [`#${knownAs} ${hostKey}`, 'host-key'],
    [`${knownAs} ${hostKey}\n@revoked * ${hostKey}`, 'host-key'],
  ]) {
    site.write(KNOWN_HOSTS, text!);
    expect([text, (await problem())?.code]).toEqual([text, code]);
  }
});

test('~/.ssh/config and its includes give the host, user, port and key', async () => {
  const { site, user, link, problem } = await setUp();
  const key = site.read('../home/.ssh/id_ed25519');
  site.remove('../home/.ssh/id_ed25519');
  site.write('../home/my keys/web', Buffer.from(`\ufeff${key.replaceAll('\n', '\r\n')}`, 'utf16le'));
  site.write(
    '../home/.ssh/config',
    '\ufeffInclude conf.d/*\r\nHost *\r\n  User nobody-here\r\n  HostName 127.0.0.1\r\n',
  );
  site.write('../home/.ssh/conf.d/a', `Host web\n  user ${user}\n  Port=${link.port}\n  IdentityFile "~/my keys/%n"\n`);
  expect(await problem('sftp://web/~/my%20site/new')).toBeUndefined();
  expect(site.read('../server/my site/new/a.txt')).toBe('a');
  expect((await problem('sftp://no-such-user@web/~/x'))!.message).toContain('as no-such-user');
  site.write('../home/.ssh/config', `HostName 127.0.0.1\nPort ${link.port}\nProxyJump gate\n`);
  expect((await problem('sftp://web/x'))!.message).toContain('through a proxy');
});

test('a key with a passphrase needs the agent', async () => {
  const { site, problem } = await setUp();
  const [key, socket] = [site.path('../home/.ssh/id_ed25519'), site.path('../agent')];
  const agent = spawn('ssh-agent', ['-D', '-a', socket], { stdio: 'ignore' });
  onTestFinished(async () => void (agent.kill(), await once(agent, 'exit')));
  await expect.poll(() => fs.existsSync(socket)).toBe(true);
  execFileSync('ssh-add', ['-q', key], { env: { ...process.env, SSH_AUTH_SOCK: socket } });
  execFileSync('ssh-keygen', ['-q', '-p', '-P', '', '-N', 'a passphrase', '-f', key]);
  vi.stubEnv('SSH_AUTH_SOCK', site.path('../no-agent'));
  expect((await problem())!.message).toContain('locked by a passphrase');
  vi.stubEnv('SSH_AUTH_SOCK', socket);
  expect(await problem()).toBeUndefined();
});

test('what is in the way is kept, and no symlink is written through', async () => {
  const { site, target } = await setUp({ 'content/n/1.txt': '1', 'content/z.txt': 'z' });
  for (const name of ['n', 'z.txt/in/ner', '../outside/secret']) site.write(`../server/www/${name}`, name);
  site.symlink('../outside/secret', '../server/www/a.txt');
  expect((await deployed(site, target, { dryRun: true })).replaced).toHaveLength(3);
  expect(codesOf(await publish(site, target))).toEqual(['kept']);
  expect(Object.values(contentsOf(site, '.pubmap-kept'))).toEqual(['../outside/secret\n', 'n', 'z.txt/in/ner']);
  expect(contentsOf(site, '../server/www')).toEqual(contentsOf(site, 'public'));

  site.remove('../server/www/n');
  site.symlink('../outside', '../server/www/n');
  expect(codesOf(await deployed(site, target, { repair: true }))).toEqual(['target']);
  expect(contentsOf(site, '../server/outside')).toEqual({ secret: '../outside/secret' });
});

test('of the writers that start from one record, exactly one succeeds', async () => {
  const { site, user, link } = await setUp();
  const stores = [1, 2, 3].map(() =>
    SftpStore.at({ host: '127.0.0.1', user, port: link.port, path: 'www/' }, site.dir),
  );
  link.delayMs = 1;
  for (let round = 0; round < 20; round++) {
    const [found] = await Promise.all(stores.map((store) => store.readRecord()));
    const revisions = await Promise.all(
      stores.map((store, index) => store.swapRecord(`${round} ${index}`, found?.revision)),
    );
    expect(revisions.filter(Boolean)).toEqual([(await stores[0]!.readRecord())!.revision]);
  }
  for (const store of stores) await store.close();
  expect(fs.readdirSync(site.path('../server/www'))).toEqual(['.pubmap-deploy.json']);
});

/** A server that is not OpenSSH's, takes a password, and hands SFTP to `command`. */
async function serverWithPassword(site: TestSite, [command, ...args]: string[]) {
  need('sftp-server', fs.existsSync(SFTP_SERVER));
  const hostKey = makeKey(site.path('../host-key'));
  const server = new ssh.Server({ hostKeys: [site.read('../host-key')] }, (client) => {
    client.on('error', () => {});
    client.on('authentication', (login) =>
      login.method === 'password' && login.password === 'right horse' ? login.accept() : login.reject(),
    );
    client.on('session', (accept) =>
      accept().on('subsystem', (start) => {
        const [channel, child] = [start(), spawn(command!, args)];
        channel.pipe(child.stdin.on('error', () => {}));
        child.stdout.pipe(channel);
        client.on('close', () => child.kill());
      }),
    );
  });
  const port = await listen(server as unknown as net.Server);
  onTestFinished(() => void server.close());
  site.write(KNOWN_HOSTS, `[127.0.0.1]:${port} ${hostKey}\n`);
  useOnly({ HOME: site.path('../home'), PUBMAP_SFTP_PASSWORD: 'right horse' });
  await site.build();
  return `sftp://me@127.0.0.1:${port}${site.path('../www')}`;
}

test('a password comes from the environment, and is never shown', async () => {
  const site = await siteWith({ 'content/a/b.txt': 'b' });
  const target = await serverWithPassword(site, [SFTP_SERVER]);
  await publish(site, target);
  expect(contentsOf(site, '../www')).toEqual(contentsOf(site, 'public'));
  const wrong = await runCli(['deploy', target], { cwd: site.dir, env: { PUBMAP_SFTP_PASSWORD: 'wrong horse' } });
  expect(wrong).toMatchObject({ status: 1, stderr: expect.stringContaining('cannot log in') });
  const inUrl = await runCli(['deploy', target.replace('me@', 'me:a/horse@'), '--json'], { cwd: site.dir });
  expect(inUrl).toMatchObject({ status: 2, stdout: expect.stringContaining('PUBMAP_SFTP_PASSWORD') });
  expect(JSON.stringify([wrong, inUrl, site.read('../www/.pubmap-deploy.json')])).not.toContain('horse');
});

test('a server that cannot replace a file by rename gets a message', async () => {
  const site = await siteWith({ 'content/a.txt': 'a' });
  const { diagnostics } = await deployed(site, await serverWithPassword(site, [SFTP_SERVER, '-P', 'posix-rename']));
  expect(diagnostics).toMatchObject([{ code: 'sftp', hint: expect.stringContaining('posix-rename') }]);
});

test('a full disk is named', async ({ skip }) => {
  const site = await siteWith({ 'content/big.txt': 'x'.repeat(2 ** 21), '../www/.keep': '' });
  const onSmallDisk = ['-rm', 'sh', '-c', 'mount -t tmpfs -o size=1m none "$0" && exec "$1"', site.path('../www')];
  need('unshare');
  skip(spawnSync('unshare', [...onSmallDisk, 'true']).status !== 0, 'no user namespace can be made here');
  const { diagnostics } = await deployed(
    site,
    await serverWithPassword(site, ['unshare', ...onSmallDisk, SFTP_SERVER]),
  );
  expect(diagnostics).toMatchObject([{ code: 'sftp', message: expect.stringMatching(/big\.txt: .*disk is full/) }]);
});
