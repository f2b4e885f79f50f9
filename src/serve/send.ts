import { open } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import fresh from 'fresh';
import parseRange from 'range-parser';
import { digest } from '../text/digest.js';
import type { Reply } from './replies.js';

export const textReply = (status: number, text: string, headers: Reply['headers'] = {}): Reply => ({
  status,
  headers: { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store', ...headers },
  body: Buffer.from(`${text}\n`),
});

/** Sends a reply, or as much of it as the request's method, conditions and range call for. */
export async function send(request: IncomingMessage, response: ServerResponse, reply: Reply): Promise<void> {
  const { body } = reply;
  if (Buffer.isBuffer(body)) {
    const part = writeHead(request, response, reply, body.length, `"${digest(body)}"`);
    return void response.end(part && body.subarray(part.start, part.end + 1));
  }
  // A build replaces a file by renaming, so the size and the bytes of an open one stay together.
  const file = await open(body.path);
  try {
    const { size, mtimeMs } = await file.stat();
    const part = writeHead(request, response, reply, size, `"${digest(`${body.sha256} ${mtimeMs}`)}"`);
    if (part) await pipeline(file.createReadStream({ ...part, autoClose: false }), response);
    else response.end();
  } finally {
    await file.close();
  }
}

/** Writes the status and headers. Returns the byte range of the body to send, if any. */
function writeHead(
  { method, headers: requestHeaders }: IncomingMessage,
  response: ServerResponse,
  { status, headers }: Reply,
  size: number,
  etag: string,
): parseRange.Range | undefined {
  let part = { start: 0, end: size - 1 };
  if (status === 200) {
    headers = { ...headers, etag, 'accept-ranges': 'bytes' };
    if (fresh(requestHeaders, { etag })) return void response.writeHead(304, headers);
    const wantsRange =
      method === 'GET' && /^bytes=/i.test(requestHeaders.range ?? '') && (requestHeaders['if-range'] ?? etag) === etag;
    // The parser refuses a suffix that is longer than the file, which means all of it.
    const range = requestHeaders.range?.replace(/(?<==-)\d+$/, (length) => String(Math.min(Number(length), size)));
    const ranges = wantsRange ? parseRange(size, range!, { combine: true }) : undefined;
    if (ranges === -1) return void response.writeHead(416, { 'content-range': `bytes */${size}`, 'content-length': 0 });
    // A server may answer with the whole file, and does so for several ranges and for a malformed one.
    if (Array.isArray(ranges) && ranges.length === 1) {
      part = ranges[0]!;
      status = 206;
      headers['content-range'] = `bytes ${part.start}-${part.end}/${size}`;
    }
  }
  response.writeHead(status, { ...headers, 'content-length': part.end - part.start + 1 });
  return method === 'HEAD' || size === 0 ? undefined : part;
}
