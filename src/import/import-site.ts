import { join } from 'node:path';
import fs from 'fs-extra';
import { isConfigName } from '../config/load.js';
import { ConfigError, type Diagnostic, error } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/nearest.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { loadConfig } from '../pipeline/features.js';
import { moduleText } from './config-text.js';
import type { Generator } from './generator.js';
import { GENERATORS } from './generators.js';
import { type LeftOut, Move } from './move.js';
import { Project } from './project.js';

const CONFIG = 'publish.config.ts';
const USUAL_FOLDERS = ['docs', 'website', 'site', 'www', 'doc', 'documentation'];

export interface ImportResult {
  /** The generator's name, as `--from` takes it. */
  from: string;
  title: string;
  /** Like the folders below, relative to the project. */
  created: string[];
  output: string;
  oldOutput: string | undefined;
  carried: string[];
  leftOut: LeftOut[];
  /** Faults of the config that was written, for the user to correct. */
  diagnostics: Diagnostic[];
}

function refuse(code: string, message: string, hint: string): never {
  throw new ConfigError(error(code, message, { hint }));
}

/** Reads another generator's project, and adds a config and its files. No existing file is changed. */
export async function importSite(
  dir: string,
  { from, url }: { from?: string; url?: string },
  generators = GENERATORS,
): Promise<ImportResult> {
  const project = new Project(dir);
  if (url !== undefined && !(/^https?:\/\/[^\s?#@]+$/i.test(url) && URL.canParse(url))) {
    refuse(
      'usage',
      '"--url" is not the address of a site',
      'Write it like https://example.org/ or https://example.org/docs/.',
    );
  }
  if (!project.isFolder('.')) refuse('usage', `there is no folder "${dir}"`, 'Name the folder of the old project.');
  const existing = project.names('.').find(isConfigName);
  if (existing) {
    refuse('import-exists', `${join(dir, existing)} exists already`, 'To import again, rename or delete it.');
  }

  const generator = from === undefined ? detect(project, dir, generators) : named(from, generators);
  const move = new Move(unusedFolder(project), url);
  const configFile = generator.detect(project);
  await generator.read(project, move, configFile);
  for (const other of from === undefined ? generators : []) {
    const file = other !== generator && other.detect(project);
    if (file) {
      move.leave(`${file}, which may be ${other.title}’s`, `If that is the site, import with --from ${other.name}.`);
    }
  }

  const heading = `Imported from ${generator.title}${configFile ? ` (${configFile})` : ''}. This file is yours to edit.`;
  // The config comes last, so that an import which was stopped can be run again.
  const files = new Map(move.files).set(CONFIG, moduleText(heading, configOf(move, project), 'UserConfig'));
  for (const [path, text] of files) fs.outputFileSync(join(project.dir, path), text, { flag: 'wx' });
  const diagnostics = await loadConfig(join(project.dir, CONFIG)).then(() => [], diagnosticsOf);
  const { output, oldOutput, carried, leftOut } = move;
  const created = [...files.keys()];
  return { from: generator.name, title: generator.title, created, output, oldOutput, carried, leftOut, diagnostics };
}

function named(name: string, generators: readonly Generator[]): Generator {
  const names = generators.map((generator) => generator.name);
  return (
    generators[names.indexOf(name.toLowerCase())] ??
    refuse('usage', `unknown generator "${name}"`, didYouMean(name, names) ?? `They are: ${names.join(', ')}.`)
  );
}

function detect(project: Project, dir: string, generators: readonly Generator[]): Generator {
  const generatorOf = (candidate: Project) => generators.find((generator) => generator.detect(candidate));
  const found = generatorOf(project);
  if (found) return found;
  const below = USUAL_FOLDERS.find((name) => generatorOf(new Project(join(project.dir, name))));
  refuse(
    'import-unknown',
    `found no config of ${generators.map(({ title }) => title).join(', ')} in "${dir}"`,
    below
      ? `There is one in "${join(dir, below)}". Name that folder.`
      : 'Name the folder that holds the old config, or name the generator with --from.',
  );
}

function unusedFolder(project: Project): string {
  const taken = project.names('.').map((name) => name.toLowerCase());
  let folder = '_pubmap';
  for (let number = 2; taken.includes(folder); number++) folder = `_pubmap-${number}`;
  return folder;
}

function configOf(move: Move, project: Project): object {
  const own = `${move.folder}/templates`;
  const hasOwn = [...move.files.keys()].some((path) => path.startsWith(`${own}/`));
  // A folder that happens to have the default name holds the old project's templates, or its pages.
  const isNeeded = hasOwn || move.templateFolders.length > 0 || project.isFolder('templates');
  const templates = isNeeded ? [...(hasOwn ? [own] : []), ...move.templateFolders] : undefined;
  const { site, ...others } = move.config;
  return { site, templates, roots: move.roots, ...others };
}
