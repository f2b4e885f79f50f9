import { type ConfigInput, loadConfigWith } from '../config/load.js';
import type { Config } from '../config/types.js';
import type { Feature } from '../features/feature.js';
import * as features from '../features/index.js';
import { frontMatterKeysOf } from '../site/route-site.js';
import { compareText } from '../text/order.js';

/** In the order of their names, whatever that of the lines in the list. */
export const FEATURES: readonly Feature[] = Object.entries<Feature>(features)
  .sort(([a], [b]) => compareText(a, b))
  .map(([, feature]) => feature);

export const FRONT_MATTER_KEYS = frontMatterKeysOf(FEATURES);

/** Finds, runs and checks a config, which may have the keys of every feature. */
export const loadConfig = (input?: ConfigInput, cwd?: string): Promise<Config> => loadConfigWith(FEATURES, input, cwd);
