import { type Diagnostic, error, PubmapError } from '../diagnostics/diagnostic.js';
import { messageOf } from '../diagnostics/thrown.js';
import { findObstacles, foldersOf } from '../manifest/obstacles.js';
import type { Keeper } from '../output/keeper.js';
import { type RecordEntry, RECORD_KEY } from './record.js';
import { type SftpPlace, sshSettings, type SshSettings } from './sftp-config.js';
import { SftpFiles } from './sftp-files.js';
import { logIn } from './sftp-login.js';
import { SftpRecord } from './sftp-record.js';
import { ConnectionLost, SftpSession, STATUS, statusOf } from './sftp-session.js';
import type { Store, StoredRecord, Upload } from './store.js';

/** A file that was read back this recently is not read again before it is replaced. */
const FRESH_MS = 2000;

interface Connection {
  session: SftpSession;
  record: SftpRecord;
  files: SftpFiles;
}

/** A folder on a server. It connects when it is first used. */
export class SftpStore implements Store {
  readonly isDirectory = true;
  readonly isLocal = false;
  readonly concurrency = 64;
  readonly name: string;
  readonly address: string;
  #connection: Promise<Connection> | undefined;
  /** The digests of the files that a small deploy will replace, read while it takes the lease. */
  #ahead = new Map<string, { since: number; digest: Promise<string | undefined> }>();

  private constructor(
    private readonly place: SftpPlace,
    private readonly settings: SshSettings,
    private readonly projectDir: string,
  ) {
    const path = place.path.startsWith('/') ? place.path : `/~/${place.path}`;
    this.name = `sftp://${place.host}${path}`;
    this.address = `sftp://${settings.user}@${settings.host}:${settings.port}${path}`;
  }

  static at = (place: SftpPlace, projectDir: string): SftpStore => new SftpStore(place, sshSettings(place), projectDir);

  readRecord(): Promise<StoredRecord | undefined> {
    return this.#with('read', RECORD_KEY, ({ record }) => record.read());
  }

  swapRecord(text: string, revision: string | undefined): Promise<string | undefined> {
    return this.#with('write', RECORD_KEY, async ({ record, files }) => {
      if (revision === undefined) await files.makeTop();
      return record.swap(text, revision);
    });
  }

  check(entries: readonly RecordEntry[]): Promise<Diagnostic[]> {
    const few = entries.length <= this.concurrency ? entries : [];
    const readAhead = (key: string) => ({ since: Date.now(), digest: this.digestOf(key).catch(() => undefined) });
    this.#ahead = new Map(few.map(({ key }) => [key, readAhead(key)]));
    return this.#with('read', '', async ({ files }) => {
      const folders = [...new Set(entries.flatMap(({ key }) => foldersOf(key)))];
      const stats = await Promise.all(folders.map(files.lstat));
      const hint = 'Replace it with a folder, or give its URL a place of its own in a named target.';
      return folders
        .filter((_, index) => stats[index]?.isSymbolicLink())
        .map((folder) =>
          error('target', `"${this.name}${folder}" is a symlink, which Pubmap never writes through`, { hint }),
        );
    });
  }

  async holds({ key, sha256 }: RecordEntry, signal?: AbortSignal): Promise<boolean> {
    return (await this.digestOf(key, signal)) === sha256;
  }

  isInTheWay(key: string, ours: readonly string[], signal?: AbortSignal): Promise<boolean> {
    return this.#with('read', key, async ({ files }) => {
      const { stats, isBlocked } = await files.look(key);
      return isBlocked || (stats !== undefined && !ours.includes((await files.digestOf(key, stats, signal)) ?? ''));
    });
  }

  async makeRoom(key: string, ours: readonly string[], keeper: Keeper, signal: AbortSignal): Promise<void> {
    const ahead = this.#ahead.get(key);
    if (ahead && ours.includes((await ahead.digest) ?? '') && Date.now() - ahead.since < FRESH_MS) return;
    await this.#with('make room for', key, ({ files }) => files.makeRoom(key, ours, keeper, signal));
  }

  put(upload: Upload, signal: AbortSignal): Promise<void> {
    return this.#with('upload', upload.entry.key, ({ files }) => files.put(upload, signal));
  }

  digestOf(key: string, signal?: AbortSignal): Promise<string | undefined> {
    return this.#with('read', key, async ({ files }) => files.digestOf(key, (await files.look(key)).stats, signal));
  }

  remove(key: string): Promise<void> {
    this.#ahead.clear();
    return this.#with('delete', key, ({ files }) => files.remove(key));
  }

  cleanUp(key: string): Promise<void> {
    return this.#with('clear up after', key, ({ files }) => files.cleanUp(key));
  }

  /** Nothing tells whether the server's disk ignores case, so it is taken to. */
  obstacles = (wanted: readonly string[], unwanted: readonly string[]) => findObstacles(wanted, unwanted);

  async close(): Promise<void> {
    const connection = await this.#connection?.catch(() => undefined);
    await connection?.record.close();
    connection?.session.end();
  }

  async #connect(): Promise<Connection> {
    const { client, sftp } = await logIn(this.settings, this.projectDir);
    const session = new SftpSession(client, sftp);
    const { path } = this.place;
    return { session, record: new SftpRecord(session, path), files: new SftpFiles(session, path, this.name) };
  }

  async #with<T>(action: string, key: string, work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await (this.#connection ??= this.#connect());
    try {
      return await work(connection);
    } catch (thrown) {
      if (!(thrown instanceof ConnectionLost) && typeof statusOf(thrown) !== 'number') throw thrown;
      const [cause, hint] = explain(thrown, action);
      throw new PubmapError(error('sftp', `cannot ${action} ${this.name}${key}: ${cause}`, { hint }));
    }
  }
}

function explain(thrown: unknown, action: string): [cause: string, hint: string] {
  if (thrown instanceof ConnectionLost) return [thrown.message, 'Deploy again: that finishes the work.'];
  if (statusOf(thrown) === STATUS.denied) return ['permission denied', 'Check the owner and mode of its folders.'];
  // The protocol has one status for a full disk, a used-up quota and whatever else has no name.
  if (statusOf(thrown) === STATUS.failure && action !== 'read') {
    return ['the server failed, most likely because its disk is full', 'Check its free space and the account’s quota.'];
  }
  return [messageOf(thrown), 'Check the path. An account may see only a part of the server’s disk.'];
}
