import { onOff } from '../../config/schema.js';
import type { Feature } from '../feature.js';

/** Curled quotes, dashes and ellipses. */
export const typography: Feature = {
  config: { markdown: { typography: onOff } },
  markdown: { key: 'typography', parser: { smartPunctuation: true } },
};
