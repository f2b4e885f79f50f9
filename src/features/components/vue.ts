import type { SyntaxRule } from '../../render/body-host.js';
import { QUESTIONS } from '../../render/questions.js';
import { escapeHtml } from '../../text/escape.js';
import { around, elementOf, FAILED_SEARCH, leaveOut, spend, stringIn, tagAt } from './tags.js';

/** A block at the top level is a part of the page's component, and no script for the browser. */
const blocks: SyntaxRule = {
  signs: ['<script', '<style'],
  pattern: /^<(script(?![^>]*\b(?:src=|client\b))|style(?=[^>]*\b(?:scoped|module|lang)\b))\b[^>]*>/gm,
  read({ index, 1: name }, { text }) {
    const end = text.indexOf(`</${name}>`, index);
    return end === -1 ? undefined : { text: '', end: end + `</${name}>`.length };
  },
};

const components: SyntaxRule = {
  signs: ['<'],
  pattern: /(?<!\\)<(?:[A-Z]\w*[a-z]\w*|template)(?=[\s/>])/g,
  read(found, passage) {
    const tag = tagAt(passage.text, found.index);
    if (!tag) return spend(passage, FAILED_SEARCH);
    const element = elementOf(tag, passage);
    if (tag.name === 'template' || tag.name === 'ClientOnly') return around(passage, element, '', '');
    if (tag.name !== 'Badge') return leaveOut(passage, found, element);
    // As an attribute, the text stays out of a heading's id and a page's title.
    const text = escapeHtml(stringIn(tag.props.get('text')) ?? element.inner);
    return { text: passage.expansion.slot(`<span class="badge" data-text="${text}"></span>`), end: element.end };
  },
};

const fields: SyntaxRule = {
  signs: ['$frontmatter.'],
  pattern: /\{\{\s*\$frontmatter\.(\w+)\s*\}\}/g,
  read({ 0: written, 1: key, index }, { expansion, text }) {
    const { job, page } = expansion.host;
    const value = job.reader.ask(QUESTIONS.field, page.id, key!);
    const shown = expansion.slot(typeof value === 'object' ? '' : escapeHtml(String(value ?? '')));
    // VitePress makes a heading's id before the value is put in.
    const isHeading =
      /(^|\n)#{1,6} +$/.test(text.slice(Math.max(0, index - 20), index)) &&
      /^ *(\n|$)/.test(text.slice(index + written.length, index + written.length + 20));
    return { text: isHeading ? `${shown} {#frontmatter-${key!.toLowerCase().replaceAll('_', '-')}}` : shown };
  },
};

export const VUE_RULES = [blocks, components, fields];
