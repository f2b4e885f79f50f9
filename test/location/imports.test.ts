import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const folder = fileURLToPath(new URL('../../src/location/', import.meta.url));

test('the toolkit imports only itself and light built-in modules', () => {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const outside = files.flatMap((name) => {
    const file = join(folder, name);
    const specifiers = [...readFileSync(file, 'utf8').matchAll(/(?:from|^import) '([^']+)';$/gm)].map(
      (match) => match[1]!,
    );
    return specifiers.filter((to) => !to.startsWith('.') || !resolve(dirname(file), to).startsWith(folder));
  });
  expect(new Set(outside)).toEqual(new Set(['node:fs', 'node:module', 'node:os', 'node:path', 'node:url']));
});
