import type { Client, FileEntry, SFTPWrapper, Stats } from 'ssh2';

/** The most that every server takes in one request. */
const PACKET_BYTES = 32_000;
/** This much of a file is asked for at once. */
export const WINDOW_BYTES = 32 * PACKET_BYTES;

export const STATUS = { endOfFile: 1, missing: 2, denied: 3, failure: 4 };

export const statusOf = (thrown: unknown): unknown => (thrown as { code?: unknown }).code;

export class ConnectionLost extends Error {
  constructor() {
    super('the connection was lost');
  }
}

/** Turns a missing file into `undefined`. */
export function unlessMissing(thrown: unknown): undefined {
  if (statusOf(thrown) !== STATUS.missing) throw thrown;
}

/** Turns any refusal by the server into `undefined`. */
export function unlessRefused(thrown: unknown): undefined {
  if (typeof statusOf(thrown) !== 'number') throw thrown;
}

type Callback<T> = (thrown?: Error | null, value?: T) => void;

const offsetsIn = (length: number) =>
  Array.from({ length: Math.ceil(length / PACKET_BYTES) }, (_, index) => index * PACKET_BYTES);

/** SFTP's requests as promises. Latency decides the time of a deploy, so whatever can be sent together is. */
export class SftpSession {
  readonly #waiting = new Set<(thrown: Error) => void>();
  readonly #closed = new WeakSet<Buffer>();
  #isLost = false;

  constructor(
    private readonly client: Client,
    private readonly sftp: SFTPWrapper,
  ) {
    // ssh2 never answers a request that is made after the connection has gone.
    const onLost = () => {
      this.#isLost = true;
      for (const reject of this.#waiting) reject(new ConnectionLost());
    };
    client.on('close', onLost).on('error', onLost);
    sftp.on('end', onLost).on('close', onLost).on('error', onLost);
  }

  /** Makes requests that must take effect in order. OpenSSH serves one at a time, so there they go together. */
  async inOrder<Results extends unknown[]>(
    ...steps: { [I in keyof Results]: () => Promise<Results[I]> }
  ): Promise<Results> {
    // oxlint-disable-next-line no-underscore-dangle
    if ((this.sftp as { _isOpenSSH?: boolean })._isOpenSSH) {
      return (await Promise.all(steps.map((step) => step()))) as Results;
    }
    const results: unknown[] = [];
    for (const step of steps) results.push(await step());
    return results as Results;
  }

  lstat = (path: string) => this.#call<Stats>((done) => this.sftp.lstat(path, done)).catch(unlessMissing);
  readlink = (path: string) => this.#call<string>((done) => this.sftp.readlink(path, done));
  mkdir = (path: string) => this.#call((done) => this.sftp.mkdir(path, done));
  rmdir = (path: string) => this.#call((done) => this.sftp.rmdir(path, done));
  unlink = (path: string) => this.#call((done) => this.sftp.unlink(path, done)).catch(unlessMissing);
  /** Fails if the name is taken, so nothing is written through a symlink. */
  create = (path: string) => this.#call<Buffer>((done) => this.sftp.open(path, 'wx', done));
  open = (path: string) => this.#call<Buffer>((done) => this.sftp.open(path, 'r', done));
  opendir = (path: string) => this.#call<Buffer>((done) => this.sftp.opendir(path, done));

  /** A server gives a closed handle's number to the next file, so a second close is not sent. */
  async close(handle: Buffer): Promise<void> {
    if (this.#closed.has(handle)) return;
    this.#closed.add(handle);
    await this.#call((done) => this.sftp.close(handle, done));
  }

  /** Closes a handle whose file no longer matters, without waiting. */
  drop(handle: Buffer | undefined): void {
    if (handle) this.close(handle).catch(() => {});
  }

  /** Renames over whatever is at `to`. The protocol's own rename may refuse that, and is the second choice. */
  replace(from: string, to: string): Promise<unknown> {
    return this.#call((done) => {
      try {
        this.sftp.ext_openssh_rename(from, to, done);
      } catch {
        this.sftp.rename(from, to, done);
      }
    });
  }

  write(handle: Buffer, bytes: Buffer, position = 0): Promise<unknown> {
    const writeAt = (offset: number) =>
      this.#call((done) => {
        this.sftp.write(handle, bytes, offset, Math.min(PACKET_BYTES, bytes.length - offset), position + offset, done);
      });
    return Promise.all(offsetsIn(bytes.length).map(writeAt));
  }

  /** Reads to the end of a file that is expected to have `size` bytes, and closes it. */
  async *chunks(handle: Buffer, size: number): AsyncGenerator<Buffer> {
    try {
      for (let position = 0; ;) {
        const left = position <= size ? size - position : WINDOW_BYTES;
        const length = Math.min(left, WINDOW_BYTES);
        const spans = offsetsIn(length).map((offset) => [position + offset, Math.min(PACKET_BYTES, length - offset)]);
        // One more read finds the end in the same round trip.
        if (length === left) spans.push([position + length, 1]);
        const parts = await Promise.all(spans.map(([from, count]) => this.#read(handle, from!, count!)));
        for (const [index, part] of parts.entries()) {
          if (part.length === 0) return;
          yield part;
          position += part.length;
          if (part.length < spans[index]![1]!) break;
        }
      }
    } finally {
      this.drop(handle);
    }
  }

  /** The next entries of an open folder: none once all were given. */
  async readdir(handle: Buffer): Promise<FileEntry[]> {
    const read = this.#call<FileEntry[]>((done) => {
      // Without `full`, a batch of only "." and ".." would look like the end.
      (this.sftp.readdir as (...all: unknown[]) => void)(handle, { full: true }, done);
    });
    return read.catch((thrown: unknown) => (statusOf(thrown) === STATUS.endOfFile ? [] : Promise.reject(thrown)));
  }

  async list(path: string): Promise<string[]> {
    const entries = await this.#call<FileEntry[]>((done) => this.sftp.readdir(path, done));
    return entries.map(({ filename }) => filename);
  }

  end(): void {
    this.client.end();
    this.client.destroy();
  }

  async #read(handle: Buffer, position: number, length: number): Promise<Buffer> {
    const buffer = Buffer.allocUnsafe(length);
    const count = await this.#call<number>((done) => this.sftp.read(handle, buffer, 0, length, position, done));
    return buffer.subarray(0, count);
  }

  #call<T = void>(request: (done: Callback<T>) => unknown): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#isLost) throw new ConnectionLost();
      this.#waiting.add(reject);
      request((thrown, value) => {
        this.#waiting.delete(reject);
        if (!thrown) resolve(value!);
        // Only the server's answers have a status.
        else reject(statusOf(thrown) === undefined ? new ConnectionLost() : thrown);
      });
    });
  }
}
