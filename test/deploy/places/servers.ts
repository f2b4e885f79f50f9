import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fs from 'fs-extra';
import { afterAll, beforeEach, onTestFinished, type TestContext, vi } from 'vitest';
import { isInstalled, needTool } from '../../support/tools.js';

let context: TestContext;
const running = new Map<ChildProcess, string>();

beforeEach((current) => void (context = current));

afterAll(async () => {
  for (const [child, folder] of running) {
    if (child.kill('SIGKILL')) await once(child, 'exit');
    await fs.remove(folder);
  }
});

/** Skips the test that is running if a program is missing. */
export const need = (tool: string, isPresent = isInstalled(tool)) => needTool(context.skip, tool, isPresent);

/** Starts a server that the tests of one file share, in a folder of its own. */
export function startServer(command: string, args: string[], env = {}): void {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'pubmap-server-'));
  const child = spawn(command, args, { cwd, env: { PATH: process.env.PATH, HOME: cwd, ...env }, stdio: 'ignore' });
  running.set(child, cwd);
}

/** Gives the test, and the commands that it starts, these variables and none of the machine's own credentials. */
export function useOnly(env: Record<string, string>): void {
  for (const name of Object.keys(process.env)) {
    if (/^(AWS|AZURE|SSH|PUBMAP_SFTP)_|_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  }
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

export async function listen(server: net.Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as net.AddressInfo).port;
}

export async function freePort(): Promise<number> {
  const probe = net.createServer();
  const port = await listen(probe);
  await once(probe.close(), 'close');
  return port;
}

/** The network between a deploy and its server. It can be slow, and it can break. */
export async function linkTo(serverPort: number) {
  const sockets = new Set<net.Socket>();
  const carry = (from: net.Socket, to: net.Socket, isUpload: boolean) => {
    const later = (pass: () => void) => (link.delayMs > 0 ? setTimeout(pass, link.delayMs) : pass());
    sockets.add(from.setNoDelay());
    from.on('error', () => {});
    from.on('close', () => later(() => (sockets.delete(from), to.end())));
    from.on('data', (bytes) => {
      if (isUpload && (link.bytesLeft -= bytes.length) < 0) for (const socket of sockets) socket.destroy();
      else later(() => to.write(bytes));
    });
  };
  const server = net.createServer((near) => {
    const far = net.connect(serverPort, '127.0.0.1');
    carry(near, far, true);
    carry(far, near, false);
  });
  const link = {
    port: await listen(server),
    /** Added in each direction. */
    delayMs: 0,
    /** Once this much more was sent to the server, every connection drops. */
    bytesLeft: Infinity,
  };
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return link;
}
