import { slug } from 'github-slugger';
import * as v from 'valibot';
import { type HeadingRules, hugoSlug, unusedId } from '../../markup/body.js';
import type { Feature } from '../feature.js';
import type { HeadingIds } from './public-types.js';

const withoutAccents = (text: string) => text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '');

const numbered =
  (spell: (text: string) => string): HeadingRules['id'] =>
  (text, used) =>
    unusedId(spell(text), used);

const STYLES: Record<HeadingIds, HeadingRules['id']> = {
  github: numbered(slug),
  docusaurus: numbered(slug),
  jekyll: numbered((text) => slug(text) || 'section'),
  hugo: numbered((text) => hugoSlug(text) || 'heading'),
  kramdown: numbered(
    (text) =>
      text
        .toLowerCase()
        .replace(/^[^a-z]+|[^a-z\d -]/g, '')
        .replaceAll(' ', '-') || 'section',
  ),
  vitepress: numbered((text) =>
    withoutAccents(text.replace(/(?<!\w):[a-z\d_+-]+:(?!\w)/g, ''))
      .split(/[\s!-/:-@[-`{-~“”‘’]+/)
      .filter(Boolean)
      .join('-')
      .replace(/^\d/, '_$&')
      .toLowerCase()
      .normalize(),
  ),
  // The function that the docs of several Vue libraries give to VitePress.
  cased: numbered((text) =>
    withoutAccents(text)
      .replace(/[\s!-/:-@[-`{-~“”‘’]+/g, '-')
      .replace(/^\d/, '_$&'),
  ),
  mkdocs(text, used) {
    // Material's icons are pictures, and no part of an id.
    const wanted = withoutAccents(text.replace(/:(?:material|fontawesome|octicons|simple)-[\w-]+:/g, ''))
      .replace(/[^\w \t\n-]/g, '')
      .trim()
      .toLowerCase()
      .replace(/[\s-]+/g, '-');
    const [, stem = wanted, written = '0'] = /^(.*)_(\d+)$/.exec(wanted) ?? [];
    let [id, number] = [wanted, used.get(wanted) || Number(written)];
    while (id === '' || used.has(id)) id = `${stem}_${++number}`;
    used.set(wanted, number).set(id, number);
    return id;
  },
};

/** The ids that another generator gave to headings, so that links to them keep working. */
export const headingIds: Feature = {
  config: { markdown: { headingIds: v.optional(v.picklist(Object.keys(STYLES))) } },
  markdown: {
    key: 'headingIds',
    headings: (style) => ({
      id: STYLES[style as HeadingIds],
      // MkDocs makes an id after an emoji has taken the place of its name.
      ...(style === 'mkdocs' && { written: (html: string) => html }),
    }),
  },
};
