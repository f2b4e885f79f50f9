import { createHash } from 'node:crypto';
import fs from 'fs-extra';
import { sha256 } from '../text/digest.js';

/** Up to this size a file is handled in one piece; above it, as a stream. */
export const SMALL_FILE_BYTES = 1024 * 1024;

/** The SHA-256 of a file of about `size` bytes, in constant memory. */
export async function digestFile(file: string, size: number, signal?: AbortSignal): Promise<string> {
  if (size <= SMALL_FILE_BYTES) return sha256(fs.readFileSync(file));
  const hash = createHash('sha256');
  for await (const chunk of fs.createReadStream(file, { highWaterMark: SMALL_FILE_BYTES, signal })) hash.update(chunk);
  return hash.digest('hex');
}

const scratch = Buffer.allocUnsafeSlow(256 * 1024);

/** A file's bytes, which the next call may overwrite. Most sources fit in one read, and so cost no allocation. */
export function borrowBytes(file: string): Buffer {
  const descriptor = fs.openSync(file, 'r');
  try {
    let length = 0;
    for (let read = -1; read !== 0; length += read) {
      if (length === scratch.length) return Buffer.concat([scratch, fs.readFileSync(descriptor)]);
      read = fs.readSync(descriptor, scratch, length, scratch.length - length, null);
    }
    return scratch.subarray(0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}
