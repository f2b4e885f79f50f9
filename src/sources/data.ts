import { basename, extname, join, resolve } from 'node:path';
import fs from 'fs-extra';
import { portablePath, realPath } from '../config/paths.js';
import type { DataSource, Settings } from '../config/types.js';
import { type Diagnostic, fail, note } from '../diagnostics/diagnostic.js';
import { LIMITS, megabytes } from '../diagnostics/limits.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { symlink } from '../location/index.js';
import { readCsv } from '../text/csv.js';
import { decodeText } from '../text/decode.js';
import { digest } from '../text/digest.js';
import { readJson } from '../text/json.js';
import { compareNaturally } from '../text/order.js';
import { isIndex, ORDER, type Spelling, type Typed } from '../text/spelling.js';
import { readToml, readYaml } from '../text/structured.js';
import type { Fields, Value } from '../text/values.js';
import { Databases } from './database/databases.js';
import { sqliteFile } from './database/sqlite.js';
import { isSkippedName } from './skipped.js';
import { canReadWorkbooks, WORKBOOK_HINT, workbookAsCsv } from './workbook.js';

/** What is known of the data besides its values. */
export interface DataFacts {
  spelling: Spelling | undefined;
  /** A digest of what it was read from. Data may be too large to digest as JSON. */
  digest: string;
  /** The keys that lead to each large file or query, with its digest. */
  large: [keys: string[], digest: string][];
  /** The size of all the files. */
  bytes: number;
}

export interface LoadedData {
  data: Fields;
  facts: DataFacts;
  /** The top-level names that could not be read, in whole or in part. They are not in `data`. */
  failed: string[];
  /** The absolute path of each file and folder that was looked at, whether or not it exists. */
  files: string[];
}

interface Format {
  read(text: string, diagnostics: Diagnostic[]): Typed;
  mostBytes: number;
  /** For a format that is not text. */
  toText?(bytes: Buffer, dir: string, diagnostics: Diagnostic[]): Promise<string>;
}

const YAML: Format = { read: (text) => readYaml(text), mostBytes: LIMITS.yamlBytes };
const table = (delimiter: string): Format => ({
  read: (text, diagnostics) => readCsv(text, delimiter, diagnostics),
  mostBytes: LIMITS.dataBytes,
});

/** Other files in data/, such as a README, are passed over. */
const READERS: Record<string, Format> = {
  '.json': { read: readJson, mostBytes: LIMITS.dataBytes },
  '.yaml': YAML,
  '.yml': YAML,
  '.toml': { read: (text) => readToml(text), mostBytes: LIMITS.tomlBytes },
  '.csv': table(','),
  '.tsv': table('\t'),
  '.xlsx': { ...table(','), mostBytes: LIMITS.workbookBytes, toText: workbookAsCsv },
};

/** A record of each value that a page reads from a larger file could take more memory than the data. */
const LARGE = { bytes: 8 * 1024 * 1024, values: 1_000_000 };

/** An object counts as several values, for the view that templates get of it. */
function weightOf(value: Value): number {
  if (typeof value !== 'object' || value === null) return 1;
  return Object.values(value).reduce((sum: number, part) => sum + weightOf(part), 3);
}

type Loaded = Typed & Pick<DataFacts, 'digest' | 'large'>;

const loadedFrom = (typed: Typed, source: string | Buffer, format = ''): Loaded => {
  const own = digest(source) + format;
  const isLarge = source.length > LARGE.bytes || weightOf(typed.value) > LARGE.values;
  return { ...typed, digest: own, large: isLarge ? [[[], own]] : [] };
};

/** An object of the parts, in their order. */
function joined(parts: [name: string, part: Loaded][]): Loaded & { value: Fields } {
  const names = parts.map(([name]) => name);
  const spelled: [string, Spelling | string[]][] = parts.flatMap(([name, { spelling }]) =>
    spelling ? [[name, spelling]] : [],
  );
  if (names.some(isIndex)) spelled.push([ORDER, names]);
  return {
    value: Object.fromEntries(parts.map(([name, { value }]) => [name, value])),
    spelling: spelled.length > 0 ? Object.fromEntries(spelled) : undefined,
    digest: digest(JSON.stringify(parts.map(([name, part]) => [name, part.digest]))),
    large: parts.flatMap(([name, { large }]) => large.map(([keys, own]): [string[], string] => [[name, ...keys], own])),
  };
}

const isLoaded = (entry: [string, Loaded | undefined]): entry is [string, Loaded] => entry[1] !== undefined;

const readerOf = (file: string) => READERS[extname(file).toLowerCase()];

/** A file or a folder that gives one name its value. */
interface Entry {
  path: string;
  isFolder: boolean;
}

/** Reads the files in data/ by their names, and the config's named `data`, which wins over them. */
export async function loadData(settings: Settings, diagnostics: Diagnostic[], hasFolder = true): Promise<LoadedData> {
  const loader = new DataLoader(settings, diagnostics);
  const values = new Map<string, Loaded | undefined>();
  for (const [name, entries] of (hasFolder && (await loader.list(join(settings.dir, 'data')))) || []) {
    if (!Object.hasOwn(settings.data, name)) values.set(name, await loader.readName(name, entries));
  }
  const databases = new Databases(settings.dir);
  for (const [name, source] of Object.entries(settings.data)) {
    values.set(name, await loader.readConfigured(name, source, databases));
  }
  await databases.close();
  const { value: data, spelling, ...facts } = joined([...values].filter(isLoaded));
  return {
    data,
    facts: { ...facts, spelling, bytes: loader.bytes },
    failed: [...values.keys()].filter((name) => values.get(name) === undefined),
    files: [...loader.seen],
  };
}

/** Each method reports its faults and then gives `undefined`, so that one build shows them all. */
class DataLoader {
  readonly seen = new Set<string>();
  bytes = 0;

  constructor(
    private readonly settings: Settings,
    private readonly diagnostics: Diagnostic[],
  ) {}

  list(folder: string): Promise<Map<string, Entry[]> | undefined> {
    return this.#reporting(folder, () => {
      const names = new Map<string, Entry[]>();
      if (!isFolderAt(folder)) return names;
      for (const spelling of fs.readdirSync(folder).sort(compareNaturally)) {
        if (isSkippedName(spelling)) continue;
        const path = join(folder, spelling);
        const isFolder = isFolderAt(path);
        if (!isFolder && !readerOf(spelling)) continue;
        const name = (isFolder ? spelling : basename(spelling, extname(spelling))).normalize();
        names.set(name, [...(names.get(name) ?? []), { path, isFolder }]);
      }
      for (const [name, entries] of names) {
        const kept = entries.filter((entry) => !this.#passesOver(entry, entries.length > 1));
        if (kept.length > 0) names.set(name, kept);
        else names.delete(name);
      }
      return names;
    });
  }

  /** A workbook is often kept beside its export, or in a project that never meant to read it. */
  #passesOver({ path, isFolder }: Entry, hasRival: boolean): boolean {
    if (isFolder || !readerOf(path)?.toText) return false;
    if (hasRival || canReadWorkbooks(this.settings.dir)) return hasRival;
    this.diagnostics.push(note('data', 'this workbook is not read', { file: this.#label(path), hint: WORKBOOK_HINT }));
    return true;
  }

  readName(name: string, entries: Entry[], above: string[] = []): Promise<Loaded | undefined> {
    const [{ path, isFolder }, rival] = entries as [Entry, ...Entry[]];
    if (!rival) return isFolder ? this.#readFolder(path, above) : this.#readFile(path);
    this.seen.add(path);
    return this.#reporting(rival.path, () =>
      fail('data', `${this.#label(path)} and ${this.#label(rival.path)} both give the data "${name}"`, {
        hint: 'Rename or remove one.',
      }),
    );
  }

  async readConfigured(name: string, source: DataSource, databases: Databases): Promise<Loaded | undefined> {
    const { dir, file } = this.settings;
    if (typeof source === 'string') return this.#readFile(resolve(dir, source));
    const database = sqliteFile(source, dir);
    // In WAL mode a commit changes only the log.
    if (database) this.seen.add(database).add(`${realPath(database)}-wal`);
    try {
      const value = await databases.rows(name, source);
      return loadedFrom({ value }, JSON.stringify(value));
    } catch (thrown) {
      return void this.diagnostics.push(...diagnosticsOf(thrown, file && this.#label(file)));
    }
  }

  #readFolder(folder: string, above: string[]): Promise<Loaded | undefined> {
    return this.#reporting(folder, async () => {
      const real = fs.realpathSync.native(folder);
      if (above.includes(real)) {
        fail('symlink', 'this symlink leads to a folder that contains it, a cycle', { hint: 'Remove it.' });
      }
      const names = await this.list(folder);
      const values: [string, Loaded | undefined][] = [];
      for (const [name, found] of names ?? []) values.push([name, await this.readName(name, found, [...above, real])]);
      return names && values.every(isLoaded) ? joined(values) : undefined;
    });
  }

  #readFile(file: string): Promise<Loaded | undefined> {
    return this.#reporting(file, async () => {
      const stats = symlink.resolveAll(file) === undefined ? undefined : fs.statSync(file);
      if (!stats?.isFile()) fail('data', 'there is no data file here', { hint: 'Create it, or correct its path.' });
      const format = readerOf(file);
      if (!format) {
        fail('data', 'Pubmap does not read data in this format', {
          hint: /\.(db|sqlite3?)$/i.test(file)
            ? "Name a database as { database: 'sqlite:FILE', query: 'SELECT …' }."
            : 'Save it as .json, .yaml, .toml, .csv, .tsv or .xlsx.',
        });
      }
      if (stats.size > format.mostBytes) {
        const hint = format.mostBytes < LIMITS.dataBytes ? 'Split it, or save it as JSON.' : 'Split it.';
        fail('limit', `the data file is larger than ${megabytes(format.mostBytes)}`, { hint });
      }
      const warnings: Diagnostic[] = [];
      const bytes = fs.readFileSync(file);
      const text = format.toText
        ? await format.toText(bytes, this.settings.dir, warnings)
        : decodeText(bytes, warnings);
      const typed = format.read(text, warnings);
      this.bytes += bytes.length;
      this.diagnostics.push(...warnings.map((found) => ({ ...found, file: this.#label(file) })));
      return loadedFrom(typed, bytes, extname(file));
    });
  }

  async #reporting<T>(path: string, work: () => T | Promise<T>): Promise<T | undefined> {
    this.seen.add(path);
    try {
      return await work();
    } catch (thrown) {
      return void this.diagnostics.push(...diagnosticsOf(thrown, this.#label(path)));
    }
  }

  #label(path: string): string {
    return portablePath(this.settings.dir, path);
  }
}

const isFolderAt = (path: string) => symlink.resolveAll(path) !== undefined && fs.statSync(path).isDirectory();
