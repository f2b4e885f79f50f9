import type { Route } from './route.js';

/** Makes room first, since an array that is written far past its end turns into a slow table. */
function put(claims: (Route | undefined)[], at: number, route: Route): void {
  while (claims.length < at) claims.push(undefined);
  claims[at] = route;
}

/** Who has which file and URL. Case is folded, so that a site that builds here also does on macOS and Windows. */
export class Claims {
  readonly #files: (Route | undefined)[] = [];
  readonly #folders: (Route | undefined)[] = [];
  readonly #urls: (Route | undefined)[] = [];

  rivalOf({ address: { fileKey, urlKey } }: Route): Route | undefined {
    let rival = this.#files[fileKey.number] ?? this.#folders[fileKey.number] ?? this.#urls[urlKey];
    for (let folder = fileKey.parent; !rival && folder && !this.#folders[folder.number]; folder = folder.parent) {
      rival = this.#files[folder.number];
    }
    return rival;
  }

  /** Its folders stay claimed. */
  release({ address: { fileKey, urlKey } }: Route): void {
    this.#files[fileKey.number] = this.#urls[urlKey] = undefined;
  }

  add(route: Route): void {
    const { fileKey, urlKey } = route.address;
    put(this.#files, fileKey.number, route);
    put(this.#urls, urlKey, route);
    for (let folder = fileKey.parent; folder && !this.#folders[folder.number]; folder = folder.parent) {
      put(this.#folders, folder.number, route);
    }
  }
}
