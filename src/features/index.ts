// Every feature, a line each. See "Add a feature" in docs/architecture.md.

export { feeds } from './feeds/index.js';
export { fingerprints } from './fingerprints/index.js';
export { hosts } from './hosts/index.js';
export { menu } from './menu/index.js';
export { paging } from './paging/index.js';
export { pluginOutputs } from './plugin-outputs/index.js';
export { redirects } from './redirects/index.js';
export { schedule } from './schedule/index.js';
export { sitemaps } from './sitemaps/index.js';
export { taxonomies } from './taxonomies/index.js';
export { theme } from './theme/index.js';
