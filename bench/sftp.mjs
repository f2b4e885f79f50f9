// Times deploys over SFTP through a link that adds 50 ms each way: node bench/sftp.mjs. It needs OpenSSH's server.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import fs from 'fs-extra';

const PAGES = 1000;
const DELAY_MS = 50;

const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const top = fs.mkdtempSync(join(tmpdir(), 'pubmap-sftp-'));
const write = (name, text) => fs.outputFileSync(join(top, name), text);

fs.ensureDirSync(join(top, '.ssh'));
for (const key of ['host', '.ssh/id_ed25519']) {
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', join(top, key)]);
}
write(
  'sshd',
  `HostKey ${top}/host\nAuthorizedKeysFile ${top}/.ssh/id_ed25519.pub\nStrictModes no\nUsePAM no\nPermitUserRC no
   AuthenticationMethods publickey\nSubsystem sftp internal-sftp\nForceCommand internal-sftp\n`,
);
if (process.getuid() === 0) fs.ensureDirSync('/run/sshd');
const server = net.createServer({ noDelay: true }, (socket) => {
  const sshd = spawn('/usr/sbin/sshd', ['-i', '-e', '-f', join(top, 'sshd')], { stdio: ['pipe', 'pipe', 'ignore'] });
  for (const [from, to] of [
    [socket, sshd.stdin],
    [sshd.stdout, socket],
  ]) {
    to.on('error', () => {});
    from.on('data', (bytes) => setTimeout(() => to.write(bytes), DELAY_MS));
    from.on('close', () => setTimeout(() => to.end(), DELAY_MS));
  }
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = server.address();
write('.ssh/known_hosts', `[127.0.0.1]:${port} ${fs.readFileSync(join(top, 'host.pub'))}`);

const pubmap = (...args) =>
  promisify(execFile)(process.execPath, [cli, ...args], { cwd: join(top, 'site'), env: { HOME: top } });
const writePage = (number, word) =>
  write(`site/content/s${number % 20}/p${number}.md`, `# Page\n\n${`${word} `.repeat(500)}`);

async function time(label) {
  await pubmap('build');
  const start = performance.now();
  const { stdout } = await pubmap('deploy', `sftp://${userInfo().username}@127.0.0.1:${port}${top}/www`, '--json');
  console.log(
    `${label}: ${JSON.parse(stdout).uploaded.length} files in ${((performance.now() - start) / 1000).toFixed(2)} s`,
  );
}

try {
  write(
    'site/publish.config.ts',
    "export default { roots: [{ source: 'content', output: 'public', url: 'https://example.org/' }] };",
  );
  for (let number = 0; number < PAGES; number++) writePage(number, 'first');
  await time('First deploy');
  for (let edit = 0; edit < 5; edit++) {
    writePage(1, `edit${edit}`);
    await time('One edit');
  }
} finally {
  server.close();
  fs.removeSync(top);
}
