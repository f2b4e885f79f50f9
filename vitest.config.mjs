import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,js,mjs}'],
    pool: 'forks',
    // Many tests mostly wait for a process or a watcher.
    maxWorkers: '100%',
    // Keeps the configs that tests bundle out of the user's own cache.
    env: { XDG_CACHE_HOME: fileURLToPath(new URL('node_modules/.cache', import.meta.url)) },
    globalSetup: 'scripts/test-setup.mjs',
    reporters: ['default', './scripts/test-totals.mjs'],
    // These only catch hangs: no test is timed, and a loaded machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
