import type { Command } from './command.js';
import { COMMANDS } from './commands/index.js';

const HELP_FLAG = { '-h, --help': 'Show this help' };

const usageOf = (name: string, { parameters }: Command) => (parameters ? `${name} ${parameters}` : name);

function table(title: string, rows: Record<string, string>): string {
  const width = Math.max(...Object.keys(rows).map((name) => name.length));
  return [`${title}:`, ...Object.entries(rows).map(([name, help]) => `  ${name.padEnd(width)}  ${help}`)].join('\n');
}

export async function overview(): Promise<string> {
  const commands: Record<string, string> = {};
  for (const [name, load] of Object.entries(COMMANDS)) {
    const { command } = await load();
    commands[usageOf(name, command)] = command.summary;
  }
  return [
    'Pubmap publishes folders to URLs.',
    'Usage: pubmap <command> [flags]',
    table('Commands', commands),
    table('Flags', { ...HELP_FLAG, '-v, --version': 'Show the version' }),
    'For the flags of a command: pubmap <command> --help',
  ].join('\n\n');
}

export function commandHelp(name: string, command: Command): string {
  return [
    `${command.summary}.`,
    `Usage: pubmap ${usageOf(name, command)} [flags]`,
    table('Flags', { ...command.flags, ...HELP_FLAG }),
    ...(command.examples ? [['Examples:', ...command.examples].join('\n  ')] : []),
  ].join('\n\n');
}
