import { fieldOf, type Fields, isFields, type Value } from '../text/values.js';
import { fieldIgnoringCase, flag } from './page-fields.js';

// What front matter can say against publishing a page, in the words of each generator.

const isFalse = (value: Value | undefined) => value !== undefined && flag(value) === false;

/** One of Hugo's build options. Older versions call the table `_build`. */
export function buildOption(matter: Fields, name: string): Value | undefined {
  const options = matter.build ?? matter._build;
  return isFields(options) ? fieldIgnoringCase(options, name) : undefined;
}

/** It is published with `--drafts` only. */
export const isDraft = ({ draft, published }: Fields): boolean => draft === true || published === false;

/** It is no page, whatever the flags. */
export function isUnrendered(matter: Fields): boolean {
  const render = buildOption(matter, 'render');
  return (
    render === 'never' ||
    render === 'link' ||
    isFalse(render) ||
    matter.headless === true ||
    matter.render === false ||
    matter.permalink === 'false'
  );
}

/** It is published, but nothing leads to it. */
export function isUnlisted(matter: Fields): boolean {
  const list = buildOption(matter, 'list');
  return matter.unlisted === true || list === 'never' || isFalse(list);
}

/** Only its parent lists it. */
export const isListedLocally = (matter: Fields): boolean => buildOption(matter, 'list') === 'local';

/** Whether a folder's page that is left out takes the folder's files with it. */
export const hidesItsFiles = (matter: Fields): boolean =>
  isDraft(matter) || matter.headless === true || isFalse(buildOption(matter, 'publishResources'));

const HIDING_KEYS = ['draft', 'published', 'build', '_build', 'headless', 'unlisted', 'publishdate', 'expirydate'];

export const hidingPartOf = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => HIDING_KEYS.includes(key.toLowerCase())));

/** Zola leaves out all that is below a draft section, and its sections are in TOML. */
export const withSectionCascade = (matter: Fields): Fields =>
  matter.draft === true && fieldOf(matter, 'cascade') === undefined ? { ...matter, cascade: { draft: true } } : matter;

/** Jekyll keeps its drafts in a folder, and does not mark them. */
export const isInDraftsFolder = (path: string): boolean => path.startsWith('_drafts/') || path.includes('/_drafts/');
