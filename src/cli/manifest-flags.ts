import { CONFIG_FLAG } from './project.js';

/** For the commands that work from the last build. */
export const MANIFEST_FLAGS = {
  ...CONFIG_FLAG,
  '--manifest <path>': 'The manifest (default: the config’s, or publish-manifest.json)',
};

export interface ManifestFlags {
  config?: string;
  manifest?: string;
}
