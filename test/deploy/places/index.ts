import { buffer } from 'node:stream/consumers';
import fs from 'fs-extra';
import { expect, vi } from 'vitest';
import { runConcurrently } from '../../../src/deploy/concurrently.js';
import type { TestSite } from '../../support/site.js';
import { encodeKey, RECORD, send } from '../s3-server.js';
import { AZURE_KEY, startAzurite } from './azurite.js';
import { startMinio } from './minio.js';
import { linkTo } from './servers.js';
import { makeKey, startSshd } from './sshd.js';

/** An empty place to deploy to, and a way to its files that does not go through Pubmap. */
export interface Place {
  target: string;
  keys(): Promise<string[]>;
  /** `headers` only where the place stores them. */
  get(key: string): Promise<{ body: Buffer; headers?: Record<string, unknown> } | undefined>;
  put(key: string, text: string): Promise<unknown>;
  remove(key: string): Promise<unknown>;
  link?: Awaited<ReturnType<typeof linkTo>>;
  /** Makes the credentials wrong, and returns what must not be shown. */
  spoilCredentials?(): string;
  /** Waits until the server has done what a killed deploy had asked of it. */
  settle?(): Promise<unknown>;
}

function unlessMissing(thrown: { statusCode?: number }): undefined {
  if (thrown.statusCode !== 404) throw thrown;
}

const onDisk = (site: TestSite, folder: string) => ({
  keys: async () => site.list(folder),
  get: async (key: string) =>
    fs.readFile(site.path(`${folder}/${key}`)).then(
      (body) => ({ body }),
      () => undefined,
    ),
  put: async (key: string, text: string) => site.write(`${folder}/${key}`, text),
  remove: async (key: string) => site.remove(`${folder}/${key}`),
});

export const PLACES: Record<string, (site: TestSite) => Promise<Place>> = {
  directory: async (site) => ({ target: site.path('../www'), ...onDisk(site, '../www') }),

  async sftp(site) {
    const { target, link, sessions } = await startSshd(site);
    const spoilCredentials = () => {
      makeKey(site.path('../home/.ssh/id_ed25519'));
      return site.read('../home/.ssh/id_ed25519').split('\n')[4]!;
    };
    const settle = () => expect.poll(() => sessions.size).toBe(0);
    return { target, link, spoilCredentials, settle, ...onDisk(site, '../server/www') };
  },

  async s3(site) {
    const { port, keys, use } = await startMinio(site);
    const link = await linkTo(port);
    use(link.port);
    const pathOf = (key: string) => `/site/www/${encodeKey(key)}`;
    return {
      target: 's3://site/www',
      link,
      keys: async () => (await keys('www/')).map((key) => key.slice('www/'.length)),
      get: (key) => send(port, 'GET', pathOf(key)).then((found) => (found.status === 200 ? found : undefined)),
      put: (key, text) => send(port, 'PUT', pathOf(key), {}, Buffer.from(text)),
      remove: (key) => send(port, 'DELETE', pathOf(key)),
      spoilCredentials: () => (vi.stubEnv('AWS_SECRET_ACCESS_KEY', 'not-the-secret'), 'not-the-secret'),
    };
  },

  async azure(site) {
    const { container, link } = await startAzurite(site);
    const blob = (key: string) => container.getBlockBlobClient(`www/${key}`);
    return {
      target: 'azure://$web/www',
      link,
      async keys() {
        const keys: string[] = [];
        for await (const { name } of container.listBlobsFlat()) keys.push(name.slice('www/'.length));
        return keys.sort();
      },
      async get(key) {
        const found = await blob(key).download().catch(unlessMissing);
        const headers = { 'content-type': found?.contentType, 'cache-control': found?.cacheControl };
        return found && { body: await buffer(found.readableStreamBody!), headers };
      },
      // As an editor that keeps a blob's metadata does.
      async put(key, text) {
        const before = await blob(key).getProperties().catch(unlessMissing);
        await blob(key).upload(text, Buffer.byteLength(text), { metadata: before?.metadata });
      },
      remove: (key) => blob(key).delete(),
      spoilCredentials() {
        const wrong = btoa('not the key');
        vi.stubEnv(
          'AZURE_STORAGE_CONNECTION_STRING',
          process.env.AZURE_STORAGE_CONNECTION_STRING!.replace(AZURE_KEY, wrong),
        );
        return wrong;
      },
    };
  },
};

/** Each file of a place with its text, but for the record. */
export async function contentsAt(place: Place): Promise<Record<string, string>> {
  const contents: Record<string, string> = {};
  await runConcurrently(await place.keys(), 8, async (key) => {
    const found = key === RECORD ? undefined : await place.get(key);
    if (found) contents[key] = found.body.toString();
  });
  return contents;
}
