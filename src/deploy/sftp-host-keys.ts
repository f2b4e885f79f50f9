import { createHmac, hash } from 'node:crypto';
import { type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { readSshFile, type SshSettings } from './sftp-config.js';

export interface KnownKey {
  type: string;
  /** In base64. */
  key: string;
  isRevoked: boolean;
  file: string;
}

function namesHost(patterns: string, name: string): boolean {
  const [, salt, hashed] = /^\|1\|([^|]+)\|(.+)/.exec(patterns) ?? [];
  if (salt) return createHmac('sha1', Buffer.from(salt, 'base64')).update(name).digest('base64') === hashed;
  const matching = patterns.split(',').filter((pattern) => {
    const literal = pattern.replace(/^!/, '').replace(/[\\^$.+()[\]{}|]/g, '\\$&');
    return new RegExp(`^${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'i').test(name);
  });
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

/** The lines of the `known_hosts` files that are about this host. Those of certificate authorities are left out. */
export function knownKeys({ knownHostsFiles, knownAs }: SshSettings): KnownKey[] {
  return knownHostsFiles.flatMap((file) =>
    [...readSshFile(file).matchAll(/^[ \t]*(@revoked[ \t]+)?([^\s#@]\S*)[ \t]+(\S+)[ \t]+(\S+)/gm)]
      .filter((line) => namesHost(line[2]!, knownAs))
      .map(([, revoked, , type, key]) => ({ type: type!, key: key!, isRevoked: revoked !== undefined, file })),
  );
}

/** A server has a key of each type, so it must be asked for one that is known. */
export const algorithmsFor = (known: readonly KnownKey[]): string[] =>
  known.flatMap(({ type, isRevoked }) => {
    if (isRevoked) return [];
    if (type === 'ssh-rsa') return ['rsa-sha2-512', 'rsa-sha2-256', type];
    return /^(ssh-ed25519|ecdsa-sha2-nistp(256|384|521))$/.test(type) ? type : [];
  });

const quoted = (word: string) => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** Why the key that the server showed is not to be trusted, if it is not. */
export function hostKeyRefusal(
  shown: Buffer,
  known: readonly KnownKey[],
  settings: SshSettings,
): Diagnostic | undefined {
  const { host, port, knownAs, knownHostsFiles } = settings;
  const same = known.filter(({ key }) => key === shown.toString('base64'));
  const fingerprint = `SHA256:${hash('sha256', shown, 'base64').replace(/=+$/, '')}`;
  const revoked = same.find(({ isRevoked }) => isRevoked);
  if (revoked) {
    const hint = 'Ask whoever runs the server for its new key.';
    return error('host-key', `the host key of ${knownAs}, ${fingerprint}, is revoked in ${revoked.file}`, { hint });
  }
  if (same.length > 0) return undefined;
  const add = `ssh-keyscan -p ${port} ${quoted(host)} >> ${quoted(knownHostsFiles[0]!)}`;
  const old = known.find(({ isRevoked }) => !isRevoked);
  if (!old) {
    const hint = `If the server’s key is ${fingerprint}, add it with: ${add}`;
    return error('host-key', `the host key of ${knownAs} is unknown, so nothing was sent`, { hint });
  }
  const remove = `ssh-keygen -R ${quoted(knownAs)} -f ${quoted(old.file)}`;
  const hint = `Another machine may be posing as it. If its key really is ${fingerprint}, run: ${remove} && ${add}`;
  return error('host-key', `the host key of ${knownAs} has changed, so nothing was sent`, { hint });
}
