import { join } from 'node:path';
import { onOff } from '../../config/schema.js';
import { Uri } from '../../location/index.js';
import type { SyntaxRule } from '../../render/body-host.js';
import { QUESTIONS } from '../../render/questions.js';
import { contentType } from '../../text/content-type.js';
import { escapeHtml } from '../../text/escape.js';
import type { Feature } from '../feature.js';

/** An index, a shell's test, a matrix or VitePress's contents, unless a file has that name. */
const LIKELY_NO_LINK = /^[\d\s,.-]+$|^\s|^["':]|^toc$/i;

function embedded(path: string, link: string, name: string, text: string | undefined): string | undefined {
  const kind = contentType(path).split('/')[0];
  if (kind === 'audio' || kind === 'video') return `<${kind} src="${link}" controls></${kind}>`;
  if (kind !== 'image') return undefined;
  const [size, width, height] = /(?:^|\|)(\d+)(?:x(\d+))?$/.exec(text ?? '') ?? [];
  const alt = escapeHtml(text?.slice(0, text.length - (size?.length ?? 0)) || name.replace(/^.*\/|\.\w+$/g, ''));
  return `<img src="${link}" alt="${alt}"${width ? ` width="${width}"` : ''}${height ? ` height="${height}"` : ''}>`;
}

const wikilink: SyntaxRule = {
  signs: ['[['],
  pattern: /(!?)\[\[(?<![\w\])\\]\[\[)([^[\]\n|]+?)(?:\\?\|([^[\]\n]*))?\]\](?![([])/g,
  within: 'prose',
  read(found, passage) {
    const [written, bang, target = '', text] = found;
    const { host } = passage.expansion;
    const { job, page } = host;
    const [name = '', ...parts] = target.split('#').map((part) => part.trim());
    const path = name && job.reader.ask(QUESTIONS.named, name, page.id);
    const label = escapeHtml(text?.trim() || [name, ...parts].filter(Boolean).join(' › '));
    if (path === undefined) {
      if (LIKELY_NO_LINK.test(target)) return undefined;
      const hint = 'A wikilink names a file in the same root. To keep the brackets, write \\[[.';
      passage.warn(found, 'broken-link', `no page or file named "${name}"`, { hint });
      return { text: passage.expansion.slot(`<span class="missing-link">${label}</span>`) };
    }
    const file =
      bang &&
      parts.length === 0 &&
      /\.(md|markdown)$/i.test(path) &&
      host.findFile([join(page.root.config.source, path)]);
    if (file) {
      return passage.replace(found.index, found.index + written.length, [
        { markdown: host.include(file, passage), isBlock: true },
      ]);
    }
    // A block's mark, such as "^a1", is no id here.
    const heading = parts.at(-1)?.replace(/^\^.*/, '');
    const fragment = heading ? `#${Uri.encode(host.dialect.headings.id(heading, new Map()))}` : '';
    const link = (path && `@/${path.split('/').map(Uri.encode).join('/')}`) + fragment;
    job.places.spellings.set(link, written);
    const html = (bang && embedded(path, escapeHtml(link), name, text)) || `<a href="${escapeHtml(link)}">${label}</a>`;
    return { text: passage.expansion.slot(html) };
  },
};

/** Links by a file's name alone, as Obsidian and wikis write them. */
export const wikilinks: Feature = {
  config: { markdown: { wikilinks: onOff } },
  markdown: {
    key: 'wikilinks',
    rules: [wikilink],
    title: (text) => text.replace(/(?<!\w)\[\[(?:[^[\]|]+\|)?(\p{L}[^[\]]*)\]\]/gu, '$1'),
    hint: { name: 'wikilinks', signs: ['[['], pattern: /\[\[(?<![\w\])\\]\[\[)(?!toc\])\p{L}[^[\]\n\0]*\]\](?![([])/u },
  },
};
