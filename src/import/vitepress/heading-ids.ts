import { FEATURES } from '../../pipeline/features.js';
import { count, type Move, some } from '../move.js';
import type { Project } from '../project.js';
import type { OldPage } from '../source-folder.js';

const STYLES = ['vitepress', 'cased', 'github', 'docusaurus-cased', 'mkdocs-unicode', 'mkdocs', 'kramdown'];

/** Tells styles apart that agree on a site's headings so far. */
const PROBE = 'A_b C';

const isVersion2 = (project: Project) =>
  ['package.json', 'docs/package.json', '../package.json', 'pnpm-workspace.yaml', '../pnpm-workspace.yaml'].some(
    (file) => project.isFile(file) && /[\s{]["']?vitepress["']?: *["']?\W{0,2}(2\.|next)/.test(project.text(file)),
  );

/** The text of each heading that names no id of its own. */
const headingsIn = ({ body }: OldPage) =>
  Array.from(body.replace(/^([ \t]*`{3,})[^]*?^\1/gm, '').matchAll(/^#{1,6} +(.*\S)/gm), ({ 1: text = '' }) => text)
    .filter((text) => !/\{ *#/.test(text))
    .map((text) => text.replace(/\]\([^)]*\)|[`*[\\]/g, ''));

/** A site's own `slugify` is tried on its headings, and the style that agrees on most of them is chosen. */
export function headingIdsOf(project: Project, move: Move, slugify: unknown, pages: readonly OldPage[]): string {
  const rulesOf = FEATURES.find(({ markdown }) => markdown?.key === 'headingIds')?.markdown?.headings;
  if (typeof slugify !== 'function' || !rulesOf) return isVersion2(project) ? 'vitepress-2' : 'vitepress';
  const wanted = [...new Set(pages.flatMap(headingsIn))].map((text): [string, unknown] => [text, slugify(text)]);
  const probed: unknown = slugify(PROBE);
  const [best] = STYLES.map((style) => {
    const { id } = rulesOf(style);
    const missed = wanted.filter(([text, own]) => id!(text, new Map()) !== own).map(([text]) => `"${text}"`);
    return { style, missed, faults: 2 * missed.length + Number(id!(PROBE, new Map()) !== probed) };
  }).sort((a, b) => a.faults - b.faults);
  const { style, missed } = best!;
  if (missed.length > 0) {
    move.leave(
      `The ids that the site’s own slugify gives to ${count(missed.length, 'heading')}: ${some(missed, 3)}`,
      'The nearest style is set. "pubmap diff" shows each id that differs: write it after its heading, as {#id}.',
    );
  }
  return style;
}
