import { question } from '../../render/context.js';
import { asPage } from '../../site/page.js';
import type { Root } from '../../site/root.js';
import type { Site } from '../../site/site.js';
import { TreeMenu } from './tree-menu.js';
import { WrittenMenu } from './written-menu.js';

const written = new WeakMap<Root, WrittenMenu>();

/** Call it only once no route can move. */
export function writtenMenuOf(site: Site, root: Root): WrittenMenu | undefined {
  const { nav } = root.config;
  if (nav && !written.has(root)) written.set(root, new WrittenMenu(site, root, nav));
  return nav && written.get(root);
}

export const menuOf = (site: Site, root: Root): WrittenMenu | TreeMenu =>
  writtenMenuOf(site, root) ?? TreeMenu.of(site.in(root));

/** The way through the menu to a page. */
export const menuTrail = question({
  name: 'trail',
  takesId: true,
  answer({ site }, id) {
    const page = site.page(id);
    if (!page) return undefined;
    const [menu, first] = [menuOf(site, page.root), page.continues ?? page];
    return { isSmall: menu.isSmall, blocks: menu.trail(first), first };
  },
  significantPart: (trail) => trail && [trail.isSmall, trail.blocks, trail.first.summarise()],
  change: () => 'its place in the menu changed',
});

/** `place` is the number of a block, a space and a folder. */
export const menuBlock = question({
  name: 'menu',
  answer({ site }, place, rootName) {
    const root = site.rootNamed(rootName);
    return root && menuOf(site, root).block(place.slice(place.indexOf(' ') + 1), parseInt(place));
  },
  significantPart: (block) => [block, block?.entries.map(({ page }) => asPage(page)?.name)],
  change: () => 'the menu changed',
});
