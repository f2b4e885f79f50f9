import { extname, join, posix, resolve, sep } from 'node:path';
import fs from 'fs-extra';
import { PubmapError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { orNothing } from '../runtime/or-nothing.js';
import { findBlock, findJsonBlock } from '../sources/front-matter.js';
import { parseLoosely } from '../sources/loose-front-matter.js';
import { decodeText } from '../text/decode.js';
import { parseJson } from '../text/json.js';
import { parseToml, parseYaml } from '../text/structured.js';
import { type Fields, isFields, type Value } from '../text/values.js';

/** The old project, to be read and never written. Paths are relative to its folder, with `/`. */
export class Project {
  readonly dir: string;

  constructor(dir: string) {
    this.dir = resolve(dir);
  }

  #stats = (path: string) => orNothing(() => fs.statSync(resolve(this.dir, path)));

  isFile = (path: string): boolean => this.#stats(path)?.isFile() ?? false;
  isFolder = (path: string): boolean => this.#stats(path)?.isDirectory() ?? false;
  firstFile = (...paths: string[]): string | undefined => paths.find(this.isFile);

  /** The names in a folder, sorted. None if it is missing. */
  names = (folder: string): string[] => (this.isFolder(folder) ? fs.readdirSync(resolve(this.dir, folder)).sort() : []);

  /** Every file below a folder, relative to that folder. `.git` and `node_modules` are passed over. */
  files(folder: string, above: readonly string[] = []): string[] {
    if (!this.isFolder(folder)) return [];
    const real = fs.realpathSync(resolve(this.dir, folder));
    if (above.includes(real)) return [];
    return this.names(folder)
      .filter((name) => name !== '.git' && name !== 'node_modules')
      .flatMap((name) => {
        const path = join(folder, name);
        return this.isFile(path) ? name : this.files(path, [...above, real]).map((file) => posix.join(name, file));
      });
  }

  /** Whether a path leads out of the project by a symlink. */
  leadsOut(path: string): boolean {
    const [top, real] = ['.', path].map((name) => fs.realpathSync(resolve(this.dir, name)));
    return !real!.startsWith(top! + sep) && real !== resolve(top!, path);
  }

  text = (path: string): string => this.parse(path, (text) => text);

  /** Reads a file with `parser`, and names the file in any error. */
  parse<T>(path: string, parser: (text: string) => T): T {
    try {
      return parser(decodeText(fs.readFileSync(resolve(this.dir, path))));
    } catch (thrown) {
      throw new PubmapError(...diagnosticsOf(thrown, path));
    }
  }

  /** TOML or JSON by its extension, else YAML. */
  data = (path: string): Value =>
    this.parse(path, { '.toml': parseToml, '.json': parseJson }[extname(path)] ?? parseYaml);

  /** A page's front matter as written, and its body. Broken front matter counts as none: the build will report it. */
  page(path: string): { matter: Fields; body: string; hasMatter: boolean } {
    const text = orNothing(() => this.text(path)) ?? '';
    const block = orNothing(() => findBlock(text) ?? findJsonBlock(text));
    if (!block) return { matter: {}, body: text, hasMatter: false };
    const matter = orNothing(() => (block.fence === '+++' ? parseToml : parseYaml)(text.slice(block.start, block.end)));
    const read = matter ?? orNothing(() => parseLoosely(text, {}, []));
    return { matter: isFields(read) ? read : {}, body: text.slice(block.bodyStart), hasMatter: true };
  }
}

// An old config may hold any type under any key.

export const asFields = (value: unknown): Fields => (isFields(value) ? value : {});
export const asText = (value: unknown): string | undefined =>
  (typeof value === 'string' && value !== '') || typeof value === 'number' ? String(value) : undefined;
/** One value counts as a list of one. */
export const asList = (value: unknown): Value[] =>
  value === undefined || value === null ? [] : [value as Value].flat();
export const asTexts = (value: unknown): string[] => asList(value).flatMap((item) => asText(item) ?? []);
