import type * as Ssh from 'ssh2';
import { type Diagnostic, error, PubmapError } from '../diagnostics/diagnostic.js';
import { messageOf, systemCode } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { loadClient } from './clients.js';
import { readSshFile, type SshSettings } from './sftp-config.js';
import { algorithmsFor, hostKeyRefusal, knownKeys } from './sftp-host-keys.js';

const PASSWORD = 'PUBMAP_SFTP_PASSWORD';

/** The ways to log in, in order, and what to say of each if all fail. */
function credentials(ssh: typeof Ssh, { user: username, identityFiles, agent }: SshSettings) {
  const methods: Ssh.AnyAuthMethod[] = [];
  const tried: string[] = [];
  for (const file of identityFiles) {
    const key = readSshFile(file);
    if (!key) continue;
    const parsed = orNothing(() => ssh.utils.parseKey(key));
    const isUsable = parsed !== undefined && !(parsed instanceof Error) && parsed.isPrivateKey();
    if (isUsable) methods.push({ type: 'publickey', username, key });
    tried.push(isUsable ? file : `${file} (damaged, or locked by a passphrase)`);
  }
  if (agent) {
    methods.push({ type: 'agent', username, agent });
    tried.push('the agent');
  }
  const password = process.env[PASSWORD];
  if (password) {
    const prompt: Ssh.KeyboardInteractiveAuthMethod['prompt'] = (_name, _text, _lang, prompts, finish) =>
      finish(prompts.map(({ echo }) => (echo ? '' : password)));
    methods.push({ type: 'password', username, password }, { type: 'keyboard-interactive', username, prompt });
    tried.push(PASSWORD);
  }
  return { methods, tried };
}

/** Connects, checks the host key, logs in and starts SFTP. No command is ever run, so the account needs no shell. */
export function logIn(
  settings: SshSettings,
  projectDir: string,
): Promise<{ client: Ssh.Client; sftp: Ssh.SFTPWrapper }> {
  const ssh = loadClient<typeof Ssh>('ssh2', 'over SFTP', projectDir);
  const { host, port, user } = settings;
  const known = knownKeys(settings);
  const preferred = [...new Set(algorithmsFor(known))] as Ssh.ServerHostKeyAlgorithm[];
  const { methods, tried } = credentials(ssh, settings);
  const client = new ssh.Client();
  return new Promise((resolve, reject) => {
    const refuse = (why: Diagnostic) => {
      reject(new PubmapError(why));
      client.destroy();
    };
    const unreachable = (cause: string) =>
      error('sftp', `cannot connect to ${host} on port ${port}: ${cause}`, {
        hint: 'Check the name, the port and the network.',
      });
    client.on('close', () => reject(new PubmapError(unreachable('the connection was closed'))));
    client.on('error', (thrown) => {
      // A broken agent is one way in that failed, and the next is then tried.
      if (thrown.level === 'agent') return;
      if (thrown.level !== 'client-authentication') {
        return refuse(unreachable(messageOf(thrown) || systemCode(thrown)!));
      }
      const what = tried.length > 0 ? `tried ${tried.join(', ')}` : 'there is no key, agent or password to try';
      const hint = `Check the user. Add a key with "ssh-add", name one as IdentityFile in ~/.ssh/config, or set ${PASSWORD}.`;
      refuse(error('sftp', `cannot log in to ${host} as ${user}: ${what}`, { hint }));
    });
    client.on('ready', () =>
      client.sftp((thrown, sftp) => {
        if (!thrown) return resolve({ client, sftp });
        refuse(error('sftp', `${host} offers no SFTP: ${thrown.message}`, { hint: 'Turn on its "sftp" subsystem.' }));
      }),
    );
    client.connect({
      host,
      port,
      username: user,
      authHandler: methods,
      algorithms: { serverHostKey: { remove: preferred, prepend: preferred, append: [] } },
      hostVerifier: (shown: Buffer) => {
        const refusal = hostKeyRefusal(shown, known, settings);
        if (refusal) reject(new PubmapError(refusal));
        return !refusal;
      },
      keepaliveInterval: 10_000,
    });
    // Requests are small, and each waits for the answer to another.
    client.setNoDelay(true);
  });
}
