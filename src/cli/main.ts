import { ConfigError, error, PubmapError } from '../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../diagnostics/thrown.js';
import { RELEASE } from '../runtime/installation.js';
import { beforeDashes, parseArguments, suggest } from './arguments.js';
import { type Command, EXIT, usageError } from './command.js';
import { COMMANDS } from './commands/index.js';
import { Reporter } from './reporter.js';
import { interruptExitCode } from './signals.js';
import { exitWhenFlushed } from './terminal.js';

/** Runs one command line, and exits. Whatever goes wrong is printed as a message. */
export async function main(words: string[]): Promise<void> {
  // These flags are read before parsing, so that a usage error is also reported in JSON.
  const has = (flag: string) => beforeDashes(words).includes(flag);
  const reporter = new Reporter({ json: has('--json'), quiet: has('--quiet') });
  let command: Command | undefined;
  let ending = false;

  function end(code: number): void {
    ending = true;
    const status = interruptExitCode() ?? code;
    exitWhenFlushed(status, status || EXIT.failure);
  }

  function fail(thrown: unknown): void {
    if (ending) return;
    const interrupted = interruptExitCode();
    const diagnostics = interrupted ? [error('interrupted', 'stopped before the end')] : diagnosticsOf(thrown);
    reporter.diagnostics(diagnostics);
    reporter.json({ ok: false, ...command?.emptyResult, diagnostics });
    end(thrown instanceof ConfigError ? EXIT.usage : EXIT.failure);
  }

  async function dispatch(): Promise<number> {
    const name = words.find((word, index) => !word.startsWith('-') && (index > 0 || word !== 'help'));
    if (name !== undefined) command = await loadCommand(name, words);
    if (has('--version') || has('-v')) {
      reporter.result(RELEASE.version);
    } else if (has('--help') || has('-h') || words[0] === 'help' || words.length === 0) {
      const { commandHelp, overview } = await import('./help.js');
      reporter.result(name && command ? commandHelp(name, command) : await overview());
    } else if (name && command) {
      const { args, flags } = parseArguments(name, command, words.toSpliced(words.indexOf(name), 1));
      return command.run(args, flags, reporter);
    } else {
      throw usageError(
        `no command was given, only "${words[0]}"`,
        suggest(words[0]!, ['--help', '--version'], listHint),
      );
    }
    return EXIT.ok;
  }

  // A config and its plugins are the author's code: they may throw from a timer, or wait for what never comes.
  process.on('uncaughtException', fail);
  process.once('beforeExit', () => fail(stalled()));
  await dispatch().then((code) => ending || end(code), fail);
}

const listHint = `The commands are: ${Object.keys(COMMANDS).join(', ')}.`;

async function loadCommand(name: string, words: string[]): Promise<Command> {
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name]!()).command;
  const later = words[0]!.startsWith('-') && words.find((word) => Object.hasOwn(COMMANDS, word));
  const hint = later ? `Put "${later}" before the flags.` : suggest(name, Object.keys(COMMANDS), listHint);
  throw usageError(`unknown command "${name}"`, hint);
}

const stalled = () =>
  new PubmapError(
    error('stalled', 'the run waits for something that can never happen', {
      hint: 'Look in the config and its plugins for a promise that never settles.',
    }),
  );
