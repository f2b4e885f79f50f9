import { execFileSync, spawn } from 'node:child_process';
import net from 'node:net';
import { userInfo } from 'node:os';
import fs from 'fs-extra';
import { onTestFinished } from 'vitest';
import type { TestSite } from '../../support/site.js';
import { linkTo, listen, need, useOnly } from './servers.js';

const SSHD = '/usr/sbin/sshd';

/** Makes a key pair, and returns the public key as `known_hosts` and `authorized_keys` have it. */
export function makeKey(file: string, type = 'ed25519', passphrase = ''): string {
  for (const old of [file, `${file}.pub`]) fs.removeSync(old);
  execFileSync('ssh-keygen', ['-q', '-t', type, '-N', passphrase, '-C', '', '-f', file]);
  return fs.readFileSync(`${file}.pub`, 'utf8').trim();
}

/** OpenSSH's server on loopback, for an account that can do nothing but SFTP. `../home` is the client's home. */
export async function startSshd(site: TestSite) {
  need('sshd', fs.existsSync(SSHD));
  // As root, it needs the folder that its service would make.
  if (process.getuid?.() === 0) fs.ensureDirSync('/run/sshd');
  for (const folder of ['../home/.ssh', '../sshd', '../server']) fs.ensureDirSync(site.path(folder));
  const hostKey = makeKey(site.path('../sshd/ed25519'));
  const otherHostKey = makeKey(site.path('../sshd/ecdsa'), 'ecdsa');
  site.write('../sshd/authorized', makeKey(site.path('../home/.ssh/id_ed25519')));
  const config = [
    `HostKey ${site.path('../sshd/ed25519')}`,
    `HostKey ${site.path('../sshd/ecdsa')}`,
    `AuthorizedKeysFile ${site.path('../sshd/authorized')}`,
    'AuthenticationMethods publickey',
    'StrictModes no',
    'UsePAM no',
    'PermitUserRC no',
    'DisableForwarding yes',
    'Subsystem sftp internal-sftp',
    `ForceCommand internal-sftp -d ${site.path('../server')}`,
  ];
  site.write('../sshd/config', config.join('\n'));
  const sessions = new Set<unknown>();
  const server = net.createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
    const child = spawn(SSHD, ['-i', '-e', '-f', site.path('../sshd/config')], { stdio: [socket, socket, 'ignore'] });
    sessions.add(child.on('exit', () => sessions.delete(child)));
    socket.destroy();
  });
  const link = await linkTo(await listen(server));
  onTestFinished(() => void server.close());
  const knownAs = `[127.0.0.1]:${link.port}`;
  site.write('../home/.ssh/known_hosts', `${knownAs} ${hostKey}\n`);
  useOnly({ HOME: site.path('../home') });
  const user = userInfo().username;
  const target = `sftp://${user}@127.0.0.1:${link.port}${site.path('../server/www')}`;
  return { target, link, user, knownAs, hostKey, otherHostKey, sessions };
}
