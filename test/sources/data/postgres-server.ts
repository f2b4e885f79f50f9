import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import fs from 'fs-extra';
import pg from 'pg';
import { vi } from 'vitest';

const DEBIAN = '/usr/lib/postgresql';
const folders = [
  ...(fs.existsSync(DEBIAN) ? fs.readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
  ...process.env.PATH.split(delimiter),
];

/** Where PostgreSQL's server is installed, if it is. */
export const binaries = folders.find((folder) =>
  ['initdb', 'postgres'].every((name) => fs.existsSync(join(folder, name))),
);

export const PASSWORD = 'pw/7x@Qz';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A new cluster in a temporary folder, on a free loopback port and no socket, with settings unlike the usual. */
export async function makeServer() {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'pubmap-postgres-'));
  fs.writeFileSync(join(cwd, 'password'), PASSWORD);
  // PostgreSQL refuses to run as root.
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  const user = process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};
  if (user.uid) for (const name of ['.', 'password']) fs.chownSync(join(cwd, name), user.uid, user.gid);
  const setUp = '-D cluster -U shop --pwfile=password -A scram-sha-256 -E UTF8 --no-locale --no-sync';
  execFileSync(join(binaries, 'initdb'), setUp.split(' '), { cwd, ...user });
  const port = await freePort();
  const settings = `port=${port} listen_addresses=127.0.0.1 unix_socket_directories= fsync=off
    TimeZone=Pacific/Auckland DateStyle=German bytea_output=escape`.split(/\s+/);
  const uri = `postgres://shop:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/postgres`;
  let child;

  async function execute(sql) {
    const client = new pg.Client(uri);
    await client.connect();
    return client.query(sql).finally(() => client.end());
  }

  /** With `certificate`, a PEM file that also holds its key, the server offers TLS. */
  async function start(certificate?: string) {
    const tls = certificate ? ['ssl=on', 'ssl_cert_file=tls.pem', 'ssl_key_file=tls.pem'] : [];
    if (certificate) {
      fs.writeFileSync(join(cwd, 'cluster/tls.pem'), fs.readFileSync(certificate), { mode: 0o600 });
      if (user.uid) fs.chownSync(join(cwd, 'cluster/tls.pem'), user.uid, user.gid);
    }
    const args = ['-D', 'cluster', ...[...settings, ...tls].map((setting) => `--${setting}`)];
    child = spawn(join(binaries, 'postgres'), args, { cwd, ...user, stdio: 'ignore' });
    await vi.waitFor(() => execute('SELECT 1'), { timeout: 60_000 });
  }

  async function stop() {
    if (child?.kill('SIGINT')) await once(child, 'exit');
  }

  return { uri, execute, start, stop, remove: () => stop().then(() => fs.remove(cwd)) };
}
