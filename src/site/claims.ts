import { sep } from 'node:path';
import { realPath } from '../config/paths.js';
import { Uri } from '../location/index.js';
import type { Root } from './root.js';
import type { Route } from './route.js';

/** Who has which file and URL. Case is folded, so that a site that builds here also does on macOS and Windows. */
export class Claims {
  readonly #files = new Map<string, Route>();
  readonly #folders = new Map<string, Route>();
  readonly #urls = new Map<string, Route>();
  readonly #outputs: Map<Root, string>;

  constructor(roots: Root[]) {
    this.#outputs = new Map(roots.map((root) => [root, `${realPath(root.config.output).replaceAll(sep, '/')}/`]));
  }

  #fileKey(route: Route): string {
    return (this.#outputs.get(route.root)! + route.path).toLowerCase();
  }

  rivalOf(route: Route): Route | undefined {
    const file = this.#fileKey(route);
    let rival = this.#files.get(file) ?? this.#folders.get(file) ?? this.#urls.get(urlKey(route));
    for (let folder = parentOf(file); !rival && folder && !this.#folders.has(folder); folder = parentOf(folder)) {
      rival = this.#files.get(folder);
    }
    return rival;
  }

  add(route: Route): void {
    const file = this.#fileKey(route);
    this.#files.set(file, route);
    this.#urls.set(urlKey(route), route);
    for (let folder = parentOf(file); folder && !this.#folders.has(folder); folder = parentOf(folder)) {
      this.#folders.set(folder, route);
    }
  }
}

const parentOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

const urlKey = ({ url }: Route) => Uri.decode(url).toLowerCase();
