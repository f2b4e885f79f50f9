import { portablePath } from '../config/paths.js';
import type { Plugin, Settings } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { lazy } from '../runtime/libraries.js';
import type { FrontMatterKeys } from '../sources/page-fields.js';
import type { Source, SourceFile } from '../sources/source.js';
import { Claims } from './claims.js';
import { asPage, Page, PageList } from './page.js';
import { Root } from './root.js';
import { type Route, textRoute } from './route.js';
import type { Snapshot } from './snapshot.js';
import { PLACE_KEYS } from './unrouted-page.js';

/** A message about one of some keys in a file. Routing holds no text, so the line is looked up afterwards. */
export interface RoutingDiagnostic extends Diagnostic {
  keys?: readonly string[];
}

/** How the roots that were made of one stand in for each other. */
export interface Variants {
  /** Where to look, in order, for a path in the source of `root`. The link is in `from`, or else means just that file. */
  places(root: Root, path: string, from: Root | undefined): [Root, string][];
  /** One root for each of the config's, as a page of `from` sees the site. */
  rootsSeenFrom(from: Root): Root[];
}

/** What routing found in one root. */
export class RootIndex {
  /** The route of each source path, and of each source folder (as `path/`) that has a page. */
  readonly bySource: Map<string, Route>;
  readonly byOutput: Map<string, Route>;
  /** The source paths of the pages and files that are left out. */
  readonly drafts: Set<string>;
  /** The pages that lists show. */
  readonly pages: Page[];
  /** The same pages in the order of lists. Call it only once they are all known. */
  readonly sortedPages: () => readonly Page[] = lazy(() => new PageList([...this.pages]).items);

  /** With `earlier`, it takes over that one's tables, but nothing that was worked out from them. */
  constructor(earlier?: RootIndex) {
    this.bySource = earlier?.bySource ?? new Map();
    this.byOutput = earlier?.byOutput ?? new Map();
    this.drafts = earlier?.drafts ?? new Set();
    this.pages = earlier?.pages ?? [];
  }

  /** The page of a source folder, which is empty or ends in a slash. */
  pageOfFolder(folder: string): Page | undefined {
    return asPage(this.bySource.get(folder));
  }
}

/** Every location of a build. Routing fills it; jobs only read it. */
export class Site {
  readonly settings: Settings;
  readonly roots: Root[];
  readonly diagnostics: RoutingDiagnostic[] = [];
  /** URLs that are gone on purpose. */
  readonly gone: string[] = [];
  /** The sources whose bytes routing depends on. Of any other, it depends on the facts alone. */
  readonly readWhole = new Set<Source>();
  /** Digests of what routing took from outside the snapshot, such as a plugin's answers. */
  readonly outsideInputs: string[] = [];
  /** The next time, in milliseconds, at which routing would come out otherwise. */
  nextChange = Infinity;
  variants: Variants | undefined;
  /** Counts each look at the routes, so that routing can tell which features took none. */
  looks = 0;
  readonly #routes = new Map<string, Route>();
  readonly #claims = new Claims();
  readonly #indexes: Map<Root, RootIndex>;

  constructor(
    readonly snapshot: Snapshot,
    readonly plugins: readonly Plugin[],
    readonly frontMatterKeys: FrontMatterKeys,
    /** Routes another snapshot with the same plugins and features. */
    readonly routeOther: (snapshot: Snapshot) => Site,
  ) {
    this.settings = snapshot.settings;
    this.roots = this.settings.roots.map((config) => new Root(config, this.settings.roots));
    this.#indexes = new Map(this.roots.map((root) => [root, new RootIndex()]));
  }

  get routes(): Map<string, Route> {
    this.looks++;
    return this.#routes;
  }

  in(root: Root): RootIndex {
    this.looks++;
    return this.#indexes.get(root)!;
  }

  rootNamed(name: string): Root | undefined {
    return this.roots.find((root) => root.name === name);
  }

  placesOf(root: Root, path: string, from: Root | undefined): [Root, string][] {
    return this.variants?.places(root, path, from) ?? [[root, path]];
  }

  page(id: string): Page | undefined {
    return asPage(this.routes.get(id));
  }

  /** Every page so far, the generated ones too. */
  allPages(): Page[] {
    const pages: Page[] = [];
    for (const route of this.routes.values()) if (route instanceof Page) pages.push(route);
    return pages;
  }

  /** Adds a route, or reports a collision with what already has its file or URL, and gives `false`. */
  add(route: Route): boolean {
    const rival = this.#claims.rivalOf(route);
    if (rival) {
      const found = this.collision(rival, route);
      const hint = 'The second is left out. Rename or remove one, or give it another place.';
      this.diagnostics.push(this.settings.collisions === 'warn' ? { ...found, severity: 'warning', hint } : found);
      return false;
    }
    this.#claims.add(route);
    this.replace(route);
    return true;
  }

  /** Adds a generated file, unless its place is taken: what the author wrote always wins. */
  addIfRoom(route: Route): void {
    if (!this.rivalOf(route)) this.add(route);
  }

  /** Adds a generated file whose text is known, if there is room. Returns its route either way. */
  addText(root: Root, path: string, text: string): Route {
    const route = textRoute(root, path, text);
    this.addIfRoom(route);
    return route;
  }

  /** Puts a route in the place of the one with the same root and path. */
  replace(route: Route): void {
    this.routes.set(route.id, route);
    this.in(route.root).byOutput.set(route.path, route);
  }

  /** Takes a route out. Its place stays claimed. */
  remove(route: Route): void {
    this.routes.delete(route.id);
    this.in(route.root).byOutput.delete(route.path);
  }

  /** Lets a source be routed again, into the place of `old` if it had one. */
  reopen(root: Root, old: Page | undefined): void {
    const index = new RootIndex(this.in(root));
    this.#indexes.set(root, index);
    if (!old) return;
    this.#claims.release(old);
    old.siblings?.remove(old);
    index.pages.splice(index.pages.indexOf(old), 1);
  }

  rivalOf(route: Route): Route | undefined {
    return this.#claims.rivalOf(route);
  }

  /** Routing must get a source's digest here, so that an edit to its body routes the site again. */
  digestOf(source: Source): string {
    this.readWhole.add(source);
    return source.sha256;
  }

  /** Turns a fault in `work` into a message at one of `keys` in the source, or with none, in the config. */
  reporting(source: Source | undefined, keys: readonly string[], work: () => void): void {
    try {
      work();
    } catch (thrown) {
      const file = source ? this.label(source) : this.configLabel;
      for (const found of diagnosticsOf(thrown, file)) this.diagnostics.push({ ...found, keys });
    }
  }

  /** A source's name in messages. */
  label(source: SourceFile): string {
    return portablePath(this.settings.dir, source.file);
  }

  get configLabel(): string | undefined {
    return this.settings.file && portablePath(this.settings.dir, this.settings.file);
  }

  collision(first: Route, second: Route): RoutingDiagnostic {
    const describe = ({ origin, source }: Route) => [origin, source && this.label(source)].filter(Boolean).join(' ');
    const outputOf = ({ location }: Route) => portablePath(this.settings.dir, location.path);
    const [a, b] = [outputOf(first), outputOf(second)];
    let clash = `need both a file and a folder at one place, for "${a}" and "${b}"`;
    if (a === b) clash = `both claim the file "${a}"`;
    else if (first.url === second.url) clash = `both claim the URL ${first.url}`;
    else if (a.toLowerCase() === b.toLowerCase() || first.url.toLowerCase() === second.url.toLowerCase()) {
      clash = `claim "${a}" and "${b}", which differ only in case`;
    }
    return {
      severity: 'error',
      code: 'collision',
      message: `${describe(first)} and ${describe(second)} ${clash}`,
      file: second.source ? this.label(second.source) : this.configLabel,
      keys: second.originKeys ?? [...PLACE_KEYS, 'slug'],
      hint: 'Rename or remove one, or give it another place. Nothing was written.',
    };
  }
}
