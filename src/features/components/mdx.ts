import { posix } from 'node:path';
import { type Passage, startOf } from '../../markup/passage.js';
import type { BodyHost, SyntaxRule } from '../../render/body-host.js';
import { escapeHtml } from '../../text/escape.js';
import {
  around,
  braceEnd,
  type Element,
  elementOf,
  FAILED_SEARCH,
  leaveOut,
  spend,
  stringIn,
  type Tag,
  tagAt,
} from './tags.js';

type Body = Passage<BodyHost>;

/** The path that each name was imported from, so far in a page. */
const importsOf = new WeakMap<object, Map<string, string>>();

const importedPath = ({ expansion }: Body, name: string) => importsOf.get(expansion)?.get(name);

/** `@site/` is the project folder, and `pathname://` only keeps a link from the router. */
function linkFor(path: string, { expansion }: Body): string {
  if (!path.startsWith('@site/')) return path.replace(/^pathname:\/\//, '');
  const { job, page } = expansion.host;
  const steps = (file: string) => posix.join('/', file.replaceAll('\\', '/'));
  return posix.relative(
    posix.dirname(steps(page.source!.file)),
    posix.join(steps(job.settings.dir), path.slice('@site/'.length)),
  );
}

/** Such a block hides MDX from editors. One may open a tag that a later one closes, so all are opened at once. */
const codeBlocks: SyntaxRule = {
  signs: ['mdx-code-block'],
  pattern: /^(`{3,})mdx-code-block\n/gm,
  within: 'code-too',
  read({ index }, passage) {
    const { text, regions } = passage;
    if (regions.codeAt(index)?.start !== index) return undefined;
    const opened = text
      .slice(index)
      .replace(/^(`{3,})(.*)\n([^]*?)^\1$/gm, (block, _, info, inner) => (info === 'mdx-code-block' ? inner : block));
    return opened === text.slice(index) ? undefined : { text: passage.inner(opened).expand(), end: text.length };
  },
};

const TAG_THEN_BLOCK = /^[ \t]*<.*>[ \t]*\n(?=[ \t]*(?:```|~~~|#{1,6} |:::|[-*] |\d+\. |\|))/;
const FENCE_OR_TAG = new RegExp(
  `^[ \\t]*(\`{3,}|~{3,})[^\`\\n]*\\n[^]*?(?:^[ \\t]*\\1|(?![^]))|${TAG_THEN_BLOCK.source}`,
  'gm',
);

/** MDX has no raw HTML that runs on to a blank line, so a block may start right below a tag. */
const blocksBelowTags: SyntaxRule = {
  signs: ['>\n', '> \n'],
  pattern: /^/g,
  within: 'code-too',
  read(_, passage) {
    const { text } = passage;
    const spaced = text.replace(FENCE_OR_TAG, (found, fence?: string) => (fence ? found : `${found}\n`));
    return spaced === text ? undefined : { text: passage.inner(spaced).expand(), end: text.length };
  },
};

const statements: SyntaxRule = {
  signs: ['import', 'export'],
  pattern:
    /^(?:import\s+(?:[\w$*{][\w$\s,*{}]*?\bfrom\s*)?["']|export\s+(?:const|let|var|function|default|class|async|[{*]))/gm,
  read({ index }, passage) {
    const { text, expansion } = passage;
    // It goes on to a blank line that is outside all brackets.
    const marks = /[({[]|[)}\]]|"(?:\\.|[^"\\\n])*"|(?<!\w)'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`|\n[ \t]*(?=\n)|$/g;
    marks.lastIndex = index;
    let [depth, end] = [0, text.length];
    for (let mark; (mark = marks.exec(text))?.[0];) {
      spend(passage, 1);
      if ('({['.includes(mark![0])) depth++;
      else if (')}]'.includes(mark![0])) depth--;
      else if (mark![0][0] === '\n' && depth <= 0) {
        end = mark!.index;
        break;
      }
    }
    if (depth > 0) end = index + text.slice(index).search(/\n\n|$/);
    if (!importsOf.has(expansion)) importsOf.set(expansion, new Map());
    for (const [, name, path] of text.slice(index, end).matchAll(/import\s+([\w$]+)[^"']*["'](.+?)["']/g)) {
      importsOf.get(expansion)!.set(name!, path!);
    }
    return { text: '', end };
  },
};

const expressions: SyntaxRule = {
  signs: ['{'],
  pattern: /(?<!\\)\{(?=\s*(?:\/\*|["'`]|props\.|frontMatter\.))|^\{(?=\s*[\w.]+(?:\(|\s*&&))/gm,
  within: 'prose',
  read(found, passage) {
    const end = braceEnd(passage.text, found.index);
    if (!end) return spend(passage, FAILED_SEARCH);
    const code = passage.text.slice(found.index, end);
    const id = /^\{\/\* *(#[^\s*]+) *\*\/\}$/.exec(code)?.[1];
    const isInHeading = passage.text[passage.text.lastIndexOf('\n', found.index) + 1] === '#';
    if (/^\{\s*\/\*\s*truncate\s*\*\/\s*\}$/.test(code)) return { text: '<!--truncate-->', end };
    if (/^\{\s*\/\*[^]*\*\/\s*\}$/.test(code)) return { text: id && isInHeading ? `{${id}}` : '', end };
    const string = stringIn(code);
    if (string !== undefined) return { text: passage.expansion.slot(escapeHtml(string)), end };
    passage.warn(found, 'component', 'this expression is left out', { hint: 'Code is not run. Write its value.' });
    return { text: '', end };
  },
};

const links: SyntaxRule = {
  signs: ['@site/', 'pathname://'],
  pattern: /(?<=\]\(|\]: )(?:@site\/|pathname:\/\/)[^\s)]*/g,
  read: ([path], passage) => ({ text: linkFor(path, passage) }),
};

/** The text of a value, if it is a string, a number, or the path of a file. */
function textOf(value: string, passage: Body): string | undefined {
  const code = value.slice(1, -1).trim();
  const [, call, path] = /^(require|useBaseUrl)\(\s*["'`]([^"'`$]+)["'`]\s*\)(?:\.default)?$/.exec(code) ?? [];
  if (call === 'useBaseUrl') return path!.replace(/^(?!\/|\w+:)/, '/');
  const text = stringIn(value) ?? path ?? (/^[\d.]+$/.test(code) ? code : importedPath(passage, code));
  return text && linkFor(text, passage);
}

/** The declarations of `style={{ fontSize: 12 }}` that are plain values. */
const styleOf = (code: string) =>
  Array.from(
    code.matchAll(/["']?([\w-]+)["']?\s*:\s*(?:(["'])(.*?)\2|(-?[\d.]+))\s*[,}]/g),
    ([, name, , text, number]) => {
      const unit = /width|(?<!line)height|margin|padding|size|top|left|gap|radius/i.test(name!) ? 'px' : '';
      return `${name!.replace(/[A-Z]/g, '-$&').toLowerCase()}: ${text ?? number + unit}`;
    },
  ).join('; ');

const RENAMED: Record<string, string> = { className: 'class', htmlFor: 'for', to: 'href' };

function htmlTag(name: string, { props }: Tag, passage: Body): string {
  const attributes = [...props].flatMap(([key, value]) => {
    const written = Object.hasOwn(RENAMED, key) ? RENAMED[key] : key;
    if (value === '' || value === '{true}') return ` ${written}`;
    if (!value.startsWith('{')) return ` ${written}=${value.replace('pathname://', '')}`;
    const text = key === 'style' ? styleOf(value) : textOf(value, passage);
    return text ? ` ${written}="${escapeHtml(text)}"` : [];
  });
  return `<${name}${attributes.join('')}>`;
}

const VOID = /^(area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
/** MDX reads Markdown in these however it is indented. */
const CONTAINER = /^(div|details|section|aside|center|figure|blockquote)$/;

const elements: SyntaxRule = {
  signs: ['<'],
  pattern: /(?<!\\)<[a-z][a-z\d]*(?=[\s/>])/g,
  read({ index }, passage) {
    const tag = tagAt(passage.text, index);
    if (!tag) return spend(passage, FAILED_SEARCH);
    const html = htmlTag(tag.name, tag, passage);
    const element = CONTAINER.test(tag.name) || tag.name === 'summary' ? elementOf(tag, passage) : undefined;
    if (element?.isBlock) return around(passage, element, html, `</${tag.name}>`);
    if (element?.inner && tag.name === 'summary') {
      const title = { markdown: passage.inner(element.inner).expand(), isBlock: false };
      return passage.replace(index, element.end, [
        { html },
        title,
        { html: '</summary>' },
        { markdown: '', isBlock: true },
      ]);
    }
    const isPlain = ![...tag.props].some(([key, value]) => Object.hasOwn(RENAMED, key) || /^\{|pathname:/.test(value));
    const closing = tag.isEmpty && !VOID.test(tag.name) ? `</${tag.name}>` : '';
    return isPlain && !closing ? undefined : { text: html + closing, end: tag.end };
  },
};

const fenced = (code: string, info: string) => {
  const fence = '`'.repeat((code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2) + 1);
  return `${fence}${info}\n${code.replace(/^\n+|\s+$/g, '')}\n${fence}`;
};

function importedFile(passage: Body, path: string) {
  const { host } = passage.expansion;
  const plain = path.replace(/^.*!/, '');
  return host.findFile([
    plain.startsWith('@site/') ? plain.slice('@site/'.length) : posix.join(host.folderOf(passage), plain),
  ]);
}

/** The Markdown that an imported page, or a component of Docusaurus's own, stands for. */
function markdownFor({ name, props, inner }: Element, passage: Body): string | undefined {
  const prop = (key: string) => stringIn(props.get(key));
  const path = importedPath(passage, name);
  const partial = path && /\.mdx?$/.test(path) ? importedFile(passage, path) : undefined;
  if (partial) return passage.expansion.host.include(partial, passage);
  if (name === 'Admonition') {
    return passage.inner(`::::::::${prop('type') ?? 'note'} ${prop('title') ?? ''}\n${inner}\n::::::::`).expand();
  }
  if (name !== 'CodeBlock') return undefined;
  const source = importedPath(passage, inner.trim().slice(1, -1));
  const code = source
    ? importedFile(passage, source)?.text
    : inner.trim().startsWith('{')
      ? stringIn(inner.trim())
      : inner;
  const info = (prop('language') ?? 'text') + (prop('title') ? ` title="${prop('title')}"` : '');
  return code && passage.inner(fenced(code, info)).expand();
}

const components: SyntaxRule = {
  signs: ['<'],
  pattern: /(?<!\\)<[A-Z][\w.]*(?=[\s/>])/g,
  read(found, passage) {
    const tag = tagAt(passage.text, startOf(found));
    if (!tag) return spend(passage, FAILED_SEARCH);
    // Another key may have a rule for it, as `tabs` does.
    if (passage.expansion.rules.some(({ signs }) => signs.includes(`<${tag.name}`))) return undefined;
    const element = elementOf(tag, passage);
    // MDX would refuse a tag that is never closed, so this is plain Markdown's text, as in Array<T>.
    if (!tag.isEmpty && element.end === tag.end) return undefined;
    if (tag.name === 'Link') return around(passage, element, htmlTag('a', tag, passage), '</a>');
    if (tag.name === 'Details') return around(passage, element, '<details>', '</details>');
    const markdown = markdownFor(element, passage);
    if (markdown === undefined) return leaveOut(passage, found, element);
    return passage.replace(tag.start, element.end, [{ markdown, isBlock: true }]);
  },
};

export const MDX_RULES = [blocksBelowTags, codeBlocks, statements, expressions, links, elements, components];
