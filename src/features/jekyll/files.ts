import { join, posix } from 'node:path';
import fs from 'fs-extra';
import { portablePath } from '../../config/paths.js';
import type { RootConfig } from '../../config/types.js';
import { type Diagnostic, fail, PubmapError } from '../../diagnostics/diagnostic.js';
import { diagnosticsOf } from '../../diagnostics/thrown.js';
import { orNothing } from '../../runtime/or-nothing.js';
import { isSkippedName } from '../../sources/skipped.js';
import type { SourceFacts } from '../../sources/source.js';
import { decodeText } from '../../text/decode.js';
import { SPELLING } from '../../text/spelling.js';
import { readRubyYaml } from '../../text/structured.js';
import { type Fields, isFields } from '../../text/values.js';
import { CONFIG_FILES, JekyllConfig, parseConfig, type TypedFields } from './config.js';

export const MARKDOWN = /\.(md|markdown|mkdown|mkdn|mkd)$/i;

const FRONT_MATTER = /^---[ \t]*\n([^]*?)^(?:---|\.\.\.)[ \t]*$\n?/my;
/** A fence, or the mark of UTF-16, in bytes that are read as Latin-1. */
const MAY_OPEN = /^(\xef\xbb\xbf)?---|^\xff\xfe|^\xfe\xff/;
const HEADING = /^\s*(?:#{1,3}[ \t]+(.+?)(?:[ \t]+#+)?|(.+)\n[-=]+)[ \t]*(?:\n|$)/;

function findMatter(text: string): RegExpExecArray | null {
  FRONT_MATTER.lastIndex = 0;
  return FRONT_MATTER.exec(text);
}

/** Jekyll drops the blank lines below the front matter too. */
export function bodyStartOf(text: string): number {
  const end = findMatter(text)?.[0].length;
  return end === undefined ? 0 : end + /^(?:[ \t]*\n)*/.exec(text.slice(end))![0].length;
}

export const withoutHeading = (markdown: string): string => markdown.replace(HEADING, '');

/** As in Jekyll, front matter that cannot be read counts as empty, with a warning. */
export function readMatter(text: string, warnings: Diagnostic[]): TypedFields {
  const block = findMatter(text)?.[1] ?? '';
  try {
    const { value, spelling } = readRubyYaml(block, 2);
    if (isFields(value) || !value) return { value: isFields(value) ? value : {}, spelling };
    fail('front-matter', 'the front matter is not a list of keys and values', { line: 2, hint: 'Write "key: value".' });
  } catch (thrown) {
    if (!(thrown instanceof PubmapError)) throw thrown;
    for (const found of thrown.diagnostics) {
      warnings.push({ ...found, severity: 'warning', message: `${found.message}, so its keys are passed over` });
    }
    return { value: /^published: *(false|no)\b/m.test(block) ? { published: false } : {} };
  }
}

const withSpelling = ({ value, spelling }: TypedFields): Fields =>
  spelling ? { ...value, [SPELLING]: spelling as Fields } : value;

/** A file of any type is a page if it has front matter. Routing decides about Markdown that has none. */
export function readFile(path: string, bytes: Buffer, warnings: Diagnostic[]): SourceFacts | undefined {
  if (CONFIG_FILES.includes(posix.basename(path))) {
    return { form: 'asset', matter: withSpelling(parseConfig(path, decodeText(bytes, warnings))) };
  }
  if (/(^|\/)_(layouts|includes|data)\//.test(path)) return { form: 'asset' };
  const isMarkdown = MARKDOWN.test(path);
  if (!isMarkdown && !MAY_OPEN.test(bytes.toString('latin1', 0, 6))) return undefined;
  const text = isMarkdown ? decodeText(bytes, warnings) : (orNothing(() => decodeText(bytes, warnings)) ?? '');
  const matter = /^---[ \t]*\n/.test(text) ? withSpelling(readMatter(text, warnings)) : undefined;
  if (!isMarkdown) return matter && { form: 'html', matter };
  const found = matter?.title ? undefined : HEADING.exec(text.slice(bodyStartOf(text)));
  return { form: 'markdown', matter, heading: found?.[1] ?? found?.[2] };
}

/** A fault stops the build, which would otherwise publish what the config hides. */
function configAt(file: string, dir: string): Fields {
  try {
    return parseConfig(file, decodeText(fs.readFileSync(file))).value;
  } catch (thrown) {
    throw new PubmapError(...diagnosticsOf(thrown, portablePath(dir, file)));
  }
}

/** Passes what Jekyll would read, less the files that only Sass and plugins use. */
export function scanning(root: RootConfig, dir: string): (path: string) => boolean {
  const name = CONFIG_FILES.find((file) => fs.existsSync(join(root.source, file)));
  const config = new JekyllConfig(name ? configAt(join(root.source, name), dir) : {}, root);
  const { source, theme, collectionsDir } = config;
  const folders = (['layouts', 'includes', 'data'] as const).flatMap((kind) => config.foldersOf(kind));
  if (theme) folders.push(`${theme}assets/`);

  return (whole) => {
    const last = posix.basename(whole);
    if (whole === name || whole === `${theme}_config.yml`) return true;
    if (folders.some((folder) => folder.startsWith(`${whole}/`))) return true;
    if (folders.some((folder) => whole.startsWith(folder))) return !isSkippedName(last);
    if (!whole.startsWith(source) || (theme && whole.startsWith(theme))) return false;
    const path = whole.slice(source.length);
    if (last === '.git' || last === 'node_modules') return false;
    if (config.isIncluded(path)) return true;
    if (config.isExcluded(path) || last.startsWith('.') || isSkippedName(last)) return false;
    if (!/^[_#~]/.test(last)) return true;
    return collectionsDir.startsWith(`${path}/`) || config.collectionOf(`${path}/`)?.inner === '';
  };
}
