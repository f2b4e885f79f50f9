/**
 * `import()` for a specifier that is not a literal. dist/program.cjs is a script, which cannot import by itself, so
 * scripts/program.mjs replaces this module there with the `import()` that src/runtime/program.ts lends it.
 */
export const importModule = (specifier: string): Promise<unknown> => import(/* @vite-ignore */ specifier);
