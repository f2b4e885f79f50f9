import { foldNames, isEntryName, noUpwards, stepsBetween } from './names.js';
import { defineSpec, temporaryFolder, type PathSpec } from './path-spec.js';

const SEPARATOR = /[\\/]/;
const VOLUME = /^(?:[a-z]:|[\\/]{2}[^\\/]+[\\/][^\\/]+)/i;
const DRIVE = /^[a-z]:$/i;
// Windows drops a final dot or space, so such a name would reach another file.
// oxlint-disable-next-line no-control-regex
const FORBIDDEN = /[\u0000-\u001f<>:"/\\|?*]|[. ]$/;
const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[1-9¹²³]) *(?:\.|$)/i;

interface ParsedPath {
  readonly volume: string;
  readonly isRooted: boolean;
  readonly names: string[];
}

const volumeOf = (path: string): string => VOLUME.exec(path)?.[0] ?? '';
const startsWithSeparator = (text: string): boolean => SEPARATOR.test(text.charAt(0));

function parse(path: string): ParsedPath {
  const written = volumeOf(path);
  const rest = path.slice(written.length);
  const isShare = startsWithSeparator(written);
  const isRooted = isShare || startsWithSeparator(rest);
  const volume = isShare ? written.replaceAll('/', '\\') : written.toUpperCase();
  return { volume, isRooted, names: foldNames(rest.split(SEPARATOR), isRooted) };
}

function format({ volume, isRooted, names }: ParsedPath): string {
  // A share is written without a final backslash, but the root of a drive needs one, as in \\?\C:\ too.
  if (names.length === 0 && startsWithSeparator(volume) && !volume.endsWith(':')) return volume;
  const rest = names.join('\\');
  if (isRooted) return `${volume}\\${rest}`;
  // Without its leading dot, .\c: would turn into a drive.
  return volume === '' && volumeOf(rest) ? `.\\${rest}` : volume + rest || '.';
}

const canonpath = (path: string): string => path && format(parse(path));

function catdir(...folders: string[]): string {
  const [first, ...others] = folders;
  if (first === undefined) return '';
  const { volume, isRooted, names } = parse(first === '' || DRIVE.test(first) ? `${first}\\` : first);
  const all = [...names, ...others.flatMap((folder) => folder.split(SEPARATOR))];
  return format({ volume, isRooted, names: foldNames(all, isRooted) });
}

function splitpath(path: string, noFile = false): [string, string, string] {
  const volume = volumeOf(path);
  const rest = path.slice(volume.length);
  const start = Math.max(rest.lastIndexOf('/'), rest.lastIndexOf('\\')) + 1;
  const file = rest.slice(start);
  return noFile || (start > 0 && !isEntryName(file)) ? [volume, rest, ''] : [volume, rest.slice(0, start), file];
}

function catpath(volume: string, folders: string, file: string): string {
  const glue = (left: string, right: string) => {
    const isJoined = !left || !right || DRIVE.test(left) || SEPARATOR.test(left.slice(-1) + right.charAt(0));
    return isJoined ? left + right : left + (SEPARATOR.exec(left)?.[0] ?? '\\') + right;
  };
  return glue(glue(volume, folders), file);
}

function resolve(path: string, base = ''): ParsedPath {
  const parsed = parse(path);
  if (parsed.isRooted && parsed.volume) return parsed;
  const from = base === '' ? parse(process.cwd()) : resolve(base);
  const volume = parsed.volume || from.volume;
  const inherited = parsed.isRooted || volume !== from.volume ? [] : from.names;
  return { volume, isRooted: true, names: foldNames([...inherited, ...parsed.names], true) };
}

/** `undefined` when the two are on different volumes. */
function steps(path: string, base: string): string[] | undefined {
  const [from, to] = [resolve(base), resolve(path)];
  return from.volume.toLowerCase() === to.volume.toLowerCase() ? stepsBetween(from.names, to.names, true) : undefined;
}

function abs2rel(path: string, base = ''): string {
  const names = steps(path, base);
  return names ? names.join('\\') || '.' : format(resolve(path));
}

export const win32: PathSpec = defineSpec({
  name: 'win32',
  separator: '\\',
  canonpath,
  catdir,
  catfile: catdir,
  join: catdir,
  splitpath,
  splitdir: (folders) => (folders === '' ? [] : folders.split(SEPARATOR)),
  catpath,
  abs2rel,
  rel2abs: (path, base) => format(resolve(path, base)),
  isAbsolute: (path) => parse(path).isRooted,
  curdir: () => '.',
  updir: () => '..',
  rootdir: () => '\\',
  devnull: () => 'nul',
  tmpdir: () => temporaryFolder('win32', 'C:\\Windows\\Temp'),
  noUpwards,
  caseTolerant: () => true,
  path: () => ['.', ...(process.env.PATH ?? '').replaceAll('"', '').split(';').filter(Boolean)],
  allowsName: (name) => name !== '' && !FORBIDDEN.test(name) && !DEVICE.test(name),
  descend(base, { names }) {
    const parsed = parse(base);
    return format({ ...parsed, names: [...parsed.names, ...names] });
  },
  descentTo(path, base) {
    const names = steps(path, base);
    return names && names[0] !== '..' ? { names, kind: 'file' } : undefined;
  },
});
