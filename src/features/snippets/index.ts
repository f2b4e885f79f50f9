import { join, posix } from 'node:path';
import { onOff } from '../../config/schema.js';
import { type Passage, startOf } from '../../markup/passage.js';
import { LINE_START } from '../../markup/syntax.js';
import type { BodyHost, IncludedFile, SyntaxRule } from '../../render/body-host.js';
import type { Feature } from '../feature.js';
import { between, lineRange, section, withoutMarks } from './parts.js';

interface Request {
  path: string;
  part?: string | undefined;
  first?: string | undefined;
  last?: string | undefined;
  /** The project folder is tried first, as in MkDocs. */
  isFromProject?: true;
  /** A missing file gets no message. */
  isOptional?: boolean;
}

/** A path is tried from its own file's folder, the project's and the root's. `@/` is the root's, as in VitePress. */
function readSnippet(
  found: RegExpExecArray,
  passage: Passage<BodyHost>,
  { path, part, first, last, isFromProject, isOptional }: Request,
): IncludedFile | undefined {
  const { host } = passage.expansion;
  const { dir } = host.job.settings;
  const { source } = host.page.root.config;
  if (isOptional && /^\/|:\/\/|[{$]/.test(path)) return undefined;
  if (/^[a-z][a-z\d+.-]+:\/\//i.test(path)) {
    const hint = 'A build downloads nothing. Put the file into the project folder.';
    return void passage.warn(found, 'include', `"${path}" is not included`, { hint });
  }
  const beside = join(dir, host.folderOf(passage));
  const folders = path.startsWith('@') ? [source, dir] : isFromProject ? [dir, beside, source] : [beside, dir, source];
  const paths = folders.map((folder) => join(folder, path.replace(/^@/, '')));
  // VitePress puts the source's path in the place of the `@`, so `@../../a` climbs one folder.
  if (path.startsWith('@..')) paths.unshift(join(source + path.slice(1)));
  if (isOptional && !host.findFile(paths)) return undefined;
  // What is not found must not have been meant for a place outside.
  const file = host.findFile(paths) ?? host.findFile([posix.isAbsolute(path) ? path : paths[0]!]);
  const text = file && (part ? section(file.text, part) : withoutMarks(file.text));
  if (text !== undefined) return { name: file!.name, text: lineRange(text, first, last).replace(/\n$/, '') };
  const [message, hint] = file
    ? [`there is no section "${part}" in "${path}"`, `Mark it with "#region ${part}" or "--8<-- [start:${part}]".`]
    : [`there is no file "${path}" to include`, "The path is relative to this file, the project or the root's source."];
  return void passage.warn(found, 'include', message, { hint });
}

/** Examples of the syntax itself are in such blocks. */
const SHOWS_MARKDOWN = /^(?:`+|~+)[ \t]*(?:(?:md|markdown|te?xt|plain)\b.*)?\n/;

function isExample(found: RegExpExecArray, { regions, text }: Passage<BodyHost>): boolean {
  const code = regions.codeAt(startOf(found));
  if (!code) return false;
  const opening = text.slice(code.start, code.start + 200);
  return code.type !== 'code' || !/^[`~]/.test(opening) || SHOWS_MARKDOWN.test(opening);
}

const mkdocs: SyntaxRule = {
  signs: ['-8<-'],
  pattern: new RegExp(
    `${LINE_START}-+8<-+(?:[ \\t]+(["']+)(?<one>.+)\\2|\\n(?<many>(?:.*\\n){1,100}?)[ \\t]*-+8<-+)[ \\t]*$`,
    'gm',
  ),
  within: 'code-too',
  read(found, passage) {
    if (isExample(found, passage)) return undefined;
    const code = passage.regions.codeAt(startOf(found));
    const { one, many = '' } = found.groups!;
    const names = (one ?? many)
      .split('\n')
      .map((line) => line.trim())
      .filter((line) => line && !line.startsWith(';'));
    const texts = names.map((name) => {
      const [, path = '', first, last, part] = /^(.+?)(?::(\d*)(?::(\d*))?|:([a-z][\w-]*))?$/i.exec(name)!;
      const file = readSnippet(found, passage, { path, part, first, last, isFromProject: true });
      return file && (code ? file.text : passage.expansion.host.include(file, passage));
    });
    if (code && texts.includes(undefined)) return undefined;
    return { text: passage.spliced(found.index, texts.join(code ? '\n' : '\n\n')) };
  },
};

/** `{% include-markdown "a.md" start="x" %}` and `{!a.md!}`, as two plugins of MkDocs have them. */
const mkdocsPlugins: SyntaxRule = {
  signs: ['include', '{!'],
  pattern:
    /\{%-?\s*include(?:-markdown)?\s+(["'])(?<path>[^"'\n]+)\1(?<options>(?:\s+[\w-]+=(?:"[^"]*"|'[^']*'|[\w-]+))*)\s*-?%\}|\{!(?:[+-]*>)? *(?<bare>[^\s!{}]*\.\w+) *!\}/g,
  within: 'code-too',
  read(found, passage) {
    if (isExample(found, passage)) return undefined;
    const { path, bare, options = '' } = found.groups!;
    const isCode = passage.regions.codeAt(found.index);
    // In code, such a tag may be an example of a template.
    const isOptional = isCode && !found[0].includes('include-markdown');
    const file = readSnippet(found, passage, {
      isOptional: Boolean(isOptional),
      path: path ?? bare!,
      ...(bare && { isFromProject: true }),
    });
    if (!file) return undefined;
    const option = (name: string) =>
      new RegExp(`\\s${name}=(["'])([^]*?)\\1`).exec(options)?.[2]?.replaceAll('\\n', '\n');
    const text = between(file.text, option('start'), option('end'));
    return {
      text: passage.spliced(found.index, isCode ? text : passage.expansion.host.include({ ...file, text }, passage)),
    };
  },
};

const vitepressCode: SyntaxRule = {
  signs: ['<<<'],
  pattern: new RegExp(
    `${LINE_START}<<< +(?<path>[^\\s#{[<]*[./][^\\s#{[]*)(?:#(?<part>[\\w-]+))?(?: ?\\{(?<options>[^{}\\n]*)\\})?(?<title> ?\\[.*\\])?[ \\t]*$`,
    'gm',
  ),
  read(found, passage) {
    const { path = '', part, options = '', title = '' } = found.groups!;
    const file = readSnippet(found, passage, { path, part });
    if (!file) return { text: '' };
    const [, lines, language, rest] = /^([\d,-]*) ?([\w#+-]*)(.*)$/.exec(options)!;
    const longest = (file.text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
    const fence = '`'.repeat(longest + 1);
    const info = `${language || posix.extname(path).slice(1) || 'text'}${rest}${lines && ` {${lines}}`}${title && ` ${title.trim()}`}`;
    return { text: passage.spliced(found.index, passage.inner(`${fence}${info}\n${file.text}\n${fence}`).expand()) };
  },
};

const vitepressMarkdown: SyntaxRule = {
  signs: ['@include:'],
  pattern: /<!--\s*@include:\s*(?<path>[^#{}<>\n]+?)(?:#(?<part>[\w-]+))?(?:\{(?<first>\d*),(?<last>\d*)\})?\s*-->/g,
  read(found, passage) {
    const file = readSnippet(found, passage, found.groups as unknown as Request);
    return { text: file ? passage.spliced(found.index, passage.expansion.host.include(file, passage)) : '' };
  },
};

/** Lines that stand for a file of the project, or for a part of one. */
export const snippets: Feature = {
  config: { markdown: { snippets: onOff } },
  markdown: {
    key: 'snippets',
    rules: [mkdocs, mkdocsPlugins, vitepressCode, vitepressMarkdown],
    hint: {
      name: 'snippets',
      signs: ['-8<-', '<<< ', '@include:'],
      pattern: /^ {0,3}(?:--8<--|<<< [@.\w]*[./])|<!--@include:/m,
    },
  },
};
