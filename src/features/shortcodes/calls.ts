import { warning } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/nearest.js';
import type { Part, Passage } from '../../markup/passage.js';
import { dedent } from '../../markup/syntax.js';
import type { BodyHost, SyntaxRule } from '../../render/body-host.js';
import { question } from '../../render/context.js';
import type { Job } from '../../render/job.js';
import { escapeHtml } from '../../text/escape.js';
import { argumentsOf, closingOf, TAG } from './tags.js';

// A template's result is HTML. These characters, which Unicode keeps for such uses, enclose what in it is not.
export const [MARKDOWN, NESTED, EXPANDED, END] = ['\ufdd0', '\ufdd1', '\ufdd2', '\ufdd3'];
const ENCLOSED = /([\ufdd0-\ufdd2])([^\ufdd0-\ufdd3]*)\ufdd3/;
export const unmarked = (text: string): string => text.replace(/[\ufdd0-\ufdd3]/g, '');

/** The shortcode whose template is running. */
export interface Call {
  tag: RegExpExecArray;
  passage: Passage<BodyHost>;
}
export const runningCall = new WeakMap<Job, Call | undefined>();

export const shortcodeHint = question({
  name: 'shortcode-hint',
  answer({ snapshot }, name) {
    const names = [...snapshot.templates.keys()].flatMap((path) => /^shortcodes\/(.*)\.\w+$/.exec(path)?.[1] ?? []);
    return didYouMean(name, names) ?? `Create shortcodes/${name}.liquid in the template folder.`;
  },
  change: () => 'the list of shortcodes changed',
});

/** A message finds its place by searching. Where other tags read the same, the lines above tell this one from them. */
function warnOfStray(tag: RegExpExecArray, { text, expansion }: Passage<BodyHost>): void {
  const isUnique = text.indexOf(tag[0]) === text.lastIndexOf(tag[0]);
  const written = (isUnique ? '' : text.slice(Math.max(0, tag.index - 200), tag.index)).replace(/^[\s>]+/, '') + tag[0];
  const details = { line: written.split('\n').length, hint: 'Open it above, or remove this tag.' };
  expansion.report(written, warning('shortcode', `no shortcode "${tag.groups!.name}" is open here`, details));
}

/** What a shortcode stands for, and where it ends. */
function call(tag: RegExpExecArray, passage: Passage<BodyHost>): { parts: Part[]; end: number } {
  const { host } = passage.expansion;
  const { form, name = '', closes, written } = tag.groups!;
  const tagEnd = tag.index + tag[0].length;
  if (closes) {
    warnOfStray(tag, passage);
    return { parts: [], end: tagEnd };
  }
  const closing = closingOf(passage, tag.index);
  const end = closing ? closing.index + closing[0].length : tagEnd;
  const enclosed = closing ? unmarked(passage.between(tagEnd, closing.index, tag.index)) : '';
  const text = enclosed.includes('\n') ? dedent(enclosed) : enclosed;
  const mark = form === '%' ? MARKDOWN : /\{\{[<%]/.test(text) ? NESTED : '';
  const inner = mark && text.trim() ? mark + text + END : text;

  const outer = runningCall.get(host.job);
  runningCall.set(host.job, { tag, passage });
  const made = host.runTemplate(`shortcodes/${name}`, { args: argumentsOf(written) }, { inner })?.trim();
  runningCall.set(host.job, outer);
  if (made === undefined) {
    passage.warn(tag, 'shortcode', `no shortcode named "${name}"`, { hint: host.job.reader.ask(shortcodeHint, name) });
    return { parts: [markdownPart(text, passage)], end };
  }
  const isMarkdown = form === '%' && !made.startsWith('<') && !made.includes(EXPANDED);
  return { parts: isMarkdown ? [markdownPart(unmarked(made), passage)] : partsOf(made, passage), end };
}

const markdownPart = (text: string, passage: Passage<BodyHost>): Part => ({
  markdown: passage.inner(text).expand(),
  isBlock: text.includes('\n') || /^(#{1,6}|>) /.test(text),
});

function partsOf(made: string, passage: Passage<BodyHost>): Part[] {
  return made.split(ENCLOSED).flatMap((piece, at, pieces): Part | Part[] => {
    if (at % 3 === 0) return piece ? { html: unmarked(piece) } : [];
    if (at % 3 === 1) return [];
    if (pieces[at - 1] === EXPANDED) return { markdown: piece, isBlock: piece.includes('\n') };
    return pieces[at - 1] === MARKDOWN ? markdownPart(piece, passage) : nestedParts(passage.inner(piece));
  });
}

const LITERAL = /\{\{([<%])\/\*([^]{0,5000}?)\*\/([>%])\}\}/g;

/** Text that is not Markdown, with the shortcodes in it. */
export function nestedParts(passage: Passage<BodyHost>): Part[] {
  const parts: Part[] = [];
  let done = 0;
  const keepUpTo = (end?: number) => parts.push({ html: passage.text.slice(done, end).replace(LITERAL, '{{$1$2$3}}') });
  for (const tag of passage.text.matchAll(new RegExp(TAG, 'g'))) {
    if (tag.index < done) continue;
    keepUpTo(tag.index);
    const made = call(tag, passage);
    parts.push(...made.parts);
    done = made.end;
  }
  keepUpTo();
  return parts;
}

const shortcode: SyntaxRule = {
  signs: ['{{<', '{{%'],
  pattern: new RegExp(TAG, 'g'),
  read(tag, passage) {
    const { parts, end } = call(tag, passage);
    return passage.replace(tag.index, end, parts);
  },
};

const literal: SyntaxRule = {
  signs: ['{{</*', '{{%/*'],
  pattern: LITERAL,
  within: 'code-too',
  read({ 1: opening, 2: inner, 3: closing, index }, { regions, expansion }) {
    const text = `{{${opening}${inner}${closing}}}`;
    const code = regions.codeAt(index);
    return { text: code && code.type !== 'raw' ? text : expansion.slot(escapeHtml(text)) };
  },
};

export const SHORTCODE_RULES = [literal, shortcode];
