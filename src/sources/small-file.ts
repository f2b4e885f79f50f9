import fs from 'fs-extra';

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
