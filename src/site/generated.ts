import { filePlace } from './place.js';
import type { Root } from './root.js';
import { Route } from './route.js';
import type { Site } from './site.js';

/** Adds a file that Pubmap makes up, unless a source has its place. */
export function addGenerated(site: Site, root: Root, path: string, text: string): Route {
  const route = new Route(root, filePlace(path), 'generated', 'text');
  route.text = text;
  route.origin = `the generated ${path}`;
  site.addIfRoom(route);
  return route;
}
