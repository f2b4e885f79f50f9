// Every feature, a line each. See "Add a feature" in docs/architecture.md.

export { attributes } from './attributes/index.js';
export { callouts } from './callouts/index.js';
export { cjk } from './cjk/index.js';
export { definitions } from './definitions/index.js';
export { diagrams } from './diagrams/index.js';
export { emoji } from './emoji/index.js';
export { feeds } from './feeds/index.js';
export { fingerprints } from './fingerprints/index.js';
export { headingIds } from './heading-ids/index.js';
export { hosts } from './hosts/index.js';
export { math } from './math/index.js';
export { menu } from './menu/index.js';
export { paging } from './paging/index.js';
export { pluginOutputs } from './plugin-outputs/index.js';
export { redirects } from './redirects/index.js';
export { schedule } from './schedule/index.js';
export { shortcodes } from './shortcodes/index.js';
export { sitemaps } from './sitemaps/index.js';
export { snippets } from './snippets/index.js';
export { tabs } from './tabs/index.js';
export { taxonomies } from './taxonomies/index.js';
export { theme } from './theme/index.js';
export { typography } from './typography/index.js';
export { wikilinks } from './wikilinks/index.js';
