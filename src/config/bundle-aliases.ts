import { dirname, join, resolve } from 'node:path';
import type { OnResolveArgs } from 'esbuild';
import fs from 'fs-extra';
import type { ParseError } from 'jsonc-parser';
import { fail } from '../diagnostics/diagnostic.js';
import { positionAt } from '../diagnostics/position.js';
import { lazy } from '../runtime/libraries.js';
import { decodeText } from '../text/decode.js';
import { digest } from '../text/digest.js';
import { foldersUpFrom } from './dependencies.js';
import { portablePath } from './paths.js';

const jsonc = lazy<typeof import('jsonc-parser')>(() => require('jsonc-parser'));

export type ImportRequest = Pick<OnResolveArgs, 'path' | 'kind' | 'resolveDir'>;

/**
 * The file that a tsconfig's `paths` or `baseUrl` give for an import. The config's own bundling reads no tsconfig, whose
 * other settings would change what the code means, so a second run of esbuild answers. The tsconfigs go in `inputs`.
 */
export async function resolveAlias(
  { path, kind, resolveDir }: ImportRequest,
  dir: string,
  inputs: Record<string, string>,
): Promise<string | undefined> {
  const tsconfig = foldersUpFrom(resolveDir)
    .flatMap((folder) => [join(folder, 'tsconfig.json'), join(folder, 'jsconfig.json')])
    .find((file) => fs.existsSync(file));
  if (!tsconfig) return undefined;
  noteWithBases(tsconfig, dir, inputs);
  const { build } = await import('esbuild');
  let found: string | undefined;
  await build({
    stdin: { contents: '' },
    write: false,
    bundle: true,
    platform: 'node',
    mainFields: ['main'],
    conditions: [],
    logLevel: 'silent',
    plugins: [
      {
        name: 'alias',
        setup: (asked) =>
          asked.onStart(async () => void (found = (await asked.resolve(path, { kind, resolveDir })).path || undefined)),
      },
    ],
  });
  return found;
}

/** Notes a tsconfig and the local files that it extends, so that a watcher sees a change to any of them. */
function noteWithBases(file: string, dir: string, inputs: Record<string, string>): void {
  if (file in inputs || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return;
  const bytes = fs.readFileSync(file);
  inputs[file] = digest(bytes);
  const text = decodeText(bytes);
  const faults: ParseError[] = [];
  const bases: unknown = jsonc().parse(text, faults, { allowTrailingComma: true, allowEmptyContent: true })?.extends;
  if (faults[0]) {
    const details = {
      file: portablePath(dir, file),
      ...positionAt(text, faults[0].offset),
      hint: 'Mend the syntax here.',
    };
    fail('config-syntax', 'this file is not valid JSON, so its "paths" cannot be read', details);
  }
  for (const base of [bases].flat()) {
    if (typeof base !== 'string' || !base.startsWith('.')) continue;
    for (const ending of ['', '.json']) noteWithBases(resolve(dirname(file), base + ending), dir, inputs);
  }
}
