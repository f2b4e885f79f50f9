import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import type { TestSite } from '../support/site.js';
import { startMinio } from './places/minio.js';
import { listen } from './places/servers.js';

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

export function send(port: number, method: string, path: string, headers = {}, body?: Buffer) {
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

/** MinIO behind a proxy, which notes each request, puts in faults and stands in for the quirks of other stores. */
export async function startS3(site: TestSite) {
  const { port, keys, use } = await startMinio(site);
  const requests: Request[] = [];

  function forward({ method, headers, url }: http.IncomingMessage, body: Buffer) {
    const { expect: _, ...passed } = headers;
    if (s3.rewrite) {
      // A changed request no longer fits its signature.
      delete passed.authorization;
      s3.rewrite(passed);
    }
    return send(port, method!, url!, passed, body);
  }

  async function answer(incoming: http.IncomingMessage, outgoing: http.ServerResponse) {
    const [path, query = ''] = incoming.url!.split('?');
    const key = decodeURIComponent(path!).replace(/^\/[^/]*\//, '');
    const request = { method: incoming.method!, key, query, headers: incoming.headers };
    const body = await buffer(incoming);
    requests.push(request);
    const verdict = await s3.interfere(request);
    const response = typeof verdict === 'number' ? failure(verdict) : await forward(incoming, body);
    if (verdict === 'drop') outgoing.destroy();
    else outgoing.writeHead(response.status, response.headers).end(response.body);
  }

  const proxy = http.createServer(
    (incoming, outgoing) => void answer(incoming, outgoing).catch(() => outgoing.destroy()),
  );
  use(await listen(proxy));
  onTestFinished(() => proxy.close().closeAllConnections());

  const s3 = {
    rewrite: undefined as ((headers: http.IncomingHttpHeaders) => void) | undefined,
    interfere: (() => {}) as Interference,
    requests,
    /** The keys written or deleted since the last call. */
    takeWrites: (method = 'PUT') => requests.splice(0).flatMap((one) => (one.method === method ? one.key : [])),
    get: (key: string) => send(port, 'GET', `/site/${encodeKey(key)}`),
    text: async (key: string) => (await s3.get(key)).body.toString(),
    put: (key: string, text: string) => send(port, 'PUT', `/site/${encodeKey(key)}`, {}, Buffer.from(text)),
    keys,
  };
  return s3;
}

function failure(status: number) {
  const code = { 403: 'AccessDenied', 412: 'PreconditionFailed', 501: 'NotImplemented' }[status] ?? 'InternalError';
  const body = Buffer.from(`<Error><Code>${code}</Code><Message>${code}</Message></Error>`);
  return { status, headers: { 'content-type': 'application/xml' }, body };
}
