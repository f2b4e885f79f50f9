import { homedir, userInfo } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import picomatch from 'picomatch';
import SshConfig from 'ssh-config';
import { fail } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { decodeText } from '../text/decode.js';

/** What an `sftp://` URL says. */
export interface SftpPlace {
  host: string;
  user: string | undefined;
  port: number | undefined;
  /** Absolute, or relative to where the account starts. It is empty or ends in a slash. */
  path: string;
}

export interface SshSettings {
  host: string;
  port: number;
  user: string;
  /** The host's name in `knownHostsFiles`. */
  knownAs: string;
  knownHostsFiles: string[];
  identityFiles: string[];
  agent: string | undefined;
}

const USUAL_KEYS = ['~/.ssh/id_ed25519', '~/.ssh/id_ecdsa', '~/.ssh/id_rsa'];
const MAX_INCLUDE_DEPTH = 8;

const inHome = (path: string) => path.replace(/^~(?=[\\/])/, () => homedir());

/** A text file of OpenSSH's, which need not exist. */
export const readSshFile = (file: string): string => orNothing(() => decodeText(fs.readFileSync(file))) ?? '';

/** The parser knows no `Include`, so each is replaced by its files. The section that it stood in then goes on. */
function withIncludes(file: string, outerSection = 'Host *', depth = 0): string {
  let section = outerSection;
  const lines = readSshFile(file)
    .split('\n')
    .map((line) => {
      if (/^\s*(host|match)[\s=]/i.test(line)) section = line;
      const [, patterns] = /^\s*include[\s=]+(.*)/i.exec(line) ?? [];
      if (patterns === undefined || depth === MAX_INCLUDE_DEPTH) return line;
      const files = (patterns.match(/"[^"]+"|\S+/g) ?? []).flatMap((pattern) => {
        const path = resolve(homedir(), '.ssh', inHome(pattern.replaceAll('"', '')));
        const names = orNothing(() => fs.readdirSync(dirname(path))) ?? [];
        const matches = picomatch(basename(path));
        return names.sort().flatMap((name) => (matches(name) ? join(dirname(path), name) : []));
      });
      return files.map((one) => `${withIncludes(one, section, depth + 1)}\n${section}`).join('\n');
    });
  return lines.join('\n');
}

/** How to reach a place, from its URL and then from `~/.ssh/config`. */
export function sshSettings(place: SftpPlace): SshSettings {
  const file = join(homedir(), '.ssh', 'config');
  let found: Record<string, string | string[] | undefined>;
  try {
    const wanted = { Host: place.host, ...(place.user && { User: place.user }) };
    found = SshConfig.parse(withIncludes(file)).compute(wanted, { ignoreCase: true, matchExec: false });
  } catch (thrown) {
    fail('sftp', `cannot read ${file}: ${messageOf(thrown)}`, { hint: 'Check it with "ssh -G HOST".' });
  }
  const all = (name: string) => [found[name] ?? []].flat();
  const one = (name: string): string | undefined => all(name)[0];
  if (['proxyjump', 'proxycommand'].some((name) => (one(name) ?? 'none') !== 'none')) {
    fail('sftp', `${file} reaches ${place.host} through a proxy, and Pubmap connects only directly`, {
      hint: 'Forward a port with "ssh -L", and deploy to that.',
    });
  }
  const host = one('hostname')?.replaceAll('%h', place.host) ?? place.host;
  const port = place.port ?? Number(one('port') ?? 22);
  if (!Number.isInteger(port) || port < 1 || port > 65_535) {
    fail('sftp', `"${one('port') ?? port}" is not a port`, { hint: `Check the URL, and ${file}.` });
  }
  const localUser = orNothing(() => userInfo().username) ?? '';
  const user = place.user ?? one('user') ?? localUser;
  const tokens: Record<string, unknown> = {
    '%': '%',
    d: homedir(),
    h: host,
    n: place.host,
    p: port,
    r: user,
    u: localUser,
  };
  const expand = (path: string) =>
    inHome(path).replace(/%(.)/g, (token, name: string) => String(tokens[name] ?? token));
  const pathsOf = (name: string, usual: string[]) => (all(name).length > 0 ? all(name) : usual).map(expand);
  const agent = one('identityagent') ?? 'SSH_AUTH_SOCK';
  const variable = /^(?:\$|(?=SSH_AUTH_SOCK$))(\w+)$/.exec(agent)?.[1];
  return {
    host,
    port,
    user,
    knownAs: one('hostkeyalias') ?? (port === 22 ? host : `[${host}]:${port}`).toLowerCase(),
    knownHostsFiles: pathsOf('userknownhostsfile', ['~/.ssh/known_hosts']),
    identityFiles: pathsOf('identityfile', USUAL_KEYS),
    agent: variable ? process.env[variable] || undefined : agent === 'none' ? undefined : expand(agent),
  };
}
