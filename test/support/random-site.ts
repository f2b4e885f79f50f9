// A seeded site and edits to it. Editing never builds: test/pipeline/rebuilds/clean-build.ts says what a build must give.
// To cover a feature, add its edits to a table in test/pipeline/rebuilds/edits/ and its reads to random-liquid.ts.
import { posix } from 'node:path';
import fs from 'fs-extra';
import type { BuildOptions } from '../../src/index.js';
import { BODY_EDITS } from '../pipeline/rebuilds/edits/bodies.js';
import { CONFIG_EDITS } from '../pipeline/rebuilds/edits/config.js';
import { CONTENT_EDITS } from '../pipeline/rebuilds/edits/content.js';
import { FEATURE_EDITS } from '../pipeline/rebuilds/edits/features.js';
import { BUILD_EDITS, FAULTS } from '../pipeline/rebuilds/edits/mishaps.js';
import { TEMPLATE_EDITS } from '../pipeline/rebuilds/edits/templates.js';
import { liquid } from '../pipeline/rebuilds/random-liquid.js';
import * as text from '../pipeline/rebuilds/random-text.js';
import { Random } from '../pipeline/rebuilds/random.js';
import { ROOT, TestSite } from './site.js';

/** The tables of edits, each with its share of all edits. */
const GROUPS = {
  content: { share: 12, edits: CONTENT_EDITS },
  bodies: { share: 3, edits: BODY_EDITS },
  features: { share: 8, edits: FEATURE_EDITS },
  templates: { share: 5, edits: TEMPLATE_EDITS },
  config: { share: 3, edits: CONFIG_EDITS },
  faults: { share: 1, edits: FAULTS },
  build: { share: 3, edits: BUILD_EDITS },
};

export type EditGroup = keyof typeof GROUPS;

/** What can be changed while watching. */
export const SOURCE_GROUPS: EditGroup[] = ['content', 'bodies', 'features', 'templates', 'config', 'faults'];

export interface PageModel {
  matter: Record<string, unknown>;
  blocks: string[];
  /** Opens the front matter, and so moves its keys down a line. */
  comment?: boolean;
}

type Model = Record<string, any>;

/** A project in `dir`, which must not exist yet. Its parent folder is used too. Every output is below `public`. */
export class RandomSite extends TestSite {
  readonly random: Random;
  /** How it is to be built. */
  readonly options: BuildOptions = {};
  /** Each edit so far and the files that it touched, for the message of a failure. */
  readonly log: string[] = [];
  readonly #config: Model = { roots: [{ ...ROOT }], templates: ['templates', 'theme'] };
  readonly #pages = new Map<string, PageModel>();
  /** What each spoiled file held before. */
  readonly #spoiled = new Map<string, string | undefined>();

  constructor(dir: string, seed: number) {
    super(dir);
    this.random = new Random(seed);
    for (const folder of ['content', 'docs', 'templates', 'data']) fs.ensureDirSync(this.path(folder));
    this.changeConfig(() => {});
    this.save('plugin.js', text.plugin(this.random));
    for (const name of ['base', ...text.PARTIALS]) this.savePartial('theme', name);
    const start = ['add a page', 'add a page', 'write a layout', 'data'];
    for (let round = 0; round < 5; round++) for (const name of start) this.apply(name);
    this.apply('a table');
    for (const name of [...Object.keys(FEATURE_EDITS), 'fall back on the built-in theme']) {
      if (this.random.chance(0.35)) this.apply(name);
    }
    for (let count = 0; count < 15; count++) this.edit(['content', 'content', 'features', 'templates', 'config']);
  }

  /** Adds pages that no edit picks, so that a change is small beside the site and the menu is cut into blocks. */
  fill(): void {
    for (let count = 0; count < 55; count++) {
      this.write(`content/guide/filler-${count}.md`, '---\nlayout: false\n---\nFiller');
    }
  }

  /** Makes one edit from these groups, and returns its name. */
  edit(groups = Object.keys(GROUPS) as EditGroup[]): string {
    const group = this.random.pick(groups.flatMap((name) => Array(GROUPS[name].share).fill(GROUPS[name].edits)));
    const name = this.random.pick(Object.keys(group));
    this.apply(name);
    return name;
  }

  apply(name: string): void {
    this.log.push(`${name}:`);
    Object.values(GROUPS).find(({ edits }) => name in edits)!.edits[name]!(this);
  }

  /** Undoes the faults. Files that `failed` names are deleted, which ends the collisions that edits ran into. */
  mend(failed: readonly (string | undefined)[] = []): void {
    this.log.push('mend:');
    const spoiled = new Map(this.#spoiled);
    this.#spoiled.clear();
    for (const [path, content] of spoiled) {
      if (content === undefined) this.delete(path);
      else this.#put(path, content);
    }
    for (const path of failed) if (path && !spoiled.has(path) && this.sources().includes(path)) this.delete(path);
  }

  filesIn = (folder: string): string[] => this.list(folder).map((name) => `${folder}/${name}`);

  sources = (): string[] =>
    [...this.filesIn('content'), ...this.filesIn('docs')].filter((path) => !path.includes('/filler-'));

  /** The folders inside the sources. */
  folders = (): string[] => [...new Set(this.sources().map(posix.dirname))].filter((path) => path.includes('/'));

  newPath = (name: string): string =>
    `${this.random.chance(0.85) ? 'content' : 'docs'}/${this.random.pick(text.FOLDERS)}${name}`;

  save(path: string, content: string | Buffer): void {
    this.#forget(path);
    this.#put(path, content);
  }

  savePage(path: string, page: PageModel): void {
    const lines = Object.entries(page.matter).filter(([, value]) => value !== undefined);
    const matter = lines.map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`).join('');
    this.save(path, `---\n${page.comment ? '# Note\n' : ''}${matter}---\n${page.blocks.join('\n\n')}\n`);
    this.#pages.set(path, page);
  }

  /** A partial may use only those after it, so that none uses itself. */
  savePartial(folder: string, name: string): void {
    const reads = liquid(this.random, this.sources(), text.PARTIALS.slice(text.PARTIALS.indexOf(name) + 1));
    this.save(`${folder}/${name}.liquid`, name === 'base' ? `${reads}\n{{ content }}` : reads);
  }

  /** Changes some page, and saves it unless `change` has moved or spoiled it. */
  changePage(change: (page: PageModel, path: string) => unknown): void {
    const path = this.random.pick([...this.#pages.keys()].filter((known) => !this.#spoiled.has(known)));
    if (!path) return;
    const page = this.#pages.get(path)!;
    change(page, path);
    if (this.#pages.has(path) && !this.#spoiled.has(path)) this.savePage(path, page);
  }

  changeConfig(change: (config: Model) => unknown): void {
    change(this.#config);
    const settings = JSON.stringify(this.#config, null, 2);
    this.save(
      'publish.config.ts',
      `import mine from './plugin.js';\nexport default { plugins: [mine], ...${settings} };`,
    );
  }

  spoil(path: string, content: string): void {
    if (!this.#spoiled.has(path)) this.#spoiled.set(path, this.exists(path) ? this.read(path) : undefined);
    this.#put(path, content);
  }

  delete = (path: string): void => {
    this.#note(`-${path}`);
    this.#forget(path);
    this.remove(path);
  };

  /** Moves a file or a folder, unless something is in the way. */
  move(from: string, to: string): void {
    const isRespelling = from.toLowerCase() === to.toLowerCase();
    const isTaken = isRespelling
      ? fs.readdirSync(this.path(posix.dirname(to))).includes(posix.basename(to))
      : this.exists(to);
    if (isTaken || to.startsWith(`${from}/`)) return;
    this.#note(`${from} -> ${to}`);
    fs.ensureDirSync(this.path(posix.dirname(to)));
    fs.renameSync(this.path(from), this.path(to));
    for (const table of [this.#pages, this.#spoiled] as Map<string, unknown>[]) {
      for (const path of below(table, from)) {
        table.set(to + path.slice(from.length), table.get(path));
        table.delete(path);
      }
    }
  }

  #put(path: string, content: string | Buffer): void {
    this.#note(path);
    this.write(path, content);
  }

  #forget(top: string): void {
    for (const table of [this.#pages, this.#spoiled]) for (const path of below(table, top)) table.delete(path);
  }

  #note(change: string): void {
    if (this.log.length > 0) this.log[this.log.length - 1] += ` ${change}`;
  }
}

const below = (table: Map<string, unknown>, top: string) =>
  [...table.keys()].filter((path) => `${path}/`.startsWith(`${top}/`));
