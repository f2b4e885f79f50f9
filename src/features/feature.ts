import type { ConfigExtension } from '../config/schema.js';
import type { RenderExtension } from '../render/extension.js';
import type { RoutingExtension } from '../site/route-site.js';

/** All that a feature can add, by the layer that calls it. Every part is optional. */
export interface Feature extends ConfigExtension, Omit<RoutingExtension, 'markdown'>, RenderExtension {}
