import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import fs from 'fs-extra';
import type { Stats } from 'ssh2';
import { fail } from '../diagnostics/diagnostic.js';
import { foldersOf } from '../manifest/obstacles.js';
import type { Keeper } from '../output/keeper.js';
import { digest } from '../text/digest.js';
import { type SftpSession, unlessMissing, unlessRefused, WINDOW_BYTES } from './sftp-session.js';
import { type Upload, verifiedChunks } from './store.js';

/** As on a local disk, the name follows from the file's, so that the deploy after a kill can find it. */
const temporaryFor = (key: string) => key.replace(/[^/]+$/, (name) => `.pubmap-${digest(name)}.tmp`);

/** The files below one folder of a server, by key. The folder may be a symlink. No symlink below it is followed. */
export class SftpFiles {
  /** The folders that are known to exist, or are being made. */
  readonly #folders = new Map<string, Promise<void>>();

  /** `name` stands for `top` among the kept copies. Both are empty or end in a slash. */
  constructor(
    private readonly session: SftpSession,
    private readonly top: string,
    private readonly name: string,
  ) {}

  async makeTop(): Promise<void> {
    const make = (path: string) => () => this.session.mkdir(path).catch(unlessRefused);
    const [first, ...inner] = foldersOf(this.top).filter(Boolean).reverse();
    if (!first || (await this.session.lstat(first))) return;
    await this.session.inOrder(...inner.reverse().map(make), async () => {
      await this.session.mkdir(first).catch(async (thrown: unknown) => {
        if (!(await this.session.lstat(first))) throw thrown;
      });
    });
  }

  lstat = (key: string): Promise<Stats | undefined> => this.session.lstat(this.top + key);

  /** What is at `key`, and whether something other than a folder stands where one of its folders should. */
  async look(key: string): Promise<{ stats: Stats | undefined; isBlocked: boolean }> {
    const [stats, ...folders] = await Promise.all([key, ...foldersOf(key)].map(this.lstat));
    const isBlocked = folders.some((folder) => folder?.isDirectory() === false);
    return { stats: isBlocked ? undefined : stats, isBlocked };
  }

  /** As `Store.digestOf`. Without a shell, the file must be downloaded. */
  async digestOf(key: string, stats: Stats | undefined, signal?: AbortSignal): Promise<string | undefined> {
    if (!stats || stats.isDirectory()) return undefined;
    if (!stats.isFile()) return '';
    const handle = await this.session.open(this.top + key).catch(unlessMissing);
    if (!handle) return undefined;
    const hash = createHash('sha256');
    for await (const chunk of this.session.chunks(handle, stats.size)) {
      signal?.throwIfAborted();
      hash.update(chunk);
    }
    return hash.digest('hex');
  }

  async makeRoom(key: string, ours: readonly string[], keeper: Keeper, signal: AbortSignal): Promise<void> {
    for (const folder of foldersOf(key)) {
      if (!this.#folders.has(folder)) this.#folders.set(folder, this.#makeFolder(folder, keeper));
      await this.#folders.get(folder);
    }
    const stats = await this.lstat(key);
    if (stats?.isDirectory()) await this.#removeFolder(key, stats, keeper);
    else if (stats && !ours.includes((await this.digestOf(key, stats, signal)) ?? '')) {
      await this.#keep(key, stats, keeper);
    }
  }

  async put(upload: Upload, signal: AbortSignal): Promise<void> {
    const { session, top } = this;
    const { key, size } = upload.entry;
    const temporary = top + temporaryFor(key);
    const [, handle] = await session.inOrder(
      () => session.unlink(temporary),
      () => session.create(temporary),
    );
    try {
      let position = 0;
      for await (const chunk of verifiedChunks(upload, WINDOW_BYTES)) {
        signal.throwIfAborted();
        const isLast = position + chunk.length === size;
        await session.inOrder(
          () => session.write(handle, chunk, position),
          async () => isLast && session.close(handle),
        );
        position += chunk.length;
      }
      signal.throwIfAborted();
      await session.replace(temporary, top + key);
    } catch (thrown) {
      session.drop(handle);
      await session.unlink(temporary).catch(() => {});
      throw thrown;
    }
  }

  remove = (key: string): Promise<void> => this.session.unlink(this.top + key);

  async cleanUp(key: string): Promise<void> {
    const { session, top } = this;
    if ((await this.look(key)).isBlocked) return;
    const folders = foldersOf(key).reverse();
    for (const folder of folders) this.#folders.delete(folder);
    await session.inOrder(
      () => session.unlink(top + temporaryFor(key)),
      ...folders.map((folder) => () => session.rmdir(top + folder).catch(unlessRefused)),
    );
  }

  async #makeFolder(key: string, keeper: Keeper): Promise<void> {
    const [refusal, stats] = await this.session.inOrder(
      () => this.session.mkdir(this.top + key).catch((thrown: unknown) => thrown),
      () => this.lstat(key),
    );
    if (!refusal || stats?.isDirectory()) return;
    if (!stats?.isFile()) throw refusal;
    await this.#keep(key, stats, keeper);
    await this.remove(key);
    await this.session.mkdir(this.top + key);
  }

  /** Keeps all that is in a folder which has the name of a new file, and then removes it. */
  async #removeFolder(folder: string, stats: Stats, keeper: Keeper): Promise<void> {
    const entries: [string, Stats][] = [[folder, stats]];
    for (const [key, found] of entries) {
      for (const name of found.isDirectory() ? await this.session.list(this.top + key) : []) {
        if (/^\.(git|pubmap-deploy\.json)$/i.test(name)) {
          const message = `the file "${folder}" is needed, but a folder of that name holds a Git repository or another deploy`;
          fail('output', message, { hint: 'Move it out of the way.' });
        }
        const inner = await this.lstat(`${key}/${name}`);
        if (inner) entries.push([`${key}/${name}`, inner]);
      }
    }
    for (const [key, found] of entries) await this.#keep(key, found, keeper);
    for (const [key, found] of entries.reverse()) {
      await (found.isDirectory() ? this.session.rmdir(this.top + key) : this.remove(key));
    }
  }

  async #keep(key: string, stats: Stats, keeper: Keeper): Promise<void> {
    const { session } = this;
    const [path, name] = [this.top + key, this.name + key];
    // The names come from the server, and must not lead out of the folder of kept copies.
    const safeName = name.replaceAll('\\', '%5C');
    if (stats.isSymbolicLink()) {
      await keeper.keep(`${safeName}.symlink`, async (file) =>
        fs.writeFileSync(file, `${await session.readlink(path)}\n`),
      );
    } else if (stats.isFile()) {
      await keeper.keep(safeName, async (file) =>
        pipeline(session.chunks(await session.open(path), stats.size), fs.createWriteStream(file)),
      );
    }
  }
}
