import { cac, type Command as Syntax } from 'cac';
import { didYouMean } from '../diagnostics/nearest.js';
import { type Command, usageError } from './command.js';

export interface ParsedArguments {
  args: string[];
  flags: Record<string, string | true>;
}

// cac reads "007" as 7, and takes "true" after a switch as its value. It leaves alone a word that starts with this
// mark, which no real argument can hold.
const MARK = '\0';

/** Parses the words after a command's name, and throws a usage error for any that the command does not take. */
export function parseArguments(name: string, command: Command, words: string[]): ParsedArguments {
  const parser = cac('pubmap');
  const syntax = parser.command(`${name} ${command.parameters ?? ''}`);
  for (const [spelling, help] of Object.entries(command.flags)) syntax.option(spelling, help);
  const seeHelp = `See "pubmap ${name} --help".`;

  const flagWords = beforeDashes(words);
  const marked = [
    ...flagWords.map((word) => (/^-./.test(word) ? markFlag(word, syntax, seeHelp) : MARK + word)),
    '--',
    ...words.slice(flagWords.length + 1).map((word) => MARK + word),
  ];
  const parsed = parser.parse(['', '', name, ...marked], { run: false });
  const args = [...parsed.args, ...(parsed.options['--'] as string[])].map((word) => word.slice(MARK.length));

  const missing = syntax.args[args.length];
  if (missing?.required) throw usageError(`"pubmap ${name}" needs <${missing.value}>`, seeHelp);
  if (args.length > syntax.args.length && !syntax.args.at(-1)?.variadic) {
    throw usageError(`unexpected argument "${args[syntax.args.length]}"`, `Quote a name that has spaces. ${seeHelp}`);
  }
  if (args.includes('')) throw usageError('an argument is empty', 'If it comes from a variable, check that it is set.');

  const flags: ParsedArguments['flags'] = {};
  for (const { name: key, rawName, isBoolean } of syntax.options) {
    // The last of a repeated flag wins, so that "npm run NAME -- --flag" can override the script's own.
    const value = [parsed.options[key] as string | true | undefined].flat().at(-1);
    if (value === undefined) continue;
    if (!isBoolean && (value === true || value === MARK)) throw usageError(`"${rawName}" needs a value`, seeHelp);
    flags[key] = value === true ? value : value.slice(MARK.length);
  }
  return { args, flags };
}

/** After `--`, nothing is a flag. */
export const beforeDashes = (words: string[]): string[] =>
  words.includes('--') ? words.slice(0, words.indexOf('--')) : words;

function markFlag(word: string, { options }: Syntax, seeHelp: string): string {
  const [flag = '', ...value] = word.split('=');
  const spellingsOf = ({ rawName }: { rawName: string }): string[] => rawName.match(/(?<!\S)-[\w-]+/g) ?? [];
  const option = options.find((candidate) => spellingsOf(candidate).includes(flag));
  if (!option) throw usageError(`unknown flag "${flag}"`, suggest(flag, options.flatMap(spellingsOf), seeHelp));
  if (option.isBoolean && value.length > 0) throw usageError(`"${flag}" takes no value`, seeHelp);
  // cac knows that a flag is a switch only by its name in camel case.
  return `--${option.name}${value.length > 0 ? `=${MARK}${value.join('=')}` : ''}`;
}

/** A hint for a mistyped command or flag: the nearest right one, or one that it shortens or lengthens. */
export function suggest(wrong: string, names: string[], otherwise: string): string {
  const bare = (name: string) => name.replace(/^-+/, '');
  const related = names.filter((name) => bare(name).startsWith(bare(wrong)) || bare(wrong).startsWith(bare(name)));
  const found = didYouMean(wrong, related, Infinity) ?? didYouMean(wrong, names, 2);
  return found ? `${found} ${otherwise}` : otherwise;
}
