import { portablePath } from '../config/paths.js';
import type { Settings } from '../config/types.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { SourceFile } from '../sources/source.js';
import { Claims } from './claims.js';
import { PageList } from './page.js';
import { Root } from './root.js';
import type { Route } from './route.js';

/** A message about one of some keys in a file. Routing holds no text, so the line is looked up afterwards. */
export interface RoutingDiagnostic extends Diagnostic {
  keys?: string[];
}

/** Every location of a build. Routing fills it; after that it is only read. */
export class Site {
  readonly roots: Root[];
  readonly routes = new Map<string, Route>();
  readonly diagnostics: RoutingDiagnostic[] = [];
  /** URLs that are gone on purpose. */
  readonly gone: string[] = [];
  readonly #claims: Claims;
  readonly #lists = new Map<Root, PageList>();

  constructor(readonly settings: Settings) {
    this.roots = settings.roots.map((config) => new Root(config));
    this.#claims = new Claims(this.roots);
  }

  /** Adds a route, or reports what already has its file or URL. */
  add(route: Route): void {
    const rival = this.#claims.rivalOf(route);
    if (rival) return void this.diagnostics.push(this.#collision(rival, route));
    this.#claims.add(route);
    this.routes.set(route.id, route);
    route.root.byOutput.set(route.path, route);
  }

  /** Whether a generated file may go here: a source always wins over one. */
  hasRoomFor(route: Route): boolean {
    return this.rivalOf(route) === undefined;
  }

  addIfRoom(route: Route): void {
    if (this.hasRoomFor(route)) this.add(route);
  }

  rivalOf(route: Route): Route | undefined {
    return this.#claims.rivalOf(route);
  }

  rootNamed(name: string): Root | undefined {
    return this.roots.find((root) => root.name === name);
  }

  pagesOf(root: Root): PageList {
    if (!this.#lists.has(root)) this.#lists.set(root, new PageList([...root.pages]));
    return this.#lists.get(root)!;
  }

  /** A source's name in messages. */
  label(source: SourceFile): string {
    return portablePath(this.settings.dir, source.file);
  }

  get configLabel(): string | undefined {
    return this.settings.file && portablePath(this.settings.dir, this.settings.file);
  }

  #collision(first: Route, second: Route): RoutingDiagnostic {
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
      keys:
        second.kind === 'redirect' ? ['aliases', 'redirect_from', 'redirects'] : ['permalink', 'url', 'path', 'slug'],
      hint: 'Rename or remove one, or give it another place. Nothing was written.',
    };
  }
}
