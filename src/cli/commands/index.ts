import type { Command } from '../command.js';

/** In the order of the help. Only the command that is called is loaded. */
export const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  build: () => import('./build.js'),
  watch: () => import('./watch.js'),
  serve: () => import('./serve.js'),
  where: () => import('./where.js'),
  diff: () => import('./diff.js'),
  verify: () => import('./verify.js'),
  deploy: () => import('./deploy.js'),
  init: () => import('./init.js'),
  import: () => import('./import.js'),
};
