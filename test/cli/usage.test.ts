import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.js';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { runCli } from '../support/cli.js';
import { siteWith } from '../support/site.js';

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test.each(['--version', '-v'])('%s prints the version alone', async (flag) => {
  const { version } = JSON.parse(read('package.json'));
  expect(await runCli([flag])).toMatchObject({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test.each([[[]], [['--help']], [['help']]])('%j lists the commands', async (args) => {
  const { status, stdout, stderr } = await runCli(args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  for (const name of Object.keys(COMMANDS)) expect(stdout).toContain(`\n  ${name}`);
});

test.each(['build --help', 'build -h', 'help build'])('"%s" shows the flags and builds nothing', async (call) => {
  const site = await siteWith({ 'content/index.md': '# Home' });
  const { status, stdout } = await runCli(call.split(' '), { cwd: site.dir });
  expect(status).toBe(0);
  expect(stdout).toContain('Usage: pubmap build [source]');
  expect(stdout).toMatch(/--drafts +Also publish drafts/);
  expect(site.exists('public')).toBe(false);
});

test('the manual has every command and flag', async () => {
  const manual = read('docs/cli.md');
  for (const [name, load] of Object.entries(COMMANDS)) {
    expect(manual).toContain(`pubmap ${name}`);
    for (const flag of Object.keys((await load()).command.flags)) expect(manual).toContain(`\`${flag.split(' ')[0]}`);
  }
});

test.each([
  [['biuld'], 'unknown command "biuld"', 'Did you mean "build"?'],
  [['constructor'], 'unknown command "constructor"', 'The commands are: build'],
  [['--config', 'x', 'build'], 'unknown command "x"', 'Put "build" before the flags.'],
  [['--verison'], 'no command was given', 'Did you mean "--version"?'],
  [['build', '--draft'], 'unknown flag "--draft"', 'Did you mean "--drafts"?'],
  [['build', '--output=x'], 'unknown flag "--output"', 'Did you mean "--out"?'],
  [['build', '--stirct'], 'unknown flag "--stirct"', 'Did you mean "--strict"?'],
  [['build', '-q'], 'unknown flag "-q"', 'Did you mean "--quiet"?'],
  [['build', '--no-drafts'], 'unknown flag "--no-drafts"', 'pubmap build --help'],
  [['build', '--drafts=false'], '"--drafts" takes no value', ''],
  [['build', 'content', '--out'], '"--out <folder>" needs a value', ''],
  [['build', 'content', '--out', ''], '"--out <folder>" needs a value', ''],
  [['build', 'content', '--out', '--drafts'], '"--out <folder>" needs a value', ''],
  [['build', ''], 'an argument is empty', ''],
  [['build', 'my', 'docs'], 'unexpected argument "docs"', 'Quote'],
  [['build', '--out', 'x'], '"--out" needs a source folder', ''],
  [['build', 'content', '--config', '.'], '"--config" cannot go with', ''],
  [['build', 'content'], 'needs an output of its own', '--out'],
  [['build', 'nowhere', '--out', 'x'], '"nowhere" does not exist', ''],
  [['build', 'content/index.md', '--out', 'x'], 'is not a folder', ''],
  [['build', 'content', '--out', 'content'], 'is the source', ''],
  [['build', 'content', '--out', 'x', '--url', 'example.org'], '"--url" must be like', ''],
  [['build', '--config', 'other.ts'], 'no config file at', ''],
])('%j is a wrong call', async (args, message, hint) => {
  const site = await siteWith({ 'content/index.md': '# Home' });
  const { status, stdout, stderr } = await runCli(args, { cwd: site.dir });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).toContain(hint);
  expect(site.list('.')).toEqual(['content/index.md', 'publish.config.ts']);
});

test('words reach a command as they were typed', () => {
  const command = {
    parameters: '<old> [new]',
    summary: '',
    flags: { '--dry-run': '', '--max-deletes <count>': '' },
    run: async () => 0,
  };
  const parse = (call: string) => parseArguments('try', command, call.split(' '));
  expect(parse('--dry-run 007 --max-deletes 1e3 false')).toEqual({
    args: ['007', 'false'],
    flags: { dryRun: true, maxDeletes: '1e3' },
  });
  expect(parse('--max-deletes=1 --max-deletes=-a=b - -- --dry-run')).toEqual({
    args: ['-', '--dry-run'],
    flags: { maxDeletes: '-a=b' },
  });
  expect(() => parse('--dry-run')).toThrow('needs <old>');
});
