import { slug } from 'github-slugger';
import * as v from 'valibot';
import { Uri } from '../../location/index.js';
import { type HeadingRules, hugoSlug, unusedId } from '../../markup/body.js';
import { mapProse } from '../../markup/raw-text.js';
import type { SyntaxRule } from '../../render/body-host.js';
import type { Feature } from '../feature.js';
import { keepSource, withMoreIds } from './more-ids.js';
import type { HeadingIds } from './public-types.js';

const withoutAccents = (text: string) => text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');

const numbered =
  (spell: (text: string) => string): HeadingRules['id'] =>
  (text, used) =>
    unusedId(spell(text), used);

/** Kana with a voicing mark, and Hangul, stay taken apart. */
const vitepressSlug = (text: string) =>
  withoutAccents(text.replace(/(?<!\w):[a-z\d_+-]+:(?!\w)/g, ''))
    .split(/[\s!-/:-@[-`{-~“”‘’]+/)
    .filter(Boolean)
    .join('-')
    .replace(/^\d/, '_$&')
    .toLowerCase();

/** VitePress makes an id of an entity as it is written, so `&lt;` gives `lt`. */
const entityInHeading: SyntaxRule = {
  signs: ['&'],
  pattern: /(?<!\\)&([a-z]+|#\w+);/gi,
  within: 'prose',
  read({ 0: entity, 1: name, index }, { text, expansion }) {
    const line = text
      .slice(Math.max(0, index - 1000), index)
      .split('\n')
      .at(-1)!;
    return /^#{1,6} /.test(line) ? { text: expansion.slot(`<span data-entity="${name}">${entity}</span>`) } : undefined;
  },
};

const withEmojiNames = (html: string) => html.replace(/<span data-emoji="([^"]+)">[^<]*<\/span>/g, ':$1:');

const withEntityNames = (html: string) =>
  withEmojiNames(html).replace(/<span data-entity="([^"]+)">[^<]*<\/span>/g, '-$1-');

/** Since version 2, VitePress spells the fragment of a link within the site as it does an id. */
const spelledFragment: SyntaxRule = {
  signs: ['#'],
  pattern: /(?<=\]\(|^ {0,3}\[[^^\]\n][^\]\n]*\]: *)(?!\/\/)([^\s:#()<>]*)#([^\s()<>]+)/gm,
  read({ 1: path = '', 2: fragment = '' }) {
    const isFile = /\.(?!md$|html$)[a-z]\w*$/i.test(path);
    return isFile || fragment.includes(':~:') ? undefined : { text: `${path}#${vitepressSlug(Uri.decode(fragment))}` };
  },
};

/** Python-Markdown numbers a repeated id with `_1`. */
const pythonNumbered =
  (spell: (text: string) => string): HeadingRules['id'] =>
  (text, used) => {
    // Material's icons are pictures, and no part of an id.
    const wanted = spell(text.replace(/:(?:material|fontawesome|octicons|simple|lucide)-[\w-]+:/g, ''));
    const [, stem = wanted, written = '0'] = /^(.*)_(\d+)$/.exec(wanted) ?? [];
    let [id, number] = [wanted, used.get(wanted) || Number(written)];
    while (id === '' || used.has(id)) id = `${stem}_${++number}`;
    used.set(wanted, number).set(id, number);
    return id;
  };

const wordsOf = (text: string) => text.normalize().replace(/[^\p{L}\p{N}_\s-]/gu, '');

const isVitepress = (style: unknown) => /^(vitepress|cased)/.test(String(style));
const isPython = (style: unknown) => /^(mkdocs|pymdownx)/.test(String(style));

const ENDS_ELEMENT = /(<\/\w+>|\/>|<(img|br|hr)\b[^<>]*>)[ \t]*\n$/;

/** Python-Markdown needs no space in `##Title`, and no blank line between an element and a heading. */
const tightHeading: SyntaxRule = {
  signs: ['#'],
  pattern: /^#{1,6}(?!#)(?=.*\S)/gm,
  read({ 0: marks, index }, { text, regions }) {
    const isTight = /[^ \t]/.test(text[index + marks.length]!);
    const followsHtml = ENDS_ELEMENT.test(text.slice(Math.max(0, index - 500), index));
    if (!followsHtml && (!isTight || regions.htmlAround(index) !== undefined)) return undefined;
    return { text: `${followsHtml ? '\n' : ''}${marks} ` };
  },
};

/** Docusaurus reads the `:b` of `a:b` as a directive, which it shows but leaves out of the id. */
const withoutDirectives = (html: string) =>
  withEmojiNames(
    mapProse(html, (text) =>
      text.replace(/(?<!:):[\p{L}\p{N}](?:[\p{L}\p{N}_-]*[\p{L}\p{N}])?(?![\p{L}\p{N}_:-])/gu, ''),
    ),
  );

const STYLES: Record<HeadingIds, HeadingRules['id']> = {
  github: numbered(slug),
  docusaurus: numbered(slug),
  'docusaurus-cased': numbered((text) => slug(text, true)),
  jekyll: numbered((text) => slug(text) || 'section'),
  hugo: numbered((text) => hugoSlug(text) || 'heading'),
  'hugo-ascii': numbered((text) => hugoSlug(withoutAccents(text).replace(/[^ -~]/g, '')) || 'heading'),
  blackfriday: numbered(
    (text) =>
      text
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu)
        ?.join('-') ?? 'heading',
  ),
  kramdown: numbered(
    (text) =>
      text
        .toLowerCase()
        .replace(/^[^a-z]+|[^a-z\d -]/g, '')
        .replaceAll(' ', '-') || 'section',
  ),
  vitepress: numbered(vitepressSlug),
  'vitepress-2': numbered(vitepressSlug),
  // The function that the docs of several Vue libraries give to VitePress.
  cased: numbered((text) =>
    withoutAccents(text)
      .replace(/[\s!-/:-@[-`{-~“”‘’]+/g, '-')
      .replace(/^\d/, '_$&'),
  ),
  mkdocs: pythonNumbered((text) =>
    withoutAccents(text)
      .replace(/[^\w \t\n-]/g, '')
      .trim()
      .toLowerCase()
      .replace(/[\s-]+/g, '-'),
  ),
  'mkdocs-underscore': pythonNumbered((text) =>
    withoutAccents(text)
      .replace(/[^\w \t\n-]/g, '')
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, '_'),
  ),
  'mkdocs-unicode': pythonNumbered((text) =>
    wordsOf(text)
      .trim()
      .toLowerCase()
      .replace(/[\s-]+/g, '-'),
  ),
  pymdownx: pythonNumbered((text) => wordsOf(text.trim()).toLowerCase().replaceAll(' ', '-')),
  'pymdownx-cased': pythonNumbered((text) => wordsOf(text.trim()).replaceAll(' ', '-')),
};

const NAMES = Object.keys(STYLES);
const namesIn = (setting: unknown) => [setting].flat() as (HeadingIds | 'source')[];
const list = v.tupleWithRest([v.picklist(NAMES)], v.picklist([...NAMES, 'source']));

/** The ids that another generator gave to headings, so that links to them keep working. */
export const headingIds: Feature = {
  config: {
    markdown: { headingIds: v.optional(v.lazy((input) => (Array.isArray(input) ? list : v.picklist(NAMES)))) },
  },
  markdown: {
    key: 'headingIds',
    rulesFor: (setting) => [
      ...(isPython(namesIn(setting)[0]) ? [tightHeading] : []),
      ...(isVitepress(namesIn(setting)[0]) ? [entityInHeading] : []),
      ...(namesIn(setting)[0] === 'vitepress-2' ? [spelledFragment] : []),
      ...(namesIn(setting).includes('source') ? [keepSource] : []),
    ],
    headings(setting) {
      const style = namesIn(setting)[0] as HeadingIds;
      return {
        id: STYLES[style],
        ...(style.startsWith('docusaurus') && { written: withoutDirectives }),
        ...(isVitepress(style) && { written: withEntityNames }),
        // MkDocs makes an id after an emoji has taken the place of its name.
        ...(isPython(style) && { written: (html: string) => html.replace(/<span data-icon=[^>]*>[^<]*/g, '<span>') }),
      };
    },
    html(html, _, setting) {
      const names = namesIn(setting);
      const styles = names.flatMap((name) => (name === 'source' ? [] : STYLES[name]));
      return names.length > 1 ? withMoreIds(html, styles, names.includes('source')) : html;
    },
  },
};
