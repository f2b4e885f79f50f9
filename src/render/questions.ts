import { portablePath } from '../config/paths.js';
import { PubmapError } from '../diagnostics/diagnostic.js';
import { linkHint } from '../site/link-hints.js';
import { findUrl, resolveRelative, resolveRooted } from '../site/links.js';
import { feedEntries } from '../site/listings.js';
import { Menu } from '../site/menu.js';
import type { Site } from '../site/site.js';
import type { Snapshot } from '../site/snapshot.js';
import { findTemplate } from '../sources/templates.js';
import { fieldOf, isFields, type Value } from '../text/values.js';
import type { Bodies } from './bodies.js';
import { fieldOfPage, fieldOfPaging, firstOf } from './fields.js';
import type { Hooks } from './hooks.js';

/** What questions are answered from. */
export interface World {
  site: Site;
  snapshot: Snapshot;
  bodies: Bodies;
  hooks: Hooks;
}

export interface Question<T> {
  /** Must depend on nothing but the world and the two arguments. */
  answer(world: World, a: string, b: string): T;
  /** The part of the answer that counts, if not all of its JSON. */
  gist?(answer: T): unknown;
  /** For a costly answer, something cheap without whose change it cannot change. */
  basis?(world: World, a: string): string;
  /** Why a job runs when the answer has changed. */
  change(a: string, b: string): string;
}

const question = <T>(definition: Question<T>) => definition;

/** `path` is a JSON list of keys, of which the first is `site` or `data`. */
function valueAt({ snapshot }: World, path: string): Value | undefined {
  const keys = JSON.parse(path) as string[];
  // The fault has been reported. What needs the data fails with it, and keeps its last output.
  if (keys[0] === 'data' && snapshot.failedData.includes(keys[1]!)) throw new PubmapError();
  return keys.reduce<Value | undefined>(fieldOf, { site: snapshot.settings.site, data: snapshot.data });
}

/** What is inside an object is asked for key by key. */
const outline = (value: Value | undefined): unknown =>
  Array.isArray(value) ? value.map(outline) : isFields(value) ? {} : value;

const dotted = (path: string) => (JSON.parse(path) as string[]).join('.');

/** Everything that a job can learn of the site. */
export const QUESTIONS = {
  field: question({
    answer({ site }, id, key) {
      const page = site.routes.get(id)?.page;
      return page && fieldOfPage(page, key);
    },
    change: (id, key) => `"${key}" of ${id} changed`,
  }),
  paging: question({
    answer({ site }, id, key) {
      const page = site.routes.get(id)?.page;
      return page && fieldOfPaging(page, key);
    },
    change: () => 'the paging of its listing changed',
  }),
  listing: question({
    answer: ({ site }, id) => site.routes.get(id)?.listing,
    change: (id) => `${id} belongs to another page`,
  }),
  entries: question({
    answer({ site }, id) {
      const page = site.routes.get(id)?.page;
      return page ? feedEntries(page) : [];
    },
    change: (id) => `the newest pages below ${id} changed`,
  }),
  trail: question({
    answer({ site }, id) {
      const page = site.routes.get(id)?.page;
      const menu = page && Menu.of(page.route.root);
      return menu && { isSmall: menu.isSmall, blocks: menu.trail(firstOf(page)), first: firstOf(page) };
    },
    change: () => 'its place in the menu changed',
  }),
  menu: question({
    // `place` is the number of a block, a space and a folder.
    answer({ site }, name, place) {
      const root = site.rootNamed(name);
      return root && Menu.of(root).block(place.slice(place.indexOf(' ') + 1), parseInt(place));
    },
    gist: (block) => [
      block,
      block?.before?.route,
      block?.after?.route,
      block?.entries.map(({ page }) => [page.route, page.name]),
    ],
    change: () => 'the menu changed',
  }),
  asset: question({
    answer: ({ site }, name, asset) => site.rootNamed(name)?.themeAssets.get(asset),
    change: (_, asset) => `"${asset}" changed`,
  }),
  route: question({
    answer: ({ site }, id) => site.routes.get(id),
    change: (id) => `${id} moved or went`,
  }),
  source: question({
    answer: ({ site }, id) => site.routes.get(id),
    gist: (route) => [
      route?.source?.id,
      route?.source?.sha256,
      route?.page?.version,
      route?.page?.matter,
      route?.lastmod,
    ],
    change: (id) => `the content of ${id} changed`,
  }),
  excerpt: question({
    answer({ site, bodies }, id) {
      const route = site.routes.get(id);
      return route && bodies.fixedExcerpt(route);
    },
    basis({ site, snapshot, hooks }, id) {
      const { source, page } = site.routes.get(id) ?? {};
      return [source?.id, source?.sha256, page?.matter.liquid, hooks.version('markdown'), snapshot.settings.markdown]
        .map((part) => JSON.stringify(part))
        .join();
    },
    change: (id) => `the excerpt of ${id} changed`,
  }),
  list: question({
    answer({ site }, name, list) {
      const root = site.rootNamed(name);
      if (!root) return [];
      return list === 'taxonomies' || list === 'feeds' ? root[list] : site.pagesOf(root).items;
    },
    change: (name, list) => `the list of ${list} in ${name} changed`,
  }),
  home: question({
    answer: ({ site }, name) => site.rootNamed(name)?.bySource.get(''),
    change: (name) => `the home page of ${name} changed`,
  }),
  rooted: question({
    answer({ site }, name, path) {
      const root = site.rootNamed(name);
      return root && resolveRooted(site, root, path);
    },
    change: (_, path) => `the target of "${path}" changed`,
  }),
  relative: question({
    answer({ site }, id, path) {
      const from = site.routes.get(id);
      return from && resolveRelative(site, from, path);
    },
    change: (_, path) => `the target of "${path}" changed`,
  }),
  url: question({
    answer: ({ site }, base, path) => findUrl(site, base, path, true),
    change: (_, path) => `the target of "${path}" changed`,
  }),
  hint: question({
    answer({ site }, id, path) {
      const from = site.routes.get(id);
      return from && linkHint(site, from, path);
    },
    change: (_, path) => `the advice for the broken link "${path}" changed`,
  }),
  template: question({
    answer: ({ snapshot }, _, name) => findTemplate(snapshot.templates, name),
    gist: (template) => template?.digest,
    change: (_, name) => `the template "${name}" changed`,
  }),
  value: question({
    answer: valueAt,
    gist: outline,
    change: (path) => `${dotted(path)} changed`,
  }),
  keys: question({
    answer: (world, path) => Object.keys(valueAt(world, path) ?? {}),
    change: (path) => `the keys of ${dotted(path)} changed`,
  }),
  config: question({
    answer: ({ snapshot: { settings } }) => [
      settings.timezone,
      settings.markdown,
      settings.roots.map(({ name, url, links, urlStyle, defaults, taxonomies, source }) => [
        [name, url, links, urlStyle, defaults, taxonomies],
        portablePath(settings.dir, source),
      ]),
    ],
    change: () => 'the config changed',
  }),
  code: question({
    answer: ({ hooks }, part) => hooks.version(part),
    change: () => 'the code of a plugin changed',
  }),
  clock: question({
    answer: ({ snapshot }) => snapshot.buildId,
    change: () => 'it reads the clock, or its source changed while it was read',
  }),
};

export type Kind = keyof typeof QUESTIONS;
export type Answer<K extends Kind> = ReturnType<(typeof QUESTIONS)[K]['answer']>;
