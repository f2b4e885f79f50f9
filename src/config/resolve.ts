import { basename, resolve } from 'node:path';
import fs from 'fs-extra';
import { ConfigError, error } from '../diagnostics/diagnostic.js';
import { offsetOfKey, positionAt } from '../diagnostics/position.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { joinUrl, Uri } from '../location/index.js';
import { decodeText } from '../text/decode.js';
import { type Fields, merged, toValue } from '../text/values.js';
import { portablePath } from './paths.js';
import { dangerousOutputs } from './safety.js';
import { checkConfig, type CheckedConfig, type ConfigExtension, type ConfigIssue } from './schema.js';
import type { Config, ConfigCode, Plugin, RootConfig, Settings } from './types.js';

export interface ConfigOrigin {
  dir: string;
  file?: string;
  code: ConfigCode;
  extensions: readonly ConfigExtension[];
}

/** Checks what a config exports and fills in the defaults. */
export function resolveConfig(exported: unknown, { dir, file, code, extensions }: ConfigOrigin): Config {
  const checked = checkConfig(exported, extensions);
  if ('issues' in checked) throw configError('config', checked.issues, { dir, file });
  const { config } = checked;
  const fieldsOf = (value: unknown) => {
    try {
      return toValue(value) as Fields;
    } catch (thrown) {
      const found = diagnosticsOf(thrown, file && portablePath(dir, file));
      throw new ConfigError(...found.map((diagnostic) => ({ ...diagnostic, line: undefined })));
    }
  };
  // The schema's type does not know the keys that features add.
  const resolved = {
    ...config,
    dir,
    file,
    code,
    roots: config.roots.map((root) => resolveRoot(root, dir, fieldsOf(root.defaults))),
    site: fieldsOf(config.site),
    templates: config.templates.map((folder) => resolve(dir, folder)),
    manifest: resolve(dir, config.manifest),
    cache: resolve(dir, config.cache),
    plugins: config.plugins as Plugin[],
  } as unknown as Config;
  for (const { splitRoot } of extensions.filter((extension) => extension.splitRoot)) {
    resolved.roots = resolved.roots.flatMap((root, index) => {
      const reportAt = (key: string, message: string) => {
        throw configError('config', [{ path: ['roots', index, key], message }], resolved);
      };
      return splitRoot!(root, dir, reportAt) ?? root;
    });
  }
  const repeated = repeatedNames(resolved.roots);
  if (repeated.length > 0) throw configError('config', repeated, resolved);
  assertSafeOutputs(resolved);
  return resolved;
}

export function assertSafeOutputs(settings: Settings): void {
  const issues = dangerousOutputs(settings);
  if (issues.length > 0) throw configError('dangerous-output', issues, settings);
}

/** The one spelling of a folder's URL: ASCII, encoded as locations encode, with a final slash. */
export function folderUrl(url: string): string {
  const uri = Uri.parse(url).toAscii().canonical();
  const names = uri.path.split('/').filter((name) => name !== '' && name !== '.');
  const top = uri.with({ path: '/' }).toString();
  return joinUrl(top, ...names.map((name) => Uri.encode(Uri.decode(name).normalize())), '');
}

function resolveRoot(root: CheckedConfig['roots'][number], dir: string, defaults: Fields): RootConfig {
  const source = resolve(dir, root.source);
  return {
    ...root,
    // The project folder's own name differs from one checkout to the next.
    name: root.name ?? (source === dir ? 'site' : basename(source).normalize() || 'site'),
    source,
    output: resolve(dir, root.output),
    url: folderUrl(root.url),
    defaults: defaults as Record<string, Fields>,
  } as unknown as RootConfig;
}

function repeatedNames(roots: RootConfig[]): ConfigIssue[] {
  return roots.flatMap(({ name }, index) =>
    roots.findIndex((other) => other.name === name) === index
      ? []
      : {
          path: ['roots', index, 'source'],
          message: `two roots are named "${name}"`,
          hint: 'Give each its own "name".',
        },
  );
}

function configError(code: string, issues: ConfigIssue[], { dir, file }: Pick<Settings, 'dir' | 'file'>): ConfigError {
  const text = file && fs.existsSync(file) ? decodeText(fs.readFileSync(file)) : '';
  return new ConfigError(
    ...issues.map(({ path, message, hint }) =>
      error(code, message, { file: file && portablePath(dir, file), ...positionOfPath(text, path), hint }),
    ),
  );
}

/** A config is code, so this is a search: each key after its parent, and for the nth item, the nth such key. */
function positionOfPath(text: string, path: ConfigIssue['path']) {
  // The excerpt of a line under "data" might show a password.
  if (path[0] === 'data') return undefined;
  let found: { offset: number; key: string } | undefined;
  let skip = 0;
  for (const key of path) {
    if (typeof key === 'number') {
      skip = key;
      continue;
    }
    for (; skip >= 0; skip--) {
      const offset = offsetOfKey(text, key, found ? found.offset + 1 : 0);
      if (offset !== -1) found = { offset, key };
    }
    skip = 0;
  }
  return found && positionAt(text, found.offset, found.key.length);
}

/** The settings with every path relative to the project, so that a digest of them holds in any folder. */
export function portableSettings({ dir, file, roots, templates, manifest, cache, ...rest }: Settings) {
  const portable = (path: string) => portablePath(dir, path);
  return {
    ...rest,
    file: file && portable(file),
    roots: roots.map((root) => ({ ...root, source: portable(root.source), output: portable(root.output) })),
    templates: templates.map(portable),
    manifest: portable(manifest),
    cache: portable(cache),
  };
}

const sitesOfRoots = new WeakMap<Fields, Fields>();

/** The config's `site`, with a root's own values over it. */
export function siteValues({ site }: Pick<Settings, 'site'>, root: RootConfig | undefined): Fields {
  if (!root?.site) return site;
  if (!sitesOfRoots.has(root.site)) sitesOfRoots.set(root.site, merged(site, root.site));
  return sitesOfRoots.get(root.site)!;
}

/** The config's `markdown`, with a root's own keys over it. */
export const markdownSettings = ({ markdown }: Pick<Settings, 'markdown'>, root: RootConfig) =>
  ({ ...markdown, ...root.markdown }) as { highlight: boolean } & Record<string, unknown>;
