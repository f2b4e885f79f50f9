import type { Feature } from '../feature.js';
import { menuBlock, menuTrail } from './menu.js';

/** `nav` in templates: the folder tree of a root, as a menu. */
export const menu: Feature = {
  questions: [menuTrail, menuBlock],
  liquid: () => import('./liquid.js'),
};
