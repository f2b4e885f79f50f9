import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import fs from 'fs-extra';
import S3rver from 's3rver';
import { onTestFinished, vi } from 'vitest';
import type { TestSite } from '../support/site.js';

export const RECORD = '.pubmap-deploy.json';

export interface Request {
  method: string;
  key: string;
  query: string;
  headers: http.IncomingHttpHeaders;
}

/** A status to answer with, `'drop'` to do the request and lose the answer, or nothing to let it pass. */
type Interference = (request: Request) => number | 'drop' | void | Promise<number | 'drop' | void>;

export const encodeKey = (key: string) => key.split('/').map(encodeURIComponent).join('/');

function send(port: number, method: string, path: string, headers = {}, body?: Buffer) {
  return new Promise<{ status: number; headers: http.IncomingHttpHeaders; body: Buffer }>((resolve, reject) => {
    const request = http.request({ host: '127.0.0.1', port, method, path, headers }, (response) =>
      buffer(response).then(
        (all) => resolve({ status: response.statusCode!, headers: response.headers, body: all }),
        reject,
      ),
    );
    request.on('error', reject).end(body);
  });
}

/**
 * s3rver with a bucket named "site", on loopback. It checks no condition, so a proxy in front of it does, as S3
 * documents them. The proxy also notes each request and puts in faults.
 */
export async function startS3(site: TestSite) {
  const directory = site.path('../s3');
  fs.ensureDirSync(directory);
  const configureBuckets = [{ name: 'site' }];
  const s3rver = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    vhostBuckets: false,
    directory,
    configureBuckets,
  });
  const { port } = await s3rver.run();
  const requests: Request[] = [];
  let turn: Promise<unknown> = Promise.resolve();

  async function forward({ method, headers, url }: http.IncomingMessage, body: Buffer) {
    if (s3.checksConditions && (headers['if-match'] || headers['if-none-match'])) {
      const present = await send(port, 'HEAD', url!.split('?')[0]!);
      const etag = present.status === 200 ? present.headers.etag : undefined;
      if (headers['if-match'] !== etag) return failure(412);
    }
    const { expect: _, ...passed } = headers;
    return send(port, method!, url!, passed, body);
  }

  async function answer(incoming: http.IncomingMessage, outgoing: http.ServerResponse) {
    const [path, query = ''] = incoming.url!.split('?');
    const key = decodeURIComponent(path!).replace(/^\/[^/]*\//, '');
    const request = { method: incoming.method!, key, query, headers: incoming.headers };
    const body = await buffer(incoming);
    requests.push(request);
    const verdict = await s3.interfere(request);
    const pass = () => forward(incoming, body);
    // s3rver writes an object in several steps, where S3 is atomic.
    const inTurn = () => (turn = turn.then(pass, pass)) as ReturnType<typeof pass>;
    const response = typeof verdict === 'number' ? failure(verdict) : await (key.endsWith(RECORD) ? inTurn() : pass());
    if (verdict === 'drop') outgoing.destroy();
    else outgoing.writeHead(response.status, response.headers).end(response.body);
  }

  const proxy = http.createServer(
    (incoming, outgoing) => void answer(incoming, outgoing).catch(() => outgoing.destroy()),
  );
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    for (const server of [proxy, s3rver.httpServer]) server.close().closeAllConnections();
  });

  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) vi.stubEnv(name, undefined);
  const env = {
    AWS_ENDPOINT_URL: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`,
    AWS_ACCESS_KEY_ID: 'S3RVER',
    AWS_SECRET_ACCESS_KEY: 'made-up',
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_CONFIG_FILE: site.path('../no-config'),
    AWS_SHARED_CREDENTIALS_FILE: site.path('../no-credentials'),
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);

  const s3 = {
    /** s3rver itself, with no proxy. */
    directEndpoint: `http://127.0.0.1:${port}`,
    checksConditions: true,
    interfere: (() => {}) as Interference,
    requests,
    /** The keys written or deleted since the last call. */
    takeWrites: (method = 'PUT') => requests.splice(0).flatMap((one) => (one.method === method ? one.key : [])),
    get: (key: string) => send(port, 'GET', `/site/${encodeKey(key)}`),
    text: async (key: string) => (await s3.get(key)).body.toString(),
    put: (key: string, text: string) => send(port, 'PUT', `/site/${encodeKey(key)}`, {}, Buffer.from(text)),
    /** From s3rver's folder, as its paged listing fails on Node 20. */
    keys: () =>
      site
        .list('../s3/site')
        .flatMap((name) => /^(.*)\._S3rver_object$/.exec(name)?.[1] ?? [])
        .sort(),
  };
  return s3;
}

function failure(status: number) {
  const code = { 403: 'AccessDenied', 412: 'PreconditionFailed', 501: 'NotImplemented' }[status] ?? 'InternalError';
  const body = Buffer.from(`<Error><Code>${code}</Code><Message>${code}</Message></Error>`);
  return { status, headers: { 'content-type': 'application/xml' }, body };
}
