import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,js,mjs}'],
    pool: 'forks',
    globalSetup: 'scripts/test-setup.mjs',
    reporters: ['default', './scripts/test-totals.mjs'],
    // These only catch hangs: no test is timed, and a loaded machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
