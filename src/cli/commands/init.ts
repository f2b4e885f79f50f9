import { lstatSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { type Command, EXIT, wrongCall } from '../command.js';
import { IGNORED, STARTER_CONFIG, starterPages } from '../starter.js';

const isTaken = (path: string) => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const statsOf = (path: string) => statSync(path, { throwIfNoEntry: false });

const isUnused = (folder: string) =>
  !isTaken(folder) || (statsOf(folder)?.isDirectory() && readdirSync(folder).every((name) => name.startsWith('.')));

export const command: Command = {
  parameters: '[folder]',
  summary: 'Start a site, with a home page and a blog',
  flags: {},
  examples: ['pubmap init', 'pubmap init my-site'],

  async run([folder = '.'], _, reporter) {
    const { isConfigName } = await import('../../config/load.js');
    const dir = resolve(folder);
    refuseFileAt(folder);
    mkdirSync(dir, { recursive: true });
    const say = (verb: string, name: string, more = '') => reporter.result(`${verb} ${join(folder, name)}${more}`);
    const create = (name: string, text: string) => {
      mkdirSync(dirname(join(dir, name)), { recursive: true });
      writeFileSync(join(dir, name), text, { flag: 'wx' });
      say('Created', name);
    };

    // Sample pages among an author's own would be published with them, and could take the place of a README.
    const config = readdirSync(dir).find(isConfigName);
    if (config) say('Kept', config, ', and added no pages to its site');
    else {
      create('publish.config.ts', STARTER_CONFIG);
      if (!isUnused(join(dir, 'content'))) say('Kept', 'content', ', and added no pages to it');
      else for (const [name, text] of Object.entries(starterPages(today()))) create(name, text);
    }
    const ignoreFile = join(dir, '.gitignore');
    if (isTaken(ignoreFile)) say('Kept', '.gitignore', config ? '' : ignoreAdvice(ignoreFile));
    else create('.gitignore', `${IGNORED.join('\n')}\n`);

    reporter.result(`\nNext:\n${nextCommands(folder).join('\n')}`);
    return EXIT.ok;
  },
};

function refuseFileAt(path: string): void {
  if (dirname(path) !== path) refuseFileAt(dirname(path));
  if (isTaken(path) && !statsOf(path)?.isDirectory()) {
    throw wrongCall(`"${path}" is not a folder`, 'Name a folder, or a place where one can be made.');
  }
}

/** On the author's own calendar. */
function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

function ignoreAdvice(file: string): string {
  const bare = (line: string) => line.trim().replace(/^\/|\/$/g, '');
  const lines = statsOf(file)?.isFile() ? readFileSync(file, 'utf8').split('\n').map(bare) : [];
  const missing = IGNORED.filter((line) => !lines.includes(bare(line)));
  return missing.length > 0 ? `; add these lines to it: ${missing.join(' ')}` : '';
}

function quoted(word: string): string {
  if (process.platform === 'win32') return /^[\w./\\:-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Pubmap is spelled as it was called, since it may not be on the path. */
function nextCommands(folder: string): string[] {
  const script = process.argv[1]!;
  const direct = script.endsWith('.js') ? `node ${quoted(script)}` : 'pubmap';
  const pubmap = process.env.npm_command === 'exec' && script.includes('node_modules') ? 'npx pubmap' : direct;
  return [
    ...(resolve(folder) === resolve() ? [] : [`  cd ${quoted(folder)}`]),
    `  ${pubmap} serve   # preview while you write`,
    `  ${pubmap} build   # write the finished site`,
  ];
}
