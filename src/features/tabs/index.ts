import { onOff } from '../../config/schema.js';
import { pageAssets } from '../../render/page-assets.js';
import type { Feature } from '../feature.js';
import { SCRIPT, STYLES } from './assets.js';
import { TAB_RULES } from './rules.js';

/** Groups of panels. The page holds them all under their labels, and a script makes tabs of them. */
export const tabs: Feature = {
  config: { markdown: { tabs: onOff } },
  markdown: {
    key: 'tabs',
    rules: TAB_RULES,
    hint: {
      name: 'tabs',
      signs: ['=== "', 'code-group', ':tabs', ': tabs', '<Tabs'],
      pattern: /^ {0,3}(?:=== "|:{3,} ?(?:code-group|tabs\b)|<Tabs[\s>])/m,
    },
  },
  ...pageAssets({
    name: 'tabs',
    key: 'tabs',
    sign: '<div class="tab-group">',
    files: () => ({ 'tabs.css': STYLES, 'tabs.js': SCRIPT }),
  }),
};
