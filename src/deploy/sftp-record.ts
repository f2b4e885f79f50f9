import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Stats } from 'ssh2';
import { fail } from '../diagnostics/diagnostic.js';
import { sha256 } from '../text/digest.js';
import { RECORD_KEY } from './record.js';
import { type SftpSession, STATUS, statusOf, unlessMissing, unlessRefused } from './sftp-session.js';
import type { StoredRecord } from './store.js';

const DRAFTS = '.pubmap-deploy.drafts';
const MAX_TRIES = 30;

/** An open, empty file that can become the record. */
interface Draft {
  path: string;
  handle: Buffer;
}

/**
 * A conditional write of the record, where the server has only rename. A writer creates a draft, deletes every other
 * writer's, compares the record, and renames its draft over it. Of two writers, the one that looks later either
 * deletes the other's draft, whose rename then fails, or sees its record. Nobody waits, so a kill leaves no lock.
 */
export class SftpRecord {
  readonly #file: string;
  readonly #drafts: string;
  /** A second draft, made with the last. For as long as it exists, nobody else has written the record. */
  #spare: (Draft & { revision: string }) | undefined;

  constructor(
    private readonly session: SftpSession,
    top: string,
  ) {
    this.#file = top + RECORD_KEY;
    this.#drafts = top + DRAFTS;
  }

  read = async (): Promise<StoredRecord | undefined> => this.#contentOf(await this.#open());

  async swap(text: string, revision: string | undefined): Promise<string | undefined> {
    const bytes = Buffer.from(text);
    const spare = this.#spare;
    if (spare && spare.revision === revision) {
      this.#spare = undefined;
      if (await this.#useSpare(spare, bytes)) return sha256(bytes);
    }
    await this.close();
    for (let tries = 1; tries <= MAX_TRIES; tries++) {
      const outcome = await this.#attempt(bytes, revision);
      if (outcome !== 'crossed') return outcome === 'written' ? sha256(bytes) : undefined;
      await sleep(Math.random() * 50 * tries);
    }
    return undefined;
  }

  async close(): Promise<void> {
    const spare = this.#spare;
    this.#spare = undefined;
    if (spare) await this.#discard([spare]);
  }

  async #useSpare(spare: Draft, bytes: Buffer): Promise<boolean> {
    try {
      await this.#fill(spare, bytes);
      return (await this.session.inOrder(() => this.#publish(spare), this.#removeFolder))[0];
    } catch (thrown) {
      await this.#discard([spare]);
      throw thrown;
    }
  }

  async #attempt(bytes: Buffer, revision: string | undefined): Promise<'written' | 'changed' | 'crossed'> {
    const { session } = this;
    const id = randomUUID();
    const drafts: Draft[] = [];
    const create = async (name: string) => {
      const path = `${this.#drafts}/${id}.${name}`;
      const handle = await session.create(path).catch(unlessMissing);
      if (handle) drafts.push({ path, handle });
    };
    try {
      const [refusal, , , folder] = await session.inOrder(
        () => session.mkdir(this.#drafts).catch((thrown: unknown) => thrown),
        () => create('a'),
        () => create('b'),
        () => session.opendir(this.#drafts).catch(unlessMissing),
      );
      const [draft, spare] = drafts;
      if (!draft || !spare || !folder) {
        session.drop(folder);
        // A writer that has finished removes the folder, so it may only have come between.
        if (refusal) {
          await session.mkdir(this.#drafts).catch(async (thrown: unknown) => {
            if (!(await session.lstat(this.#drafts))) throw thrown;
          });
        }
        return 'crossed';
      }
      const [, present] = await Promise.all([this.#fill(draft, bytes), this.#readAlone(folder, id)]);
      if (present?.revision !== revision) return 'changed';
      if (!(await this.#publish(draft))) return 'crossed';
      drafts.length = 0;
      this.#spare = { ...spare, revision: sha256(bytes) };
      return 'written';
    } finally {
      if (drafts.length > 0) await this.#discard(drafts);
    }
  }

  /** Reads the record once no draft but those of `id` is left. */
  async #readAlone(folder: Buffer, id: string): Promise<StoredRecord | undefined> {
    const { session } = this;
    const readdir = () => session.readdir(folder);
    const [entries, more, opened] = await session.inOrder(readdir, readdir, () => this.#open());
    session.drop(folder);
    const isOthers = (name: string) => !name.startsWith('.') && !name.startsWith(id);
    if (more.length === 0 && !entries.some(({ filename }) => isOthers(filename))) return this.#contentOf(opened);
    session.drop(opened[0]);
    const names = (await session.list(this.#drafts).catch(unlessMissing)) ?? [];
    await Promise.all(names.filter(isOthers).map((name) => session.unlink(`${this.#drafts}/${name}`)));
    return this.read();
  }

  #open(): Promise<[Buffer | undefined, Stats | undefined]> {
    return Promise.all([this.session.open(this.#file).catch(unlessMissing), this.session.lstat(this.#file)]);
  }

  async #contentOf([handle, stats]: [Buffer | undefined, Stats | undefined]): Promise<StoredRecord | undefined> {
    const bytes = handle && (await buffer(this.session.chunks(handle, stats?.size ?? 0)));
    return bytes && { bytes, revision: sha256(bytes) };
  }

  #fill({ handle }: Draft, bytes: Buffer): Promise<unknown> {
    const { session } = this;
    return session.inOrder(
      () => session.write(handle, bytes),
      () => session.close(handle),
    );
  }

  /** Returns false if another writer has deleted the draft. */
  async #publish({ path }: Draft): Promise<boolean> {
    try {
      await this.session.replace(path, this.#file);
      return true;
    } catch (thrown) {
      if (statusOf(thrown) === STATUS.missing || !(await this.session.lstat(path))) return false;
      if (statusOf(thrown) === STATUS.denied) throw thrown;
      fail('sftp', 'the server cannot rename one file over another, so files would not appear whole', {
        hint: 'It needs the extension posix-rename@openssh.com, as OpenSSH has.',
      });
    }
  }

  #removeFolder = () => this.session.rmdir(this.#drafts).catch(unlessRefused);

  /** What cannot be removed now, the next writer removes. */
  async #discard(drafts: readonly Draft[]): Promise<void> {
    const { session } = this;
    for (const { handle } of drafts) session.drop(handle);
    const removals = drafts.map(
      ({ path }) =>
        () =>
          session.unlink(path),
    );
    await session.inOrder(...removals, this.#removeFolder).catch(() => {});
  }
}
