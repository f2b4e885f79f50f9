import { createHash } from 'node:crypto';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import fs from 'fs-extra';
import { expect, onTestFinished } from 'vitest';
import { build, type BuildOptions, type Manifest, type UserConfig } from '../../src/index.js';

export type Files = Record<string, string | Uint8Array>;

/** Keys to put over the default config, or the whole text of `publish.config.ts`, which gets the built-in theme. */
export type SiteConfig = (Partial<UserConfig> & { builtInTheme?: boolean }) | string;

/** Layouts that add no file and read few other pages, so that counts do not depend on the built-in theme. */
export const PLAIN_THEME = fileURLToPath(new URL('../fixtures/plain-theme', import.meta.url));

/** The default root. Spread it to change one key: `{ roots: [{ ...ROOT, urlStyle: 'file' }] }`. */
export const ROOT = { source: 'content', output: 'public', url: 'https://example.org/' };

/** A real project on disk. Paths are relative to it, with `/`. Only `build` needs awaiting. */
export class TestSite {
  constructor(readonly dir: string) {}

  path = (path = '.'): string => resolve(this.dir, path);

  write = (path: string, content: Files[string]): void => fs.outputFileSync(this.path(path), content);

  remove = (path: string): void => fs.removeSync(this.path(path));

  rename = (from: string, to: string): void => fs.moveSync(this.path(from), this.path(to), { overwrite: true });

  /** In the order of `ln -s`: `target` is stored as written, so it is relative to the link's folder. */
  symlink = (target: string, link: string): void => {
    fs.ensureDirSync(dirname(this.path(link)));
    fs.symlinkSync(target, this.path(link));
  };

  configure = (config: SiteConfig): void => {
    if (typeof config === 'string') return this.write('publish.config.ts', config);
    const { builtInTheme, templates = ['templates'], ...keys } = config;
    const whole = { roots: [ROOT], ...keys, templates: builtInTheme ? templates : [...templates, PLAIN_THEME] };
    this.write('publish.config.ts', `export default ${JSON.stringify(whole, null, 2)};\n`);
  };

  build = (options: BuildOptions = {}) => build(this.dir, options);

  read = (path: string): string => fs.readFileSync(this.path(path), 'utf8');

  exists = (path: string): boolean => fs.existsSync(this.path(path));

  /** Every file and symlink below `folder`, relative to it and sorted. */
  list = (folder = 'public'): string[] => (this.exists(folder) ? filesBelow(this.path(folder)).sort() : []);

  manifest = (path = 'publish-manifest.json'): Manifest => JSON.parse(this.read(path));

  /** The outputs hold the manifest's files, each with its size and digest, and no others. */
  expectManifestMatchesDisk = (path = 'publish-manifest.json'): void => {
    const { roots, files } = this.manifest(path);
    const outputs = new Map(roots.map(({ name, output }) => [name, resolve(dirname(this.path(path)), output)]));
    const listed = files.map((file) => [join(outputs.get(file.root)!, file.path), `${file.size} ${file.sha256}`]);
    const found = [...outputs.values()].flatMap((output) =>
      this.list(output).map((name) => {
        const bytes = fs.readFileSync(join(output, name));
        return [join(output, name), `${bytes.length} ${createHash('sha256').update(bytes).digest('hex')}`];
      }),
    );
    expect(Object.fromEntries(found)).toEqual(Object.fromEntries(listed));
    expect(new Map(listed as [string, string][]).size, 'each file is listed once').toBe(files.length);
  };
}

function filesBelow(folder: string): string[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? filesBelow(join(folder, entry.name)).map((name) => `${entry.name}/${name}`) : entry.name,
    );
}

/** Makes a project that is removed after the test. So is its parent, so `../outside` is a safe place for files. */
export async function siteWith(files: Files = {}, config: SiteConfig = {}): Promise<TestSite> {
  const top = await fs.realpath(await fs.mkdtemp(join(tmpdir(), 'pubmap-test-')));
  onTestFinished(() => fs.remove(top));
  const site = new TestSite(join(top, 'project'));
  site.configure(config);
  if (typeof config !== 'string' && !config.roots) await fs.ensureDir(site.path(ROOT.source));
  for (const [path, content] of Object.entries(files)) site.write(path, content);
  return site;
}
