import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import { spawnCli } from '../support/cli.js';
import { ROOT, type TestSite } from '../support/site.js';

export const CDN = { name: 'cdn', source: 'assets', output: 'cdn', url: 'https://cdn.example.org/', render: false };
export const TWO_HOSTS = { roots: [ROOT, CDN] };

/** The path goes out exactly as written, which `fetch` would not allow. */
export async function ask(origin: string, path: string, headers: Record<string, string> = {}, method = 'GET') {
  const sent = request(origin, { path, headers, method, agent: false }).end();
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}

/** Runs `pubmap serve` until the test ends. Its first build may still be running. */
export async function serve(site: TestSite, ...args: string[]) {
  const cli = spawnCli(['serve', '--port', '0', ...args], { cwd: site.dir });
  await expect.poll(() => cli.output.stderr, { interval: 10 }).toContain('Watching for changes');

  /** The local origin that was last printed for a root's URL, or else the first of all. */
  async function originOf(url?: string): Promise<string> {
    const find = () => {
      const lines = [...cli.output.stdout.matchAll(/^Serving (?:(\S+) )?at (http:\/\/[^/]+)/gm)];
      return (url ? lines.findLast((line) => line[1] === url) : lines[0])?.[2];
    };
    await expect.poll(find, { interval: 10 }).toBeDefined();
    return find()!;
  }
  const origin = await originOf();
  const get = (path: string, headers?: Record<string, string>, method?: string) => ask(origin, path, headers, method);
  return { ...cli, origin, port: new URL(origin).port, originOf, get };
}
