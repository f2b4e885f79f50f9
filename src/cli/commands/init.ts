import { resolve } from 'node:path';
import { type Command, EXIT } from '../command.js';

export const command: Command = {
  parameters: '[folder]',
  summary: 'Start a site, with a home page and a blog',
  flags: {},
  examples: ['pubmap init', 'pubmap init my-site'],

  async run([folder = '.'], _, reporter) {
    const { writeStarterSite } = await import('../starter.js');
    writeStarterSite(folder, reporter);
    reporter.result(`\nNext:\n${nextCommands(folder).join('\n')}`);
    return EXIT.ok;
  },
};

function quoted(word: string): string {
  if (process.platform === 'win32') return /^[\w./\\:-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The commands to suggest next. They invoke Pubmap as this run was invoked, since it may not be on the PATH. */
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
