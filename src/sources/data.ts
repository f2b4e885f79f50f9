import { basename, extname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { portablePath, realPath } from '../config/paths.js';
import type { DataSource, Settings } from '../config/types.js';
import { type Diagnostic, fail } from '../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../diagnostics/limits.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { symlink } from '../location/index.js';
import { parseCsv } from '../text/csv.js';
import { decodeText } from '../text/decode.js';
import { parseJson } from '../text/json.js';
import { compareText } from '../text/order.js';
import { parseToml, parseYaml } from '../text/structured.js';
import type { Fields, Value } from '../text/values.js';
import { Databases } from './database/databases.js';
import { sqliteFile } from './database/sqlite.js';
import { isSkippedName } from './skipped.js';

export interface LoadedData {
  data: Fields;
  /** The top-level names that could not be read, in whole or in part. They are not in `data`. */
  failed: string[];
  /** The absolute path of each file and folder that was looked at, whether or not it exists. */
  files: string[];
}

/** Other files in data/, such as a README, are passed over. */
const READERS: Record<string, (text: string, diagnostics: Diagnostic[]) => Value> = {
  '.json': parseJson,
  '.yaml': (text) => parseYaml(text),
  '.yml': (text) => parseYaml(text),
  '.toml': (text) => parseToml(text),
  '.csv': (text, diagnostics) => parseCsv(text, ',', diagnostics),
  '.tsv': (text, diagnostics) => parseCsv(text, '\t', diagnostics),
};

const readerOf = (file: string) => READERS[extname(file).toLowerCase()];

/** A file or a folder that gives one name its value. */
interface Entry {
  path: string;
  isFolder: boolean;
}

/** Reads the files in data/ by their names, and the config's named `data`, which wins over them. */
export async function loadData(settings: Settings, diagnostics: Diagnostic[]): Promise<LoadedData> {
  const loader = new DataLoader(settings, diagnostics);
  const values = new Map<string, Value | undefined>();
  for (const [name, entries] of loader.list(join(settings.dir, 'data')) ?? []) {
    if (!Object.hasOwn(settings.data, name)) values.set(name, loader.readName(name, entries));
  }
  const databases = new Databases(settings.dir);
  for (const [name, source] of Object.entries(settings.data)) {
    values.set(name, await loader.readConfigured(name, source, databases));
  }
  await databases.close();
  return {
    data: Object.fromEntries([...values].filter((entry): entry is [string, Value] => entry[1] !== undefined)),
    failed: [...values.keys()].filter((name) => values.get(name) === undefined),
    files: [...loader.seen],
  };
}

/** Each method reports its faults and then gives `undefined`, so that one build shows them all. */
class DataLoader {
  readonly seen = new Set<string>();

  constructor(
    private readonly settings: Settings,
    private readonly diagnostics: Diagnostic[],
  ) {}

  list(folder: string): Map<string, Entry[]> | undefined {
    return this.#reporting(folder, () => {
      const names = new Map<string, Entry[]>();
      if (!isFolderAt(folder)) return names;
      for (const spelling of fs.readdirSync(folder).sort(compareText)) {
        if (isSkippedName(spelling)) continue;
        const path = join(folder, spelling);
        const isFolder = isFolderAt(path);
        if (!isFolder && !readerOf(spelling)) continue;
        const name = (isFolder ? spelling : basename(spelling, extname(spelling))).normalize();
        names.set(name, [...(names.get(name) ?? []), { path, isFolder }]);
      }
      return names;
    });
  }

  readName(name: string, entries: Entry[], above: string[] = []): Value | undefined {
    const [{ path, isFolder }, rival] = entries as [Entry, ...Entry[]];
    if (!rival) return isFolder ? this.#readFolder(path, above) : this.#readFile(path);
    this.seen.add(path);
    return this.#reporting(rival.path, () =>
      fail('data', `${this.#label(path)} and ${this.#label(rival.path)} both give the data "${name}"`, {
        hint: 'Rename or remove one.',
      }),
    );
  }

  async readConfigured(name: string, source: DataSource, databases: Databases): Promise<Value | undefined> {
    const { dir, file } = this.settings;
    if (typeof source === 'string') return this.#readFile(resolve(dir, source));
    const database = sqliteFile(source, dir);
    // In WAL mode a commit changes only the log.
    if (database) this.seen.add(database).add(`${realPath(database)}-wal`);
    try {
      return await databases.rows(name, source);
    } catch (thrown) {
      return void this.diagnostics.push(...diagnosticsOf(thrown, file && this.#label(file)));
    }
  }

  #readFolder(folder: string, above: string[]): Fields | undefined {
    return this.#reporting(folder, () => {
      const real = fs.realpathSync.native(folder);
      if (above.includes(real)) {
        fail('symlink', 'this symlink leads to a folder that contains it, a cycle', { hint: 'Remove it.' });
      }
      const names = this.list(folder);
      const values = names && [...names].map(([name, found]) => [name, this.readName(name, found, [...above, real])]);
      return values?.every(([, value]) => value !== undefined) ? Object.fromEntries(values) : undefined;
    });
  }

  #readFile(file: string): Value | undefined {
    return this.#reporting(file, () => {
      const stats = symlink.resolveAll(file) === undefined ? undefined : fs.statSync(file);
      if (!stats?.isFile()) fail('data', 'there is no data file here', { hint: 'Create it, or correct its path.' });
      const read = readerOf(file);
      if (!read) {
        fail('data', 'Pubmap does not read data in this format', {
          hint: /\.(db|sqlite3?)$/i.test(file)
            ? "Name a database as { database: 'sqlite:FILE', query: 'SELECT …' }."
            : 'Save it as .json, .yaml, .toml, .csv or .tsv.',
        });
      }
      if (stats.size > LIMITS.dataBytes) {
        fail('limit', `the data file is larger than ${megabytes(LIMITS.dataBytes)}`, { hint: 'Split it.' });
      }
      const warnings: Diagnostic[] = [];
      const value = read(decodeText(fs.readFileSync(file), warnings), warnings);
      this.diagnostics.push(...warnings.map((found) => ({ ...found, file: this.#label(file) })));
      return value;
    });
  }

  #reporting<T>(path: string, work: () => T): T | undefined {
    this.seen.add(path);
    try {
      return work();
    } catch (thrown) {
      return void this.diagnostics.push(...diagnosticsOf(thrown, this.#label(path)));
    }
  }

  #label(path: string): string {
    return portablePath(this.settings.dir, path);
  }
}

const isFolderAt = (path: string) => symlink.resolveAll(path) !== undefined && fs.statSync(path).isDirectory();
