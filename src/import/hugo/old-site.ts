import { posix } from 'node:path';
import { orNothing } from '../../runtime/or-nothing.js';
import { isSkippedName } from '../../sources/skipped.js';
import { type Fields, merged } from '../../text/values.js';
import { asFields, asList, asText, asTexts, type Project } from '../project.js';
import { at, inLanguage, isOn, lowerKeys, readSettings } from './settings.js';
import { type Versions, versionsOf } from './version.js';

/** A folder of the project, and where Hugo sees it below `content` or `static`. */
export interface Mount {
  source: string;
  /** Empty, or ending in a slash. */
  below: string;
  exclude: string[];
}

export interface OldPage {
  /** Below its mount, and without its language's code. */
  path: string;
  mount: Mount;
  /** With its keys in lower case. */
  matter: Fields;
  body: string;
  hasMatter: boolean;
  /** As it is on disk, below its mount. */
  file: string;
}

const tidy = (path: string) => posix.normalize(path.replaceAll('\\', '/')).replace(/(?<=.)\/$/, '');

const suffixOf = (path: string) => /\.([\w-]+)\.\w+$/.exec(path)?.[1]?.toLowerCase();

/** A Hugo project: its settings, its themes, and the files that those put in place. */
export class OldSite {
  readonly settings: Fields;
  readonly language: string;
  readonly otherLanguages: string[];
  /** Whether a page has the language's code in its name. */
  namesLanguage = false;
  /** The folders of the themes and modules that are in the project. */
  readonly themes: string[] = [];
  readonly missingThemes: string[] = [];
  /** Files that are mounted one by one. */
  readonly mountedFiles = new Set<string>();
  readonly content: Mount[];
  readonly pages: OldPage[];
  /** The file of each layout, by its path below `layouts`. The project's own come before a theme's. */
  readonly layouts = new Map<string, string>();
  readonly versions: Versions;
  readonly #settingsOf = new Map<string, Fields>();

  /** The project as one of its languages sees it. `shared` are the content folders of the default one. */
  constructor(
    readonly project: Project,
    language?: string,
    shared: string[] = [],
  ) {
    const own = inLanguage(readSettings(project), language);
    this.language = own.language;
    this.otherLanguages = own.others;
    this.#settingsOf.set('.', own.settings);
    this.#findThemes(own.settings, asText(own.settings.themesdir) ?? 'themes');
    this.settings = this.themes.reduce((settings, theme) => {
      const { params = {}, outputformats = {}, mediatypes = {} } = this.#settingsOf.get(theme)!;
      return merged({ params, outputformats, mediatypes }, settings);
    }, own.settings);
    this.content = this.mounts('content');
    this.pages = this.content.flatMap((mount) =>
      this.filesOf(mount)
        .filter((path) => /\.(md|markdown|html)$/i.test(path))
        .flatMap((written) => {
          const suffix = suffixOf(written);
          if (this.otherLanguages.includes(suffix!)) return [];
          // In a folder that languages share, a name with no code is the default's.
          if (suffix !== this.language && shared.includes(mount.source)) return [];
          const path = suffix === this.language ? written.replace(/\.[\w-]+(?=\.\w+$)/, '') : written;
          this.namesLanguage ||= path !== written;
          const { matter, body, hasMatter } = project.page(posix.join(mount.source, written));
          return { path, mount, matter: asFields(lowerKeys(matter)), body, hasMatter, file: written };
        }),
    );
    for (const { source, below } of this.mounts('layouts').reverse()) {
      for (const path of project.files(source)) this.layouts.set(below + path, posix.join(source, path));
    }
    this.versions = versionsOf(project, this.settings, this.themes, this.layouts);
  }

  #findThemes(settings: Fields, themesDir: string): void {
    const imports = asList(at(settings, 'module.imports')).map(asFields);
    for (const name of [...asTexts(settings.theme), ...imports.flatMap(({ path }) => asTexts(path))]) {
      const places = [posix.join(themesDir, name), `_vendor/${name}`, posix.join(themesDir, posix.basename(name))];
      // A submodule that was not checked out is an empty folder.
      const folder = places.map(tidy).find((place) => this.project.names(place).length > 0);
      if (!folder) this.missingThemes.push(name);
      if (!folder || this.#settingsOf.has(folder)) continue;
      const own = orNothing(() => readSettings(this.project, folder)) ?? {};
      this.#settingsOf.set(folder, own);
      this.themes.push(folder);
      this.#findThemes(own, themesDir);
    }
  }

  filesOf = ({ source }: Mount): string[] =>
    this.project.files(source).filter((path) => !path.split('/').some(isSkippedName));

  /** The folders that make up one of Hugo's components. Of two with the same file, the first wins. */
  mounts(component: 'content' | 'static' | 'layouts' | 'assets'): Mount[] {
    const all = [...this.#settingsOf].flatMap(([folder, settings]) => {
      const written = asList(at(settings, 'module.mounts'))
        .map(asFields)
        .filter(({ target }) => `${tidy(String(target))}/`.startsWith(`${component}/`));
      const key = { content: 'contentdir', static: 'staticdir', layouts: 'layoutdir', assets: 'assetdir' }[component];
      const usual = asTexts(settings[key] ?? component).reverse();
      const mounts: Fields[] = written.length > 0 ? written : usual.map((source) => ({ source, target: component }));
      return mounts.filter((mount) => this.#isInLanguage(mount)).map((mount) => mountOf(folder, mount));
    });
    for (const { source } of all) if (this.project.isFile(source)) this.mountedFiles.add(source);
    return all.filter(
      ({ source }, index) => this.project.isFolder(source) && all.findIndex((one) => one.source === source) === index,
    );
  }

  #isInLanguage(mount: Fields): boolean {
    const languages = asTexts(mount.lang ?? at(mount, 'sites.matrix.languages')).map((code) => code.toLowerCase());
    return languages.length === 0 || languages.some((code) => code === this.language || code.includes('*'));
  }

  /** The text of the first of these layouts that there is. */
  layout(...names: string[]): string | undefined {
    const file = names.map((name) => this.layouts.get(name)).find(Boolean);
    return file && orNothing(() => this.project.text(file));
  }

  /** Whether `disableKinds` leaves a kind of page on. */
  makes(kind: string): boolean {
    return !asTexts(this.settings.disablekinds).some((name) => name.toLowerCase() === kind);
  }
}

function mountOf(folder: string, mount: Fields): Mount {
  // To Hugo, two stars cross folders even beside other characters.
  const glob = (text: string) =>
    text
      .replace(/^\//, '')
      .replace(/\*\*(?=[^/])/, '**/*')
      .replaceAll('[!', '[^');
  const files = asTexts(mount.files);
  const wanted = [...asTexts(mount.includefiles), ...files.filter((text) => !text.startsWith('!'))];
  const unwanted = [...asTexts(mount.excludefiles), ...files.flatMap((text) => /^! ?(.*)/.exec(text)?.[1] ?? [])];
  return {
    source: tidy(posix.join(folder, String(mount.source))),
    below: `${tidy(String(mount.target))}/`.replace(/^[^/]*\//, ''),
    exclude: wanted.length > 0 ? ['**', ...wanted.map((text) => `!${glob(text)}`)] : unwanted.map(glob),
  };
}

/** A path as a glob that matches only itself. */
export const literal = (path: string): string => path.replace(/[\\*?[\]{}()!+@|]/g, '\\$&');

export const isBranch = ({ path }: OldPage): boolean => /(^|\/)_index\.\w+$/.test(path);

export const isDraft = ({ matter }: OldPage): boolean => isOn(matter.draft) || matter.published === false;

/** Whether a page's own keys leave it published. */
export const mayBePublished = (page: OldPage): boolean => !isDraft(page) && !isOn(page.matter.headless);

/** The name by which a config knows a listing. */
export const listingName = ({ path }: OldPage): string => posix.dirname(path);
